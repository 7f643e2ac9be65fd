// A JavaScript function to the steps of a program, which give the bits that the function would on refs.
import type { Program } from "../../ir/program.js";
import type { Texts } from "../../mistake.js";
import type { RecordTypes } from "../../record-types.js";
import type { Signature } from "../../signature.js";
import type { JsFunction } from "../../syntax/tree.js";
import { Builder } from "../builder.js";
import { Inputs } from "../inputs.js";
import type { World } from "./context.js";
import { Convert } from "./convert.js";
import { Flow } from "./flow.js";
import { Loops } from "./loops.js";
import { checkNoLostTotal } from "./lost-totals.js";
import { Numbers } from "./numbers.js";
import { OwnFields } from "./own.js";
import { parametersOf } from "./parameters.js";
import { Statements } from "./statements.js";
import type { Tools } from "./tools.js";
import { newWorld } from "./world.js";

class AllTools implements Tools {
  readonly builder: Builder = new Builder();
  readonly inputs: Inputs = new Inputs();
  readonly numbers: Numbers = new Numbers(this.builder);
  readonly flow: Flow = new Flow(this.builder, this.numbers);
  readonly loops: Loops = new Loops(this.builder, this.inputs, this.numbers, this.flow);
  readonly convert: Convert = new Convert(this.builder, this.numbers, this.flow, () => this.own);
  readonly own: OwnFields = new OwnFields(this);
  readonly signature: Signature;
  readonly world: World;

  constructor(signature: Signature, types: RecordTypes) {
    this.signature = signature;
    this.world = newWorld(this, types);
  }
}

/** The text of each function parameter that is called is added to `texts`. */
export function checkFunction(tree: JsFunction, signature: Signature, types: RecordTypes, texts: Texts): Program {
  checkNoLostTotal(tree, signature);
  const tools = new AllTools(signature, types);
  const { builder, flow, inputs, own, world } = tools;
  const statements = new Statements(tools);
  builder.at = tree.at;
  statements.call(tree, undefined, [own.entity, parametersOf(tools, statements, texts)]);
  if (flow.doubts.length > 0) throw flow.doubts[0];
  world.finish();
  return { ...inputs.needs, steps: builder.finish() };
}
