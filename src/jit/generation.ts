// From text to functions, and from those into a shape's calls.
import type { Calls } from "../arena/calls.js";
import { importsFor } from "./imports.js";
import { sourceFor } from "./template.js";

let isActive = false;
let made = 0;

/**
 * Whether schemas get code of their own. False once the host has refused to make code from text, at first or later.
 *
 * A schema that has code by then keeps it. The jit gives each arena own, non-enumerable `insert`, `get` and `set`
 * methods. A subclass's methods and a test's spies still take precedence, but `Object.setPrototypeOf` on the arena goes
 * unnoticed.
 */
export function isJitActive(): boolean {
  return isActive;
}

/** Undefined if the host refuses. A security policy reports each attempt, so the first refusal ends them. */
function functionOf(parameters: readonly string[], body: string): ((...args: unknown[]) => unknown) | undefined {
  try {
    // Engines share what they have learnt between functions of the same text, and the number keeps schemas apart.
    return new Function(...parameters, `"use strict"; // ${made++}\n${body}`) as (...args: unknown[]) => unknown;
  } catch {
    isActive = false;
    return undefined;
  }
}

/** Asks the host at once, so that `isJitActive` is right from the start. */
export function probe(): boolean {
  isActive = functionOf([], "") !== undefined;
  return isActive;
}

export function generate(calls: Calls): void {
  if (!isActive) return;
  const imports = importsFor(calls);
  Object.assign(calls, functionOf(Object.keys(imports), sourceFor(calls.shape))?.(...Object.values(imports)));
}
