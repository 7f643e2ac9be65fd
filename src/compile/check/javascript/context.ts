// What the parts of the checker of functions share.
import type { Field } from "../../../schema/shape.js";
import type { Signature } from "../../signature.js";
import type { Builder, Term } from "../builder.js";
import type { Inputs } from "../inputs.js";
import type { JsValue, Key, Single } from "./values.js";

/** The flow of control. Each method adds its steps where the builder has come to. */
export interface Branching {
  /** `test ? yes() : no()`, where the test is a bool. The steps of each side count only in its own lanes. */
  branch(test: Term, yes: () => JsValue, no: () => JsValue): JsValue;
  /** Calls `use` for each case that the value may be here, in a branch of its own, and merges the results. */
  split(value: JsValue, use: (single: Single) => JsValue): JsValue;
}

/** Values to the terms that fields, tables and the like take. `subject` is as messages call the taker: `Field "hp"`. */
export interface Converting {
  /** `value[key]`. */
  get(value: JsValue, key: Key): JsValue;
  /** As `+value`, in f64. */
  toNumber(value: JsValue): Term;
  /** As `Boolean(value)`. */
  truth(value: JsValue): Term;
  /** Refuses a value of another sort. A number is in f64, and a handle is made from an entity or a number. */
  toStored(value: JsValue, family: "number" | "bool" | "handle", subject: string): Term;
  /** A vector term, from a value with x, y and so on, or with that many elements. */
  toVector(value: JsValue, width: number, family: "number" | "handle", subject: string): Term;
  /** An array that cannot be changed, as a ref gives for a `vector()` field. It is 0 outside its length. */
  arrayOf(vector: Term): JsValue;
  /** Writes a field of the kernel's own entity, or a member of one, as a ref would. */
  writeOwn(field: Field, value: JsValue): void;
  /** Reads such a field, which is not optional itself. A named vector is live. */
  readOwn(field: Field): JsValue;
}

export interface Context {
  readonly builder: Builder;
  readonly inputs: Inputs;
  readonly signature: Signature;
  readonly flow: Branching;
  readonly convert: Converting;
}

/** All that lies beyond the plain fields of the kernel's own entity. The body of a loop may be checked more than once. */
export interface World {
  /** The arena, table or record of that name among the parameters. */
  parameter(name: string): JsValue | undefined;
  /** An optional field of the kernel's own entity: its object, or null. */
  readOptional(field: Field): JsValue;
  writeOptional(field: Field, value: JsValue): void;
  /** The checks that need the whole program. */
  finish(): void;
}
