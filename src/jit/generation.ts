// From text to functions, and from those into a shape's calls and refs.
import type { Calls } from "../arena/calls.js";
import { importsFor } from "./imports.js";
import { sourceFor } from "./template.js";

let isActive = false;
let made = 0;

/** Whether schemas get code of their own. False once the host has refused to make code from text, at first or later. */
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

interface Generated {
  readonly accessors: object;
  readonly calls: Partial<Calls>;
}

/** Refs keep their prototype, so those made before are as fast as later ones, and compare equal to them. */
export function generate(calls: Calls): void {
  if (!isActive) return;
  const imports = importsFor(calls);
  const made = functionOf(Object.keys(imports), sourceFor(calls.shape))?.(...Object.values(imports));
  if (made === undefined) return;
  const { accessors, calls: generated } = made as Generated;
  for (const { name } of calls.shape.fields) {
    // This fails quietly where the prototype has been frozen, and the plain accessors stay.
    Reflect.defineProperty(calls.refClass.prototype, name, Object.getOwnPropertyDescriptor(accessors, name) ?? {});
  }
  Object.assign(calls, generated);
}
