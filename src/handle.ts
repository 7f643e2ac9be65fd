import { GENERATION_BITS, MAX_SLOTS, SLOT_BITS, SLOT_MASK } from "../assembly/layout.js";
import { ArenaError, show } from "./errors.js";

declare const isHandle: unique symbol;
declare const ofSchema: unique symbol;

/** A handle of any arena, as a `"handle"` field holds it. Every arena's methods accept it, and check it as they run. */
export type AnyHandle = number & { readonly [isHandle]: true };

// The second brand is optional so that an AnyHandle passes for any Handle, while one schema's never passes for another's.
/** The number that names one entity of an arena with schema `S`. */
export type Handle<S> = AnyHandle & { readonly [ofSchema]?: (schema: S) => S };

declare const ofHandle: unique symbol;

/** Marks a ref with the type of its handle. The member exists only in types, and is protected so that `keyof` leaves it out. */
export declare class RefTo<H> {
  protected readonly [ofHandle]?: H;
}

/** A handle of type `H`, or the ref of such a handle. */
export type HandleOrRef<H = AnyHandle> = H | RefTo<H>;

/** Any object, but no handle, which to the compiler is an object too. */
export type NoHandle = object & { readonly [isHandle]?: never };

/** The iterator type of the compiler's own library, which has the iterator helpers where that library does. */
export type Iteration<T> = ReturnType<T[]["values"]>;

/** A `Float64Array` whose elements are typed as handles. Its `map` makes numbers only: spread it first. */
export interface HandleArray<H extends AnyHandle = AnyHandle> extends ReturnType<Float64Array["slice"]> {
  [index: number]: H;
  [Symbol.iterator](): Iteration<H>;
  values(): Iteration<H>;
  entries(): Iteration<[number, H]>;
  at(index: number): H | undefined;
  forEach(visit: (handle: H, index: number, array: this) => void): void;
  find(test: (handle: H, index: number, array: this) => boolean): H | undefined;
  some(test: (handle: H, index: number, array: this) => unknown): boolean;
  every(test: (handle: H, index: number, array: this) => unknown): boolean;
  filter(test: (handle: H, index: number, array: this) => unknown): HandleArray<H>;
  slice(start?: number, end?: number): HandleArray<H>;
  subarray(start?: number, end?: number): HandleArray<H>;
}

export type HandleStatus = "live" | "stale" | "foreign" | "invalid";

/** No entity. The default of a `"handle"` field. */
export const NULL_HANDLE = 0 as AnyHandle;

/** What one step of the arena id adds to a handle, and so the number of handles that one id has. */
export const ID_UNIT = 2 ** (SLOT_BITS + GENERATION_BITS);

/** The least and the greatest handle. */
export const HANDLE_RANGE: readonly [number, number] = [ID_UNIT, Number.MAX_SAFE_INTEGER];

/** The value with another arena id, if it is a handle whose id is among the keys. */
export function renumbered(value: number, ids: ReadonlyMap<number, number>): number {
  if (!isWellFormed(value)) return value;
  const id = idOf(value);
  return value + ((ids.get(id) ?? id) - id) * ID_UNIT;
}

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
export function slotOf(entity: HandleOrRef): number {
  const handle = handleIn(entity);
  return isWellFormed(handle) ? handle & SLOT_MASK : -1;
}

/** The property by which a ref gives its handle. Other copies of the package know it too. */
export const HANDLE: unique symbol = /* @__PURE__ */ Symbol.for("slot-arena handle");

function handleInObject(value: { [HANDLE]?: number } | null): unknown {
  return value?.[HANDLE] ?? value;
}

/** A ref's handle. Any other value stays as it is, for the caller to treat as a handle. */
export function handleIn<H extends AnyHandle>(value: HandleOrRef<H>): H;
export function handleIn(value: unknown): unknown;
export function handleIn(value: unknown): unknown {
  return typeof value === "object" ? handleInObject(value) : value;
}

export function isRef(value: unknown): boolean {
  return typeof value === "object" && handleInObject(value) !== value;
}

/** The error for a handle that is not live. */
export function handleError(status: HandleStatus, handle: unknown): ArenaError {
  const shown = handle === 0 ? "NULL_HANDLE" : show(handle);
  const askFirst = ". Ask has() first";
  if (status === "stale") {
    return new ArenaError("STALE_HANDLE", `Handle ${shown} is stale: its entity was removed${askFirst}`);
  }
  if (status === "foreign") {
    return new ArenaError("FOREIGN_HANDLE", `Handle ${shown} belongs to another arena (id ${idOf(handle as number)})`);
  }
  const ifCopied = shown === "an object" ? ". A ref can stand for a handle, but a copy of one cannot" : "";
  const advice = handle === 0 ? `: it stands for no entity${askFirst}` : ifCopied;
  return new ArenaError("INVALID_HANDLE", `${shown} is not a handle that this arena has issued${advice}`);
}
