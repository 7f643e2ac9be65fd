import type { ColumnUse } from "../ir/program.js";
import type { Address, Register } from "./assembler.js";
import type { Effects } from "./effects.js";
import type { Lanes } from "./lanes.js";
import type { Indices, Lookups } from "./lookups.js";

/** Where a group's inputs are. */
export interface Inputs {
  rowsOf(column: ColumnUse): Address;
  /** As an f64. */
  parameter(slot: number): Lanes;
  rows(): Indices;
  readonly lookups: Lookups;
  readonly effects: Effects;
  gridOf(search: number): Register;
}
