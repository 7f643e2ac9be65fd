// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter

import { type Arena, storeOf } from "../arena/arena.js";
import { INSERT, REARRANGE, whileAllLocked } from "../arena/locks.js";
import type { Store } from "../arena/store.js";
import { carryOut } from "../arena/transaction.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions } from "../checks.js";
import { choiceFor, choicesFor, type FieldOptions, type WorldFieldOptions } from "../format/chosen-fields.js";
import { ARENA_PATCH, Reader } from "../format/envelope.js";
import type { KeyField, Schema } from "../schema/types.js";
import { isWorld, type Parts, partsOf } from "../world/parts.js";
import type { World, WorldParts } from "../world/world.js";
import { ArenaStep } from "./apply.js";
import { decoded, readChanges } from "./bytes.js";
import { diffArenas } from "./diff.js";
import { misfit } from "./fit.js";
import { ArenaPatch, changesOf, type Patch } from "./patch.js";
import { diffWorlds, PatchOfWorld, readWorldChanges, type WorldPatch, worldChangesOf, worldSteps } from "./world.js";

/** Holds the rows still while the hooks of `object` fields run. */
function withHooks<T>(stores: readonly Store[], run: () => T): T {
  return whileAllLocked(stores, INSERT | REARRANGE, "a field's clone, encode or decode", run);
}

/** What turns one world into another with the same parts, in O(n). `patch.parts` has each arena's patch. */
export function diff<P extends WorldParts>(
  before: World<P>,
  after: World<P>,
  options?: WorldFieldOptions<NoInfer<P>>,
): WorldPatch<P>;
/**
 * What turns `before` into `after`, in O(n) at the speed of memory. They need one id, schema and key
 * (`SCHEMA_MISMATCH`), as an arena and its clone have. The patch shares only objects whose field has no `clone`.
 * With `fields`, it compares and carries only those and the key.
 */
export function diff<S extends Schema>(
  before: AnyArena<S>,
  after: AnyArena<S>,
  options?: FieldOptions<NoInfer<S>>,
): Patch<S>;
export function diff(before: unknown, after: unknown, options?: unknown): unknown {
  if (isWorld(before) || isWorld(after)) {
    const [older, newer] = [partsOf(before), partsOf(after)];
    const choices = choicesFor(newer, options);
    return new PatchOfWorld(withHooks([...older.stores, ...newer.stores], () => diffWorlds(older, newer, choices)));
  }
  const [older, newer] = [storeOf(before), storeOf(after)];
  const choice = choiceFor(newer, options);
  return new ArenaPatch(withHooks([older, newer], () => diffArenas(older, newer, choice)));
}

function readPatch(store: Store, bytes: unknown): ArenaPatch {
  const reader = new Reader(ARENA_PATCH, bytes);
  const changes = readChanges(reader, store);
  reader.finish();
  return new ArenaPatch(decoded(changes));
}

function applyToArena(store: Store, patch: unknown): ArenaPatch {
  if (patch instanceof PatchOfWorld) throw misfit("it is a world's, and an arena's is needed. Pass one of patch.parts");
  const read = patch instanceof ArenaPatch ? patch : withHooks([store], () => readPatch(store, patch));
  carryOut([store], [withHooks([store], () => new ArenaStep(store, changesOf(read)))]);
  return read;
}

function applyToWorld(parts: Parts, patch: unknown): PatchOfWorld {
  if (patch instanceof ArenaPatch) throw misfit("it is an arena's, and a world's is needed");
  const { stores } = parts;
  const read =
    patch instanceof PatchOfWorld ? patch : new PatchOfWorld(withHooks(stores, () => readWorldChanges(parts, patch)));
  carryOut(
    stores,
    withHooks(stores, () => worldSteps(parts, worldChangesOf(read))),
  );
  return read;
}

/**
 * As for an arena, to every part or to none.
 *
 * Where links change places, it costs O(links) more.
 */
export function apply<P extends WorldParts>(
  world: World<P>,
  patch: WorldPatch<NoInfer<P>> | ArrayBufferLike | ArrayBufferView,
): WorldPatch<P>;
/**
 * Makes all of the changes or none, and then tells the `after` listeners of the removals. May relocate.
 * An added entity has the arena's defaults for the fields that the patch leaves out.
 * Throws `PATCH_MISMATCH` if the patch does not fit, and `BAD_PATCH` for damaged bytes.
 *
 * Default functions run before anything changes, so one that throws leaves the arena as it was. A slot that the patch
 * empties may be filled by it, and two entities may trade keys. No generation is ever rewound.
 */
export function apply<S extends Schema, K extends KeyField<S>>(
  arena: Arena<S, K>,
  patch: Patch<NoInfer<S>> | ArrayBufferLike | ArrayBufferView,
): Patch<S>;
export function apply(target: unknown, patch: unknown): unknown {
  checkNoOptions("apply", arguments[2], ["fields", "drop", "defaults", "ids", "keepOrder"]);
  return isWorld(target) ? applyToWorld(partsOf(target), patch) : applyToArena(storeOf(target), patch);
}
