// Whether two worlds are the same. Unlike two arenas on their own, they must agree in their handles too.
import { equals, sameValueZero } from "../arena/equality.js";
import type { Store } from "../arena/store.js";
import { type CompanionPart, differenceOf, liveEntries, type Parts } from "./parts.js";

function sameHandles({ slotMap: a }: Store, { slotMap: b }: Store): boolean {
  if (a.id !== b.id || a.size !== b.size) return false;
  for (let row = 0; row < a.size; row++) if (a.handleAt(row) !== b.handleAt(row)) return false;
  return true;
}

function sameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!sameValueZero(a[i], b[i])) return false;
  return true;
}

export function equalParts(a: Parts, b: Parts): boolean {
  if (differenceOf(a.all, b.all) !== undefined) return false;
  const sameEntries = (part: CompanionPart, i: number): boolean => {
    const [entries, others] = [liveEntries(part), liveEntries(b.companions[i])];
    return sameItems(entries.keys(), others.keys()) && sameItems(entries.values(), others.values());
  };
  const sameArena = (store: Store, i: number): boolean => sameHandles(store, b.stores[i]) && equals(store, b.stores[i]);
  return a.companions.every(sameEntries) && a.stores.every(sameArena);
}
