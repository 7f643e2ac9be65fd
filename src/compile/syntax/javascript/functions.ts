// A function's text to its tree.
import { Mistake } from "../../mistake.js";
import type { JsFunction } from "../tree.js";

/** Takes what `Function.prototype.toString` gives. Positions count from `start`, which `Texts.add` gives. */
export function parseFunction(_text: string, start = 0): JsFunction {
  throw new Mistake(start, "A function cannot be a kernel's source yet");
}
