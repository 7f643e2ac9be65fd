// The patch of a world: one for each of its parts.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter

import type { Store } from "../arena/store.js";
import type { Action } from "../arena/transaction.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions } from "../checks.js";
import { show } from "../errors.js";
import type { Choice } from "../format/chosen-fields.js";
import { outlineTexts } from "../format/entries.js";
import { type Bytes, bytesSection, digest, Reader, seal, WORLD_PATCH } from "../format/envelope.js";
import { textSection } from "../format/texts.js";
import { describe, giveLook, type Look, original } from "../showing.js";
import { checkAlike, differenceOf, inPart, liveEntries, type Outline, type Parts } from "../world/parts.js";
import type { WorldParts } from "../world/world.js";
import { ArenaStep } from "./apply.js";
import { decoded, hashSchema, readChanges, sectionsOf, versionFor } from "./bytes.js";
import { type Changes, isEmpty, plainCopy, unchanged } from "./changes.js";
import { diffArenas } from "./diff.js";
import {
  diffEntries,
  type EntryChanges,
  entrySections,
  entryStep,
  hasNoChanges,
  noChanges,
  plainEntryCopy,
  readEntryChanges,
} from "./entries.js";
import { misfit } from "./fit.js";
import { ArenaPatch, type Patch } from "./patch.js";

/**
 * What turns one state of a world into another.
 *
 * It holds the changes of companions and of order too, but does not list them.
 */
export interface WorldPatch<P extends WorldParts = WorldParts> {
  /** The patch of each arena. */
  readonly parts: {
    readonly [Name in keyof P as P[Name] extends AnyArena ? Name : never]: P[Name] extends AnyArena<infer S>
      ? Patch<S>
      : never;
  };
  /** Whether nothing differs in any part, not even the order. It may still carry handles that died in between. */
  readonly empty: boolean;
  /** Versioned and checksummed, for `apply`. A `SecondaryMap`'s values in it must be JSON values. */
  toBytes(): Bytes;
}

interface WorldChanges {
  /** The arenas, and then the companions. */
  readonly outlines: readonly Outline[];
  readonly arenas: readonly Changes[];
  readonly companions: readonly EntryChanges[];
}

function outlinesOf({ all }: Parts): Outline[] {
  return all.map(({ name, kind, ends }) => ({ name, kind, ends }));
}

function hashParts(outlines: readonly Outline[], arenas: readonly Changes[]): number {
  const words = arenas.flatMap(({ id, shape, key }) => [id, hashSchema(shape, key)]);
  return digest([textSection(outlineTexts(outlines)), bytesSection(Int32Array.from(words))]) | 0;
}

export function diffWorlds(before: Parts, after: Parts, choices: readonly Choice[]): WorldChanges {
  checkAlike(before, after);
  const arenas = after.arenas.map((part, i) =>
    inPart(part, () => diffArenas(before.stores[i], part.store, choices[i])),
  );
  const companions = after.companions.map((part, i) =>
    diffEntries(liveEntries(before.companions[i]), liveEntries(part), part.ends.length),
  );
  return { outlines: outlinesOf(after), arenas, companions };
}

export function readWorldChanges(parts: Parts, bytes: unknown): WorldChanges {
  const reader = new Reader(WORLD_PATCH, bytes);
  const head = reader.words("the head", 1);
  const outlines = outlinesOf(parts);
  const arenas = parts.stores.map(unchanged);
  const companions = parts.companions.map(noChanges);
  if (head.length === 0) throw reader.bad("its head is too short");
  if (head[0] !== hashParts(outlines, arenas)) {
    throw misfit("it is for a world with other parts, ids, schemas or keys. Start from a snapshot of that world");
  }
  for (let i = 1; i < head.length; i++) {
    const number = head[i];
    const part = outlines[number];
    if (!part || (i > 1 && number <= head[i - 1])) throw reader.bad(`part number ${number} is out of place`);
    if (number < arenas.length) arenas[number] = inPart(part, () => readChanges(reader, parts.stores[number]));
    else companions[number - arenas.length] = readEntryChanges(reader, part);
  }
  reader.finish();
  return { outlines, arenas: arenas.map((changes, i) => inPart(outlines[i], () => decoded(changes))), companions };
}

function willBeLive(store: Store, changes: Changes): (handle: number) => boolean {
  let added: Set<number> | undefined;
  let removed: Set<number> | undefined;
  return (handle) => {
    added ??= new Set(changes.added.handles);
    removed ??= new Set(changes.removed);
    return added.has(handle) || (store.slotMap.rowOf(handle) >= 0 && !removed.has(handle));
  };
}

/** Runs the `clone` hooks and the default functions. */
export function worldSteps(parts: Parts, { outlines, arenas, companions }: WorldChanges): Action[] {
  const name = differenceOf(parts.all, outlines);
  if (name !== undefined) throw misfit(`it is for a world that differs in part ${show(name)}`);
  const tests = new Map(parts.arenas.map(({ name, store }, i) => [name, willBeLive(store, arenas[i])]));
  const steps = [
    ...parts.arenas.map((part, i) => inPart(part, () => new ArenaStep(part.store, arenas[i]))),
    ...parts.companions.map((part, i) =>
      entryStep(
        part,
        companions[i],
        part.ends.flatMap((end) => tests.get(end) ?? []),
      ),
    ),
  ];
  return steps.map((step, i) => ({
    prepare: () => inPart(outlines[i], () => step.prepare()),
    commit: () => step.commit(),
  }));
}

const LOOK: Look<PatchOfWorld> = {
  tag: "WorldPatch",
  contents() {
    const { outlines, arenas, companions } = worldChangesOf(this);
    const copies = [...arenas.map(plainCopy), ...companions.map(plainEntryCopy)];
    return Object.fromEntries(copies.map((copy, i) => [outlines[i].name, copy]));
  },
  describe(...args) {
    const entries = Object.entries(this.parts);
    return describe("WorldPatch", entries.length, entries, args);
  },
};

export let worldChangesOf: (patch: PatchOfWorld) => WorldChanges;

export class PatchOfWorld {
  readonly #changes: WorldChanges;
  #parts: Readonly<Record<string, ArenaPatch>> | undefined;

  static {
    worldChangesOf = (patch) => original(patch).#changes;
  }

  constructor(changes: WorldChanges) {
    this.#changes = changes;
    giveLook<PatchOfWorld>(this, LOOK);
  }

  get parts(): Readonly<Record<string, ArenaPatch>> {
    const { outlines, arenas } = worldChangesOf(this);
    const patch = original(this);
    patch.#parts ??= Object.freeze(
      Object.fromEntries(arenas.map((changes, i) => [outlines[i].name, new ArenaPatch(changes)])),
    );
    return patch.#parts;
  }

  get empty(): boolean {
    return worldChangesOf(this).arenas.every(isEmpty) && worldChangesOf(this).companions.every(hasNoChanges);
  }

  toBytes(): Bytes {
    checkNoOptions("toBytes", arguments[0]);
    const { outlines, arenas, companions } = worldChangesOf(this);
    const version = versionFor(arenas);
    const bodies = [
      ...arenas.map((changes) => (isEmpty(changes) && changes.dead.length === 0 ? [] : sectionsOf(changes, version))),
      ...companions.map((changes, i) =>
        hasNoChanges(changes) ? [] : entrySections(outlines[arenas.length + i], changes),
      ),
    ];
    const numbers = bodies.flatMap((sections, number) => (sections.length > 0 ? number : []));
    return seal(WORLD_PATCH, version, [
      bytesSection(Int32Array.of(hashParts(outlines, arenas), ...numbers)),
      ...bodies.flat(),
    ]);
  }
}
