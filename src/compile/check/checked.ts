// The intermediate form as the checker of text builds it, with types that may still widen. lower.ts ends that.
import type * as ir from "../ir/program.js";
import type { Type } from "./numbers.js";
import type { Operation } from "./operations.js";

export interface Checked {
  readonly type: Type;
  /** The operands are converted to the type `within` first. */
  readonly computation: { readonly operation: Operation; readonly within: Type };
}

export type Value = ir.Value<Checked>;
export type Step = ir.Step<Checked>;
export type Local = ir.Local<Checked>;
export type Variable = ir.Variable<Checked>;
export type CountedLoop = ir.CountedLoop<Checked>;
