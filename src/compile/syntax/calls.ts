// Each call of a function of the user's is written out in full. This finds, before any is, whether that would end and
// stay within the limits. It visits each function once, so it is quick even where the result would be vast.
import { Mistake } from "../mistake.js";
import { MAX_DEPTH } from "./cursor.js";
import { MAX_LENGTH } from "./tokens.js";
import type { JsFunction, Outline, Tree, UserFunction } from "./tree.js";

/** Of a function with all of its calls written out. */
interface Extent {
  length: number;
  depth: number;
}

function recursion(at: number, cycle: readonly { readonly name: string }[]): Mistake {
  const [{ name }, ...others] = cycle;
  const through = others.length > 0 ? ` through ${others.map((other) => other.name).join(", ")}` : "";
  const advice = "Write a loop with a limit, as in for (let i = 0; i < 8; i++)";
  const builtIn = others.length > 0 ? "" : `. If you meant a built-in ${name}, give your own function another name`;
  return new Mistake(at, `${name} calls itself${through}, and a kernel has no recursion. ${advice}${builtIn}`);
}

function tooDeep(at: number): Mistake {
  const advice = "Have fewer functions call each other";
  return new Mistake(at, `With its functions written out, the source is nested deeper than ${MAX_DEPTH}. ${advice}`);
}

function tooLong(at: number): Mistake {
  const advice = "Call them from fewer places, as from a loop, or split the kernel";
  return new Mistake(at, `With its functions written out, the source is longer than 100,000 characters. ${advice}`);
}

export function checkCalls({ outline: main, functions }: Tree): void {
  const extents = new Map<Outline, Extent>();
  const callers: UserFunction[] = [];

  function measure(outline: Outline): Extent {
    const extent = { length: outline.length, depth: outline.depth };
    for (const { name, at, isCalled, depth } of outline.mentions) {
      const callee = isCalled ? functions.get(name) : undefined;
      if (!callee) continue;
      if (callers.includes(callee)) throw recursion(at, callers.slice(callers.indexOf(callee)));
      if (callers.length > MAX_DEPTH) throw tooDeep(at);
      const inner = extentOf(callee);
      extent.length += inner.length;
      extent.depth = Math.max(extent.depth, depth + inner.depth);
      if (outline === main && extent.depth > MAX_DEPTH) throw tooDeep(at);
      if (outline === main && extent.length > MAX_LENGTH) throw tooLong(at);
    }
    return extent;
  }

  function extentOf(callee: UserFunction): Extent {
    callers.push(callee);
    const extent = extents.get(callee.outline) ?? measure(callee.outline);
    callers.pop();
    extents.set(callee.outline, extent);
    return extent;
  }

  for (const callee of functions.values()) extentOf(callee);
  measure(main);
}

/**
 * The same limits for a function kernel. A function is a value there, so only the checker knows what a call calls. It
 * writes out each function inside `within`, the kernel's own first.
 */
export class CallStack {
  readonly #callers: { readonly callee: JsFunction; readonly name: string }[] = [];
  #length = 0;
  #depth = 0;

  /** `at` is the position of the call, which is added to any mistake that `writeOut` throws. */
  within<T>(callee: JsFunction, name: string, at: number, writeOut: () => T): T {
    const callers = this.#callers;
    const first = callers.findIndex((caller) => caller.callee === callee);
    if (first >= 0) throw recursion(at, callers.slice(first));
    this.#length += callee.length;
    if (this.#length > MAX_LENGTH) throw tooLong(at);
    if (this.#depth + callee.depth > MAX_DEPTH) throw tooDeep(at);
    this.#depth += callee.depth;
    callers.push({ callee, name });
    try {
      return writeOut();
    } catch (error) {
      if (error instanceof Mistake && callers.length > 1) error.calls.push(at);
      throw error;
    } finally {
      callers.pop();
      this.#depth -= callee.depth;
    }
  }
}
