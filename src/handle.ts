import { GENERATION_BITS, MAX_SLOTS, SLOT_BITS, SLOT_MASK } from "../assembly/layout.js";
import { ArenaError, show } from "./errors.js";

declare const isHandle: unique symbol;
declare const ofSchema: unique symbol;

/** A handle of any arena, as a `"handle"` field holds it. Every arena's methods accept it, and check it as they run. */
export type AnyHandle = number & { readonly [isHandle]: true };

// The second brand is optional so that an AnyHandle passes for any Handle, while one schema's never passes for another's.
/** The number that names one entity of an arena with schema `S`. */
export type Handle<S> = AnyHandle & { readonly [ofSchema]?: (schema: S) => S };

/** A `Float64Array` whose elements are typed as handles. */
export type HandleArray<H extends AnyHandle = AnyHandle> = Handles<H> & Float64Array;

interface Handles<H> {
  [index: number]: H;
  [Symbol.iterator](): IterableIterator<H>;
}

export type HandleStatus = "live" | "stale" | "foreign" | "invalid";

/** No entity. The default of a `"handle"` field. */
export const NULL_HANDLE = 0 as AnyHandle & 0;

const ID_UNIT = 2 ** (SLOT_BITS + GENERATION_BITS);

/** Whether some arena could issue this value. */
export function isWellFormed(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= ID_UNIT;
}

export function idOf(handle: number): number {
  return Math.floor(handle / ID_UNIT);
}

export function tagOf(handle: number): number {
  return Math.floor(handle / MAX_SLOTS);
}

/**
 * The handle's slot: a small integer for indexing side arrays, which another entity gets after this one is gone.
 * It does not tell whether the handle is live. -1 for a value that is no handle.
 */
export function slotOf(handle: AnyHandle): number {
  return isWellFormed(handle) ? handle & SLOT_MASK : -1;
}

/** The error for a handle that is not live. */
export function handleError(status: HandleStatus, handle: unknown): ArenaError {
  const shown = show(handle);
  if (status === "stale") return new ArenaError("STALE_HANDLE", `Handle ${shown} is stale: its entity was removed`);
  if (status === "foreign") {
    return new ArenaError("FOREIGN_HANDLE", `Handle ${shown} belongs to another arena (id ${idOf(handle as number)})`);
  }
  return new ArenaError("INVALID_HANDLE", `${shown} is not a handle that this arena has issued`);
}
