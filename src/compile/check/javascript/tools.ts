// The parts of the checker of functions, which reach each other through one object.
import type { RecordTypes } from "../../record-types.js";
import type { Signature } from "../../signature.js";
import { Builder } from "../builder.js";
import { Inputs } from "../inputs.js";
import type { Context, World } from "./context.js";
import { Convert } from "./convert.js";
import { Flow } from "./flow.js";
import { Loops } from "./loops.js";
import { Numbers } from "./numbers.js";
import { OwnFields } from "./own.js";
import { newWorld } from "./world.js";

export class Tools implements Context {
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
