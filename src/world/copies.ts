// How each kind of part is copied.
import { arenaOf } from "../arena/arena.js";
import { makeRoomForCopy } from "../arena/capacity.js";
import { clone, clonesOf, replace } from "../arena/copies.js";
import { checkSameFieldsAndKey } from "../arena/equality.js";
import { demand, INSERT, OVERWRITE, REARRANGE, whileAllLocked } from "../arena/locks.js";
import type { Store } from "../arena/store.js";
import { type Action, carryOut } from "../arena/transaction.js";
import { show } from "../errors.js";
import {
  type ArenaPart,
  type CompanionPart,
  checkAlike,
  checkAttached,
  inPart,
  liveEntries,
  type Parts,
  withCompanions,
} from "./parts.js";

/** The public objects of a clone. Its companions are still empty. */
export function cloneArenas(parts: Parts): Record<string, object> {
  const clones = whileAllLocked(parts.stores, INSERT | REARRANGE, "a clone function", () =>
    parts.arenas.map(({ name, store }) => [name, arenaOf(clone(store))] as const),
  );
  return withCompanions(parts, new Map(clones));
}

export function companionCopy(part: CompanionPart, source: CompanionPart): Action {
  const { entries } = part.companion;
  let from = source.companion.entries;
  return {
    prepare() {
      checkAttached(part);
      checkAttached(source);
      from = liveEntries(source);
      entries.reserveForCopy(from);
      return true;
    },
    commit: () => void entries.copyFrom(from),
  };
}

/** Runs the `clone` hooks. The world's own companions are overwritten too, so they need not hear of what goes. */
function arenaCopy(world: Parts, part: ArenaPart, source: Store): Action {
  const { store } = part;
  const clones = clonesOf(store, source);
  const settled = world.companions.flatMap(({ companion }) => companion.followers);
  return {
    prepare() {
      const { slotMap } = store;
      inPart(part, () => makeRoomForCopy(store, source.slotMap));
      store.keys?.slots.reserve(source.slotMap.size);
      store.beforeRearranging();
      return store.slotMap === slotMap;
    },
    commit() {
      const handles = replace(store, source, clones, settled);
      return handles.length > 0 ? { store, handles } : undefined;
    },
  };
}

export function copyParts(target: Parts, source: Parts): void {
  checkAlike(target, source);
  // A part that both worlds have needs no copying, and under two names it would be read after it was overwritten.
  for (const { name, object } of target.all) {
    const twin = source.all.find((part) => part.object === object && part.name !== name);
    if (twin) throw new TypeError(`Part ${show(name)} is the other world's part ${show(twin.name)}`);
  }
  const arenas = target.arenas
    .map((part, i) => [part, source.stores[i]] as const)
    .filter(([{ store }, from]) => store !== from);
  for (const [part, from] of arenas) {
    inPart(part, () => checkSameFieldsAndKey(part.store, from));
    demand(part.store, OVERWRITE | REARRANGE);
  }
  const sources = arenas.map(([, from]) => from);
  whileAllLocked(sources, INSERT | REARRANGE, "copyFrom", () => {
    const steps = arenas.map(([part, from]) => arenaCopy(target, part, from));
    target.companions.forEach((part, i) => {
      if (part.object !== source.companions[i].object) steps.push(companionCopy(part, source.companions[i]));
    });
    carryOut(target.stores, steps);
  });
}
