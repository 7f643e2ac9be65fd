// What the files share that check all beyond the kernel's own entity.
import type { Effects } from "../effects.js";
import type { Optionals } from "../optionals.js";
import type { Others } from "../others.js";
import type { RecordPart, Records } from "../records.js";
import type { Context } from "./context.js";
import type { Flow } from "./flow.js";
import type { Loops } from "./loops.js";
import type { Numbers } from "./numbers.js";

export interface Surroundings extends Context {
  readonly numbers: Numbers;
  readonly flow: Flow;
  readonly loops: Loops;
  readonly others: Others;
  readonly records: Records;
  /** The records inside others that the function has come to, and that are taken to be there. */
  readonly innerRecords: RecordPart[];
  readonly effects: Effects;
  readonly optionals: Optionals;
}
