// A world is a list of parts: its arenas by name, and then its companions by name.
import { findStore, storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import { checkNotBytes, checkOwnsItsData, checkRecord } from "../checks.js";
import { type Companion, companions, type Entries } from "../companions/entries.js";
import type { Host } from "../companions/host.js";
import { ArenaError, mismatch, show } from "../errors.js";
import { original } from "../showing.js";

/** What two worlds, or a world and its bytes, must agree on. */
export interface Outline {
  readonly name: string;
  readonly kind: string;
  /** The names of the arenas that a companion follows. */
  readonly ends: readonly string[];
}

export interface ArenaPart extends Outline {
  readonly object: Host;
  readonly store: Store;
}

export interface CompanionPart extends Outline {
  readonly object: object;
  readonly companion: Companion;
}

export interface Parts {
  readonly arenas: readonly ArenaPart[];
  readonly companions: readonly CompanionPart[];
  readonly all: readonly (ArenaPart | CompanionPart)[];
  readonly stores: readonly Store[];
  /** In the order in which they were given. */
  readonly names: readonly string[];
}

/** By the public object. */
export const worlds: WeakMap<object, Parts> = /* @__PURE__ */ new WeakMap();

export function isWorld(value: unknown): boolean {
  return worlds.has(original(value) as object);
}

export function checkAttached({ name, companion }: Pick<CompanionPart, "name" | "companion">): void {
  if (companion.arenas.length === 0) throw new TypeError(`Part ${show(name)} has been disposed of`);
}

export function partsOf(world: unknown): Parts {
  const parts = worlds.get(original(world) as object);
  if (!parts) {
    checkNotBytes("The world", world);
    throw mismatch("The world", findStore(world) ? "a World, which an Arena is not" : "a World", world);
  }
  for (const part of parts.companions) checkAttached(part);
  return parts;
}

/** The entries to read. While listeners are told of a removal, a companion still has those of the dead, which are left out. */
export function liveEntries({ companion: { entries, arenas } }: CompanionPart): Entries {
  if (arenas.every((arena) => storeOf(arena).pending === undefined)) return entries;
  const [keys, values, live, width] = [entries.keys(), entries.values(), entries.blank(), arenas.length];
  live.reserve(entries.size);
  for (let at = 0; at < keys.length; at += width) {
    const isLive = arenas.every((arena, end) => arena.status(keys[at + end]) === "live");
    if (isLive) live.put(keys[at], keys[at + width - 1], values[at / width]);
  }
  return live;
}

export function checkIdsDiffer(arenas: readonly ArenaPart[]): void {
  const names = new Map<number, string>();
  for (const { name, store } of arenas) {
    const { id } = store.slotMap;
    if (names.has(id)) throw new TypeError(`Parts ${show(names.get(id))} and ${show(name)} both have the id ${id}`);
    names.set(id, name);
  }
}

export function collectParts(given: unknown): Parts {
  checkRecord("The parts", given);
  checkOwnsItsData("The parts", given);
  const entries = Object.entries(given) as [string, Host][];
  const names = entries.map(([name]) => name);
  entries.sort(([a], [b]) => (a < b ? -1 : 1));
  const arenas: ArenaPart[] = [];
  const others: CompanionPart[] = [];
  for (const [name, object] of entries) {
    const twin = entries.find((entry) => entry[1] === object)?.[0];
    if (companions.has(object) && twin !== name) throw new TypeError(`Parts ${show(twin)} and ${show(name)} are one`);
    if (companions.has(object)) continue;
    if (typeof object?.onRemove !== "function")
      throw mismatch(`Part ${show(name)}`, "an Arena, Links or a SecondaryMap", object);
    arenas.push({ name, kind: "Arena", ends: [], object, store: storeOf(object) });
  }
  checkIdsDiffer(arenas);
  for (const [name, object] of entries) {
    const companion = companions.get(object);
    if (!companion) continue;
    checkAttached({ name, companion });
    const ends = companion.arenas.flatMap((arena) => arenas.find((part) => part.object === arena)?.name ?? []);
    if (ends.length < companion.arenas.length)
      throw new TypeError(`Part ${show(name)} follows an arena that is not a part`);
    others.push({ name, kind: companion.kind, ends, object, companion });
  }
  return { arenas, companions: others, all: [...arenas, ...others], stores: arenas.map(({ store }) => store), names };
}

export function isAlike(a: Outline, b: Outline | undefined): boolean {
  return a.name === b?.name && a.kind === b.kind && a.ends.every((end, i) => end === b.ends[i]);
}

/** The name of a part that the two do not have alike. */
export function differenceOf(a: readonly Outline[], b: readonly Outline[]): string | undefined {
  if (a.length === b.length && a.every((part, i) => isAlike(part, b[i]))) return undefined;
  const lacking = (some: readonly Outline[], others: readonly Outline[]): Outline | undefined =>
    some.find((part) => !others.some((other) => isAlike(part, other)));
  return (lacking(a, b) ?? lacking(b, a))?.name;
}

export function checkAlike(a: Parts, b: Parts): void {
  const name = differenceOf(a.all, b.all);
  if (name !== undefined) throw new ArenaError("SCHEMA_MISMATCH", `The two worlds differ in part ${show(name)}`);
}

/** Adds the part's name to an ArenaError. */
export function inPart<T>({ name }: Outline, run: () => T): T {
  try {
    return run();
  } catch (cause) {
    if (!(cause instanceof ArenaError)) throw cause;
    throw new ArenaError(cause.code, `${cause.message} (in part ${show(name)})`, { cause: cause.cause });
  }
}

/** The public objects of a new world: the arenas given, and an empty companion like each of the pattern's. */
export function withCompanions(pattern: Parts, arenas: ReadonlyMap<string, Host>): Record<string, object> {
  const create = ({ companion, ends }: CompanionPart): object =>
    companion.create(ends.map((end) => arenas.get(end) as Host));
  const all = new Map<string, object>([
    ...arenas,
    ...pattern.companions.map((part) => [part.name, create(part)] as const),
  ]);
  return Object.fromEntries(pattern.names.map((name) => [name, all.get(name) as object]));
}
