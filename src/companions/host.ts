import { mismatch } from "../errors.js";
import { type AnyHandle, type HandleStatus, handleError } from "../handle.js";

/** The part of an arena's public API that a companion uses. `H` is the type of its handles. */
export interface Host<H extends AnyHandle = AnyHandle> {
  status(handle: unknown): HandleStatus;
  onRemove(listener: (handle: H) => void, options?: { after?: boolean }): () => void;
}

export function checkHost(subject: string, arena: Host): void {
  if (typeof arena?.onRemove !== "function") throw mismatch(subject, "an Arena", arena);
}

/** Calls `forget` once an entity is gone and not before, so that removal listeners can still ask the companion. */
export function follow<H extends AnyHandle>(arena: Host<H>, forget: (handle: H) => void): () => void {
  return arena.onRemove(forget, { after: true });
}

/** Throws unless the companion still has its arena, and the handle is live there. */
export function checkLive(arena: Host | undefined, handle: AnyHandle): void {
  if (arena === undefined) throw new TypeError("Nothing can be added after dispose()");
  const status = arena.status(handle);
  if (status !== "live") throw handleError(status, handle);
}
