// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { checkNoOptions } from "../checks.js";
import { ARENA_PATCH, type Bytes, seal } from "../format/envelope.js";
import type { Handle } from "../handle.js";
import type { FlatName } from "../schema/flat-types.js";
import type { Schema } from "../schema/types.js";
import { giveLook, type Look, original } from "../showing.js";
import { sectionsOf, versionFor } from "./bytes.js";
import { type Changes, isEmpty, plainCopy } from "./changes.js";

/** What turns one state of an arena into another. It never changes, and can be applied any number of times. */
export interface Patch<S extends Schema> {
  /** In the row order that they get. */
  readonly added: readonly Handle<S>[];
  /** In the row order that they had. */
  readonly removed: readonly Handle<S>[];
  /** Whether nothing differs, not even the order. It may still carry handles that died between the two states. */
  readonly empty: boolean;
  /** A new array of the entities that both states have and that differ, in that field or in any. */
  changed(field?: FlatName<S>): Handle<S>[];
  /** Versioned and checksummed, for `apply`. An `object` field without `encode` and `decode` is a `TypeError`. */
  toBytes(): Bytes;
}

const LOOK: Look<ArenaPatch> = {
  tag: "Patch",
  contents() {
    return plainCopy(changesOf(this));
  },
  describe(_, options, inspect) {
    return `Patch ${inspect({ added: this.added, removed: this.removed, changed: this.changed() }, options)}`;
  },
};

/** What a patch of this copy of the package holds. */
export let changesOf: (patch: ArenaPatch) => Changes;

export class ArenaPatch implements Patch<Schema> {
  readonly #changes: Changes;
  #added: Handle<Schema>[] | undefined;
  #removed: Handle<Schema>[] | undefined;

  static {
    changesOf = (patch) => original(patch).#changes;
  }

  constructor(changes: Changes) {
    this.#changes = changes;
    giveLook<ArenaPatch>(this, LOOK);
  }

  get added(): Handle<Schema>[] {
    const patch = original(this);
    patch.#added ??= Array.from(changesOf(this).added.handles) as Handle<Schema>[];
    return patch.#added;
  }

  get removed(): Handle<Schema>[] {
    const patch = original(this);
    patch.#removed ??= Array.from(changesOf(this).removed) as Handle<Schema>[];
    return patch.#removed;
  }

  get empty(): boolean {
    return isEmpty(changesOf(this));
  }

  changed(name?: string): Handle<Schema>[] {
    checkNoOptions("changed", arguments[1]);
    const { shape, changed } = changesOf(this);
    const wanted = name === undefined ? shape.fields : shape.withMembers(name);
    const lists = changed.filter(({ field }) => wanted.includes(field)).map(({ handles }) => Array.from(handles));
    return (lists.length === 1 ? lists[0] : [...new Set(lists.flat())]) as Handle<Schema>[];
  }

  toBytes(): Bytes {
    checkNoOptions("toBytes", arguments[0]);
    const changes = changesOf(this);
    const version = versionFor([changes]);
    return seal(ARENA_PATCH, version, sectionsOf(changes, version));
  }
}
