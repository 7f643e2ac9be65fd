// A world's snapshot: a list of its parts, a whole snapshot for each arena, and the entries of each companion.
import { MAX_ID } from "../../assembly/layout.js";
import { arenaOf } from "../arena/arena.js";
import { claimId, nextId } from "../arena/ids.js";
import { INSERT, REARRANGE, whileAllLocked } from "../arena/locks.js";
import { Store } from "../arena/store.js";
import { checkInteger, checkOptions, checkOwnsItsData, checkRecord } from "../checks.js";
import { ArenaError, show } from "../errors.js";
import { outlineTexts, readEntryValues, readKeys, valueSections } from "../format/entries.js";
import { type Bytes, bad, bytesSection, Reader, type Section, seal, WORLD_SNAPSHOT } from "../format/envelope.js";
import { readTexts, textSection } from "../format/texts.js";
import { renumbered } from "../handle.js";
import { planBlock } from "../wasm/plan.js";
import { SlotMap } from "../wasm/slot-map.js";
import {
  type ArenaPart,
  type CompanionPart,
  checkIdsDiffer,
  inPart,
  isAlike,
  liveEntries,
  type Outline,
  type Parts,
  partsOf,
  withCompanions,
} from "../world/parts.js";
import { World, type WorldParts } from "../world/world.js";
import { type Contents, contentsOf } from "./contents.js";
import { checkDrop, loadArena, matchFields } from "./load.js";
import { saveArena } from "./save.js";

export interface WorldRestoreOptions<P = WorldParts> {
  /** Saved parts, and fields as `"ships.fuel"`, that may be discarded if the world lacks them or has them otherwise. */
  readonly drop?: readonly string[] | undefined;
  /**
   * New ids for some arenas. Their handles are renumbered in every part.
   *
   * That covers `"handle"` fields, links and the keys of maps, but not what is inside objects or a map's values. Ids
   * that then clash are a `TypeError`. An arena that the snapshot lacks has the pattern's id, unless a saved arena has
   * that.
   */
  readonly ids?:
    | { readonly [Name in keyof P as P[Name] extends { readonly id: number } ? Name : never]?: number | undefined }
    | undefined;
}

export function companionSections(part: CompanionPart): Section[] {
  const entries = liveEntries(part);
  return [bytesSection(entries.keys()), ...valueSections(part, entries.values())];
}

export function saveWorld({ all, arenas, companions, stores }: Parts): Bytes {
  // An arena's own `copyFrom` may have changed its id, and `restore` would refuse the bytes.
  checkIdsDiffer(arenas);
  return whileAllLocked(stores, INSERT | REARRANGE, "an encode function", () =>
    seal(WORLD_SNAPSHOT, 1, [
      bytesSection(Uint32Array.of(all.length)),
      textSection(outlineTexts(all)),
      ...arenas.map(({ store }) => bytesSection(saveArena(store))),
      ...companions.flatMap(companionSections),
    ]),
  );
}

interface SavedPart extends Outline {
  readonly contents?: Contents;
  readonly keys?: Float64Array;
  readonly values?: readonly unknown[];
}

const ENDS = /* @__PURE__ */ new Map([
  ["Arena", 0],
  ["SecondaryMap", 1],
  ["Links", 2],
]);

function readParts(input: unknown): Map<string, SavedPart> {
  const reader = new Reader(WORLD_SNAPSHOT, input);
  const count = reader.words("the count", 1, 1)[0] >>> 0;
  const texts = readTexts(reader, count * 4, "the parts");
  const saved = new Map<string, SavedPart>();
  const ids = new Set<number>();
  for (let at = 0; at < texts.length; at += 4) {
    const [name, kind] = [texts[at], texts[at + 1]];
    const part = { name, kind, ends: texts.slice(at + 2, at + 2 + (ENDS.get(kind) ?? 0)) };
    if (!ENDS.has(kind) || saved.has(name)) throw reader.bad(`part ${show(name)} comes twice, or is of no known kind`);
    if (!part.ends.every((end) => saved.get(end)?.contents)) throw reader.bad(`part ${show(name)} follows no arena`);
    if (kind === "Arena") {
      const contents = inPart(part, () => contentsOf(reader.next("an arena")));
      if (ids.has(contents.id)) throw reader.bad(`two arenas have the id ${contents.id}`);
      ids.add(contents.id);
      saved.set(name, { ...part, contents });
    } else {
      const keys = readKeys(reader, part);
      saved.set(name, { ...part, keys, values: readEntryValues(reader, part, keys) });
    }
  }
  reader.finish();
  return saved;
}

function checkIds(pattern: Parts, option: unknown): Map<string, number> {
  checkRecord("ids", option);
  checkOwnsItsData("ids", option);
  const given = Object.entries(option).filter(([, id]) => id !== undefined);
  const unknown = given.find(([name]) => !pattern.arenas.some((part) => part.name === name));
  if (unknown) throw new TypeError(`ids names ${show(unknown[0])}, which is not an arena of the world`);
  return new Map(given.map(([name, id]) => [name, checkInteger(`The id of ${show(name)}`, id, 1, MAX_ID)]));
}

/** It has the pattern's id, unless a saved arena has that, whose handles it would accept. */
function emptyLike({ store }: ArenaPart, asked: number | undefined, taken: Set<number>): Store {
  let id = asked ?? store.slotMap.id;
  for (let tries = 0; asked === undefined && taken.has(id) && tries < MAX_ID; tries++) id = nextId();
  taken.add(id);
  if (asked !== undefined) claimId(id);
  const slotMap = new SlotMap(planBlock(store.shape, 0, 0, 0), id, store.slotMap.maxSize);
  return new Store(store.shape, slotMap, store.keys?.field, store.defaults);
}

function loadEntries(
  { name, companion, ends }: CompanionPart,
  saved: SavedPart,
  ids: ReadonlyMap<number, number>,
): void {
  const { entries, arenas } = companion;
  const keys = (saved.keys as Float64Array).map((handle) => renumbered(handle, ids));
  const last = ends.length - 1;
  entries.reserve(keys.length / ends.length);
  for (let at = 0; at < keys.length; at += ends.length) {
    if (arenas.some((arena, end) => arena.status(keys[at + end]) !== "live")) {
      throw bad(WORLD_SNAPSHOT, `part ${show(name)} has an entry for an entity that is not live`);
    }
    if (entries.has(keys[at], keys[at + last])) throw bad(WORLD_SNAPSHOT, `part ${show(name)} has an entry twice`);
    entries.put(keys[at], keys[at + last], saved.values?.[at]);
  }
}

export function restoreWorld(pattern: Parts, bytes: unknown, options: WorldRestoreOptions | undefined): World {
  const { drop = [], ids: idOption = {} } = checkOptions(options, ["drop", "ids"]);
  checkDrop(drop);
  const asked = checkIds(pattern, idOption);
  const saved = readParts(bytes);
  const taken = new Set(asked.values());
  const ids = new Map<number, number>();
  for (const part of saved.values()) {
    if (part.contents) taken.add(part.contents.id);
    if (pattern.all.some((other) => isAlike(other, part))) {
      if (part.contents) ids.set(part.contents.id, asked.get(part.name) ?? part.contents.id);
    } else if (drop.includes(part.name)) saved.delete(part.name);
    else {
      const message = `The world has no part like the saved ${part.kind} ${show(part.name)}. List it in drop to discard it`;
      throw new ArenaError("SCHEMA_MISMATCH", message);
    }
  }

  const load = (part: ArenaPart, contents: Contents): Store => {
    const { shape, keys, defaults } = part.store;
    const fields = matchFields(shape, contents, drop, `${part.name}.`);
    return loadArena(shape, contents, fields, {
      key: keys?.field,
      defaults,
      ids,
      capacity: 0,
      maxSize: contents.maxSize,
    });
  };
  const arenas = pattern.arenas.map((part) => {
    const contents = saved.get(part.name)?.contents;
    const store = contents ? inPart(part, () => load(part, contents)) : emptyLike(part, asked.get(part.name), taken);
    return [part.name, arenaOf(store)] as const;
  });
  const world = new World(withCompanions(pattern, new Map(arenas)) as WorldParts);
  for (const part of partsOf(world).companions) {
    const entries = saved.get(part.name);
    if (entries) loadEntries(part, entries, ids);
  }
  return world;
}
