// The patch of one companion. Its moves start from the surviving entries in their order, followed by the added.
import type { Action } from "../arena/transaction.js";
import { type Entries, putAll } from "../companions/entries.js";
import { newArray, show } from "../errors.js";
import { hasValues, readEntryValues, readKeys, valueSections } from "../format/entries.js";
import { bytesSection, digest, type Reader, type Section } from "../format/envelope.js";
import { HashIndex, hashPair } from "../hash-index.js";
import { type CompanionPart, checkAttached, type Outline } from "../world/parts.js";
import { misfit } from "./fit.js";
import { isPermutation, MoveList, moveItems, type Reordering } from "./moves.js";

interface Listed {
  readonly keys: Float64Array;
  readonly values: readonly unknown[];
}

export interface EntryChanges {
  readonly removed: Float64Array;
  readonly added: Listed;
  readonly changed: Listed;
  readonly order: Reordering;
}

export function hasNoChanges({ removed, added, changed, order }: EntryChanges): boolean {
  return removed.length + added.keys.length + changed.keys.length + order.moves.length === 0;
}

/** For deep comparisons, as `plainCopy` is for an arena's changes. */
export function plainEntryCopy({ removed, added, changed, order }: EntryChanges): object {
  const copy = ({ keys, values }: Listed): object => ({ keys: [...keys], values: [...values] });
  return { removed: [...removed], added: copy(added), changed: copy(changed), moves: [...order.moves] };
}

/** Finds the number of a key of `width` handles among others, or -1. Of keys that come twice, it finds the first. */
function finderIn(keys: Float64Array, width: number): (others: Float64Array, at: number) => number {
  const last = width - 1;
  const index = new HashIndex();
  const hashAt = (list: Float64Array, at: number): number => hashPair(list[at], list[at + last]);
  const find = (others: Float64Array, at: number): number => {
    const hash = hashAt(others, at);
    for (let bucket = index.find(hash); bucket >= 0; bucket = index.find(hash, bucket)) {
      const found = index.valueAt(bucket);
      if (keys[found * width] === others[at] && keys[found * width + last] === others[at + last]) return found;
    }
    return -1;
  };
  index.reserve(keys.length / width);
  for (let at = 0; at < keys.length; at += width) if (find(keys, at) < 0) index.add(hashAt(keys, at), at / width);
  return find;
}

function pick({ keys, values }: Listed, width: number, numbers: readonly number[]): Listed {
  const picked = newArray(Float64Array, numbers.length * width);
  for (let i = 0; i < numbers.length; i++) {
    for (let end = 0; end < width; end++) picked[i * width + end] = keys[numbers[i] * width + end];
  }
  return { keys: picked, values: values.length > 0 ? numbers.map((number) => values[number]) : [] };
}

function listOf(entries: Entries): Listed {
  return { keys: entries.keys(), values: entries.values() };
}

function hashOrder(keys: Float64Array): number {
  return digest([bytesSection(keys)]) | 0;
}

export function diffEntries(before: Entries, after: Entries, width: number): EntryChanges {
  const [old, now] = [listOf(before), listOf(after)];
  let find: ReturnType<typeof finderIn> | undefined;
  /** For each entry of `after`, its number in `before`, or -1. */
  const sources: number[] = [];
  /** For each entry of `before`, its number among those that survive, or -1. */
  const ranks = new Int32Array(before.size).fill(-1);
  for (let at = 0, guess = 0; at < now.keys.length; at += width) {
    // Most entries follow the one that they followed before, so the index is made only once that guess fails.
    const isNext =
      old.keys[guess * width] === now.keys[at] && old.keys[guess * width + width - 1] === now.keys[at + width - 1];
    if (!isNext) find ??= finderIn(old.keys, width);
    const source = isNext ? guess : (find?.(now.keys, at) ?? -1);
    sources.push(source);
    if (source < 0) continue;
    ranks[source] = 0;
    guess = source + 1;
  }
  const [removed, added, changed]: number[][] = [[], [], []];
  let kept = 0;
  for (let i = 0; i < ranks.length; i++) {
    if (ranks[i] < 0) removed.push(i);
    else ranks[i] = kept++;
  }
  const moves = new MoveList();
  sources.forEach((source, i) => {
    if (source < 0) {
      moves.add(i, kept + added.length);
      added.push(i);
    } else {
      moves.add(i, ranks[source]);
      if (!Object.is(old.values[source], now.values[i])) changed.push(i);
    }
  });
  const hash = moves.words.length > 0 ? hashOrder(old.keys) : 0;
  return {
    removed: pick(old, width, removed).keys,
    added: pick(now, width, added),
    changed: pick(now, width, changed),
    order: { size: before.size, hash, moves: Int32Array.from(moves.words) },
  };
}

export function entrySections(part: Outline, { removed, added, changed, order }: EntryChanges): Section[] {
  return [
    bytesSection(Int32Array.of(order.size, order.hash)),
    bytesSection(removed),
    bytesSection(order.moves),
    ...(hasValues(part) ? [added, changed] : [added]).flatMap(({ keys, values }) => [
      bytesSection(keys),
      ...valueSections(part, values),
    ]),
  ];
}

export function noChanges(): EntryChanges {
  const none = { keys: new Float64Array(0), values: [] };
  return { removed: none.keys, added: none, changed: none, order: { size: 0, hash: 0, moves: new Int32Array(0) } };
}

export function readEntryChanges(reader: Reader, part: Outline): EntryChanges {
  const width = part.ends.length;
  const readListed = (): Listed => {
    const keys = readKeys(reader, part);
    return { keys, values: readEntryValues(reader, part, keys) };
  };
  const [size, hash] = reader.words(`the head of part ${show(part.name)}`, 1, 2);
  const removed = readKeys(reader, part);
  const moves = reader.words(`the moves of part ${show(part.name)}`, 3);
  const added = readListed();
  const changed = hasValues(part) ? readListed() : noChanges().changed;
  if (!isPermutation(moves, size + (added.keys.length - removed.length) / width)) {
    throw reader.bad(`the moves of part ${show(part.name)} lose or repeat entries`);
  }
  const all = Float64Array.from([removed, added.keys, changed.keys].flatMap((keys) => [...keys]));
  if (!all.every(Number.isSafeInteger)) throw reader.bad(`part ${show(part.name)} has a key that is no handle`);
  const find = finderIn(all, width);
  for (let at = 0; at < all.length; at += width) {
    if (find(all, at) !== at / width) throw reader.bad(`part ${show(part.name)} names an entry twice`);
  }
  return { removed, added, changed, order: { size, hash, moves } };
}

/** It commits after the arenas' steps. `willBeLive` tells, for each end, whether a handle is live by then. */
export function entryStep(
  part: CompanionPart,
  changes: EntryChanges,
  willBeLive: readonly ((handle: number) => boolean)[],
): Action {
  const { entries } = part.companion;
  const { removed, added, changed, order } = changes;
  const width = part.ends.length;
  const finalSize = order.size + (added.keys.length - removed.length) / width;
  const checkEach = (keys: Float64Array, verb: string, isThere: boolean): void => {
    for (let at = 0; at < keys.length; at += width) {
      const isLive = keys === removed || willBeLive.every((test, end) => test(keys[at + end]));
      if (isLive && entries.has(keys[at], keys[at + width - 1]) === isThere) continue;
      const cause = isLive ? `which is ${isThere ? "not there" : "there already"}` : "whose entity is not live";
      throw misfit(`it ${verb} the entry for ${keys.subarray(at, at + width).join(" and ")}, ${cause}`);
    }
  };
  const deleteAll = (target: Entries, keys: Float64Array): void => {
    for (let at = 0; at < keys.length; at += width) target.delete(keys[at], keys[at + width - 1]);
  };
  const edit = (target: Entries): void => {
    deleteAll(target, removed);
    for (const { keys, values } of [changed, added]) putAll(target, width, keys, values);
  };
  /** The entries that the moves send to the back, in their new order. Found on a copy, since listing them allocates. */
  const findDisplaced = (): Listed => {
    const edited = entries.blank();
    edited.reserveForCopy(entries);
    edited.copyFrom(entries);
    edited.reserve(finalSize);
    edit(edited);
    const numbers = Array.from({ length: finalSize }, (_, i) => i);
    moveItems(numbers, order.moves);
    // Entries that are in order already stay, or a loop over a map would start again.
    let kept = 1;
    while (numbers[kept] > numbers[kept - 1]) kept++;
    return pick(listOf(edited), width, numbers.slice(kept));
  };
  let displaced: Listed | undefined;
  return {
    prepare() {
      checkAttached(part);
      checkEach(removed, "removes", true);
      checkEach(changed.keys, "changes", true);
      checkEach(added.keys, "adds", false);
      entries.reserve(entries.size + added.keys.length / width);
      const isInOrder =
        order.moves.length > 0 && entries.size === order.size && hashOrder(entries.keys()) === order.hash;
      displaced = isInOrder ? findDisplaced() : undefined;
      return true;
    },
    commit() {
      edit(entries);
      // Forged bytes may remove an entity and leave out its entries, which then go all the same.
      if (!displaced || entries.size !== finalSize) return undefined;
      deleteAll(entries, displaced.keys);
      putAll(entries, width, displaced.keys, displaced.values);
      return undefined;
    },
  };
}
