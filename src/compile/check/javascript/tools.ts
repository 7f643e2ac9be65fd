// The parts of the checker of functions, which reach each other through one object.
import type { Context, World } from "./context.js";
import type { Convert } from "./convert.js";
import type { Flow } from "./flow.js";
import type { Loops } from "./loops.js";
import type { Numbers } from "./numbers.js";

export interface Tools extends Context {
  readonly numbers: Numbers;
  readonly flow: Flow;
  readonly loops: Loops;
  readonly convert: Convert;
  readonly world: World;
}
