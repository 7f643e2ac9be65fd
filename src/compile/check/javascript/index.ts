// A JavaScript function to the steps of a program, which give the bits that the function would on refs.
import type { Program } from "../../ir/program.js";
import type { Texts } from "../../mistake.js";
import type { RecordTypes } from "../../record-types.js";
import type { Signature } from "../../signature.js";
import type { JsFunction } from "../../syntax/tree.js";
import { parametersOf } from "./parameters.js";
import { Statements } from "./statements.js";
import { Tools } from "./tools.js";

/** The text of each function parameter that is called is added to `texts`. */
export function checkFunction(tree: JsFunction, signature: Signature, types: RecordTypes, texts: Texts): Program {
  const tools = new Tools(signature, types);
  const { builder, flow, inputs, own, world } = tools;
  const statements = new Statements(tools);
  builder.at = tree.at;
  statements.call(tree, undefined, [own.entity, parametersOf(tools, statements, texts)]);
  if (flow.doubts.length > 0) throw flow.doubts[0];
  world.finish();
  return { ...inputs.needs, steps: builder.finish() };
}
