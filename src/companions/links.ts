// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter

import type { Follower } from "../arena/store.js";
import { checkNoOptions } from "../checks.js";
import { type AnyHandle, type HandleOrRef, handleIn, type Iteration } from "../handle.js";
import { describe, giveLook, type Look } from "../showing.js";
import { type Companion, companions } from "./entries.js";
import { checkHost, checkLive, follow, type Host } from "./host.js";
import { type End, LinkTable, SOURCE, TARGET } from "./link-table.js";

const LOOK: Look<Links> = {
  tag: "Links",
  contents() {
    return [...this];
  },
  describe(...args) {
    const sources = new Set(Array.from(this, ([source]) => source));
    const entries = Array.from(sources, (source) => [source, this.targets(source)] as const);
    return describe(`Links(${this.size})`, sources.size, entries, args);
  },
};

function followerOf(table: LinkTable, end: End): Follower {
  return {
    get size() {
      return table.size;
    },
    forget: (handle) => table.deleteAt(end, handle),
    clear: () => table.clear(),
  };
}

function create([from, to]: readonly Host[]): Links {
  return new Links(from, to);
}

/** Directed many-to-many links, within one arena or between two. A link goes with either end. */
export class Links<From extends AnyHandle = AnyHandle, To extends AnyHandle = AnyHandle> {
  readonly #table = new LinkTable();
  readonly #unfollow: (() => void)[];
  readonly #companion: Companion;

  /** The arenas keep the links alive until `dispose`. Removing an entity costs the number of its own links. */
  constructor(from: Host<From>, to: Host<To>) {
    checkNoOptions("new Links", arguments[2]);
    checkHost("The first argument", from);
    checkHost("The second argument", to);
    const followers = [followerOf(this.#table, SOURCE), followerOf(this.#table, TARGET)];
    this.#companion = { kind: "Links", entries: this.#table, arenas: [from, to], followers, create };
    this.#unfollow = [follow(from, followers[SOURCE]), follow(to, followers[TARGET])];
    companions.set(this, this.#companion);
    giveLook<Links>(this, LOOK);
  }

  get size(): number {
    return this.#table.size;
  }

  /** O(1). False if the two were linked already. Throws if either handle is not live. */
  link(from: HandleOrRef<From>, to: HandleOrRef<To>): boolean {
    const source = handleIn(from);
    const target = handleIn(to);
    checkLive(this.#companion.arenas[0], source);
    checkLive(this.#companion.arenas[1], target);
    if (this.has(source, target)) return false;
    this.#table.reserve(this.size + 1);
    this.#table.put(source, target);
    return true;
  }

  /** O(1). False if the two were not linked. */
  unlink(source: HandleOrRef<From>, target: HandleOrRef<To>): boolean {
    return this.#table.delete(handleIn(source), handleIn(target));
  }

  has(source: HandleOrRef<From>, target: HandleOrRef<To>): boolean {
    return this.#table.has(handleIn(source), handleIn(target));
  }

  /** A new array of what `source` links to, oldest link first. */
  targets(source: HandleOrRef<From>): To[] {
    return this.#table.opposites(SOURCE, handleIn(source)) as To[];
  }

  /** A new array of what links to `target`, oldest link first. */
  sources(target: HandleOrRef<To>): From[] {
    return this.#table.opposites(TARGET, handleIn(target)) as From[];
  }

  /** Each link that is there now and still is at its turn, oldest first. Starting costs a copy of them all. */
  [Symbol.iterator](): Iteration<[From, To]> {
    return this.#surviving(this.#table.keys()) as Iteration<[From, To]>;
  }

  *#surviving(pairs: Float64Array): Generator<[number, number], undefined> {
    for (let at = 0; at < pairs.length; at += 2) {
      if (this.#table.has(pairs[at], pairs[at + 1])) yield [pairs[at], pairs[at + 1]];
    }
  }

  /** Drops every link. */
  clear(): void {
    this.#table.release();
  }

  /** Drops every link and detaches from the arenas. From then on `link` throws. */
  dispose(): void {
    for (const unfollow of this.#unfollow) unfollow();
    this.#companion.arenas = [];
    this.clear();
  }
}
