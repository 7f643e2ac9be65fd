// A kernel's `random`, in JavaScript. emit/operations.ts has the same hash in SIMD.
import { SLOT_MASK } from "../../assembly/layout.js";
import { mismatch } from "../errors.js";
import { type HandleOrRef, handleIn, isWellFormed, NULL_HANDLE, tagOf } from "../handle.js";
import { intrinsic } from "../intrinsics.js";

/** The multipliers are those of Chris Wellons's lowbias32, which is in the public domain. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** The integer's low 32 bits. */
function wordOf(subject: string, value: number): number {
  if (!Number.isInteger(value)) throw mismatch(subject, "an integer", value, typeof value === "number");
  return value | 0;
}

/**
 * A number in [0, 1), hashed from the entity's handle and both integers. Pass the frame's number as `n`, and another
 * `stream` for each draw. Among a kernel's parameters it gives the same bits, as does `random(n, stream)` in text.
 */
export const random: (entity: HandleOrRef, n: number, stream?: number) => number = /* @__PURE__ */ intrinsic(
  "random",
  function random(entity: HandleOrRef, n: number, stream = 0): number {
    const handle = handleIn(entity);
    if (handle !== NULL_HANDLE && !isWellFormed(handle)) throw mismatch("The entity", "a handle or a ref", entity);
    const seed = scramble(scramble((handle & SLOT_MASK) + 0x9e3779b9) ^ tagOf(handle));
    const hash = scramble(scramble(seed + wordOf("n", n)) ^ wordOf("The stream", stream));
    return (hash >>> 8) * 2 ** -24;
  },
);
