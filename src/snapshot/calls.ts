// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { MAX_ID, MAX_SLOTS } from "../../assembly/layout.js";
import { type Arena, arenaOf, storeOf } from "../arena/arena.js";
import { keyFieldOf } from "../arena/capacity.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkInteger, checkNoOptions, checkOptions } from "../checks.js";
import { ArenaError, show } from "../errors.js";
import type { Bytes } from "../format/envelope.js";
import { defaultsOf } from "../schema/draft.js";
import type { GivenDefaults } from "../schema/given-types.js";
import { shapeOf } from "../schema/shape.js";
import type { Defaults, KeyField, Schema } from "../schema/types.js";
import { isWorld, partsOf } from "../world/parts.js";
import type { World, WorldParts } from "../world/world.js";
import { contentsOf } from "./contents.js";
import { checkDrop, loadArena, matchFields } from "./load.js";
import { saveArena } from "./save.js";
import { restoreWorld, saveWorld, type WorldRestoreOptions } from "./world.js";

/**
 * The arena or the world as bytes, in O(n). The same history gives the same bytes on every engine, whatever the capacity.
 * An `object` field without `encode` and `decode` is a `TypeError`, as is a `SecondaryMap` whose values are not JSON.
 */
export function snapshot(source: AnyArena | World): Bytes {
  checkNoOptions("snapshot", arguments[1]);
  return isWorld(source) ? saveWorld(partsOf(source)) : saveArena(storeOf(source));
}

/** `R` is the new key, and `S` the schema, which only `defaults` needs. `D` is as for `ArenaOptions`. */
export interface RestoreOptions<K extends string = never, S = unknown, R extends string = never, D = Defaults<S>> {
  /** Rows to reserve, if more than the saved size. */
  readonly capacity?: number | undefined;
  /** The key that the snapshot must have. It tells the compiler too. */
  readonly key?: K | undefined;
  /** Saved fields whose values may be discarded, if the schema lacks them or gives them another type. */
  readonly drop?: readonly string[] | undefined;
  /**
   * Renumbers the arena's handles, also where its own `"handle"` fields hold them.
   *
   * Dead handles in those fields are renumbered too.
   */
  readonly id?: number | undefined;
  /** In place of the saved one. */
  readonly maxSize?: number | undefined;
  /** The key from now on, in place of the saved one. Its values must be unique. */
  readonly rekey?: R | undefined;
  /** As for `new Arena`, and also for the fields that the snapshot lacks. */
  readonly defaults?: D | undefined;
}

const OPTIONS = ["drop", "capacity", "key", "id", "maxSize", "rekey", "defaults"] as const;

function restoreArena(
  schema: unknown,
  bytes: unknown,
  options: RestoreOptions<string, unknown, string> | undefined,
): Store {
  const shape = shapeOf(schema);
  const { drop = [], capacity = 0, key, id, maxSize, rekey, defaults } = checkOptions(options, OPTIONS);
  checkDrop(drop);
  if (id !== undefined) checkInteger("id", id, 1, MAX_ID);
  if (maxSize !== undefined) checkInteger("maxSize", maxSize, 0, MAX_SLOTS);
  const newKey = rekey === undefined ? rekey : keyFieldOf(shape, rekey);
  const checkedDefaults = defaultsOf(shape, defaults);
  const contents = contentsOf(bytes);
  const saved = matchFields(shape, contents, drop);
  const savedKey = [...saved.keys()].find(({ name }) => name === contents.key);
  if (key !== undefined && key !== savedKey?.name) {
    throw new ArenaError("SCHEMA_MISMATCH", `The snapshot does not have the key ${show(key)}`);
  }
  return loadArena(shape, contents, saved, {
    key: newKey ?? (savedKey && keyFieldOf(shape, savedKey.name)),
    defaults: checkedDefaults,
    ids: new Map([[contents.id, id ?? contents.id]]),
    capacity: checkInteger("capacity", capacity, 0, Infinity),
    maxSize: maxSize ?? contents.maxSize,
  });
}

/**
 * A new world like `pattern`, with what was saved, in O(n). Parts match by name, and a new one starts empty.
 * The arenas have the pattern's schemas, keys and defaults. Throws `BAD_SNAPSHOT` or `SCHEMA_MISMATCH`.
 */
export function restore<P extends WorldParts>(
  pattern: World<P>,
  bytes: ArrayBufferLike | ArrayBufferView,
  options?: WorldRestoreOptions<NoInfer<P>>,
): World<P>;
/**
 * The arena that was saved, in O(n): the same id, key, `maxSize`, rows and handles, past and future.
 * Fields match by name, and a new one gets its default. Throws `BAD_SNAPSHOT` or `SCHEMA_MISMATCH`.
 */
export function restore<
  const S extends Schema,
  const K extends KeyField<S> = never,
  const R extends KeyField<S> = never,
>(
  schema: S,
  bytes: ArrayBufferLike | ArrayBufferView,
  options?: RestoreOptions<K, NoInfer<S>, R, GivenDefaults<NoInfer<S>>>,
): Arena<S, [R] extends [never] ? K : R>;
export function restore(pattern: unknown, bytes: unknown, options?: object): unknown {
  if (ArrayBuffer.isView(pattern)) throw new TypeError("restore takes the schema first, and then the bytes");
  return isWorld(pattern)
    ? restoreWorld(partsOf(pattern), bytes, options)
    : arenaOf(restoreArena(pattern, bytes, options));
}
