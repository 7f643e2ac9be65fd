// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { checkNoOptions } from "../checks.js";
import { type AnyHandle, type HandleOrRef, handleIn, type Iteration } from "../handle.js";
import { describe, giveLook, type Look } from "../showing.js";
import { type Companion, companions } from "./entries.js";
import { checkHost, checkLive, follow, type Host } from "./host.js";
import { MapEntries } from "./map-entries.js";

const LOOK: Look<SecondaryMap<unknown>> = {
  tag: "SecondaryMap",
  contents() {
    return [...this];
  },
  describe(...args) {
    return describe(`SecondaryMap(${this.size})`, this.size, this, args);
  },
};

function create([arena]: readonly Host[]): SecondaryMap<unknown> {
  return new SecondaryMap(arena);
}

/** A `Map` from an arena's handles to values. An entry goes with its entity. */
export class SecondaryMap<V, H extends AnyHandle = AnyHandle> implements ReadonlyMap<H, V> {
  readonly #entries: Map<H, V>;
  readonly #unfollow: () => void;
  readonly #companion: Companion;

  /** The arena keeps the map alive until `dispose`. */
  constructor(arena: Host<H>) {
    checkNoOptions("new SecondaryMap", arguments[1]);
    checkHost("The argument", arena);
    const entries = new MapEntries<H, V>();
    this.#entries = entries.map;
    this.#companion = { kind: "SecondaryMap", entries, arenas: [arena], followers: [entries], create };
    this.#unfollow = follow(arena, entries);
    companions.set(this, this.#companion);
    giveLook<SecondaryMap<unknown>>(this, LOOK);
  }

  get size(): number {
    return this.#entries.size;
  }

  has(entity: HandleOrRef<H>): boolean {
    return this.#entries.has(handleIn(entity));
  }

  get(entity: HandleOrRef<H>): V | undefined {
    return this.#entries.get(handleIn(entity));
  }

  /** Throws if the handle is not live. */
  set(entity: HandleOrRef<H>, value: V): this {
    const handle = handleIn(entity);
    checkLive(this.#companion.arenas[0], handle);
    this.#entries.set(handle, value);
    return this;
  }

  /** Removes the entry and leaves the entity. */
  delete(entity: HandleOrRef<H>): boolean {
    return this.#entries.delete(handleIn(entity));
  }

  clear(): void {
    this.#entries.clear();
  }

  keys(): Iteration<H> {
    return this.#entries.keys();
  }

  values(): Iteration<V> {
    return this.#entries.values();
  }

  /** In the order in which they were set, as in a `Map`. */
  entries(): Iteration<[H, V]> {
    return this.#entries.entries();
  }

  [Symbol.iterator](): Iteration<[H, V]> {
    return this.entries();
  }

  forEach(visit: (value: V, handle: H, map: this) => void, thisArg?: unknown): void {
    for (const [handle, value] of this.#entries) visit.call(thisArg, value, handle, this);
  }

  /** Empties the map and detaches it from the arena. From then on `set` throws. */
  dispose(): void {
    this.#unfollow();
    this.#companion.arenas = [];
    this.clear();
  }
}
