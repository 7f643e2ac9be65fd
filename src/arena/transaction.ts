// A change to several things, made to all or to none. The steps have run the user's hooks before they come here.
import { rethrow } from "./listeners.js";
import { OVERWRITE, SHRINK, whileAllLocked } from "./locks.js";
import type { Store } from "./store.js";

export interface Action {
  /** Checks and makes room, or throws, and changes no entity. False if relocation listeners have run. */
  prepare(): boolean;
  /** Runs none of the user's code, and cannot fail. Returns the entities that listeners must be told are gone. */
  commit(): Gone | undefined;
}

export interface Gone {
  readonly store: Store;
  readonly handles: Iterable<number>;
}

/**
 * False if any step ran listeners. The round goes on after such a step: starting again each time would check the first
 * arena of a world once for every other arena that grows.
 */
function prepareAll(steps: readonly Action[]): boolean {
  let isUndisturbed = true;
  for (const step of steps) while (!step.prepare()) isUndisturbed = false;
  return isUndisturbed;
}

/** Tells only the `after` listeners, once everything is in place. `stores` are the arenas that the steps change. */
export function carryOut(stores: readonly Store[], steps: readonly Action[]): void {
  // A listener may have changed what was checked before it ran, so a round must pass without one.
  // Nor may one take the room away again.
  let isReady = false;
  while (!isReady) isReady = whileAllLocked(stores, SHRINK, "an onRelocate listener", () => prepareAll(steps));
  const gone = steps.flatMap((step) => step.commit() ?? []);
  if (gone.length === 0) return;
  const errors: unknown[] = [];
  whileAllLocked(stores, OVERWRITE, "an onRemove listener", () => {
    for (const { store, handles } of gone) for (const handle of handles) store.afterRemoval.emit(errors, handle);
  });
  rethrow(errors);
}
