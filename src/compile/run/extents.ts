// How far the columns and tables of a run reach.
import type { TypedArray } from "../../schema/elements.js";

/** How many cells a view should have for `count` live ones, if it has `covered`. It takes some to spare, so that it lasts. */
export function covering(count: number, covered: number, capacity: number): number {
  const spare = (count >> 4) + 16;
  return count > covered || covered > count + 3 * spare ? Math.min(count + spare, capacity) : covered;
}

/** The engine's own, since a subclass may have another. */
function getterOf<T>(name: string): (this: TypedArray) => T {
  return Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), name)?.get as () => T;
}

/** It gives 0 for an array that is detached or out of bounds. */
export const lengthOf = /* @__PURE__ */ getterOf<number>("length");
export const offsetOf = /* @__PURE__ */ getterOf<number>("byteOffset");
export const bufferOf = /* @__PURE__ */ getterOf<ArrayBufferLike>("buffer");
