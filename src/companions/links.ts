import type { AnyHandle } from "../handle.js";
import { checkHost, checkLive, follow, type Host } from "./host.js";

type Ends<A, B> = Map<A, Set<B>>;

function attach<A, B>(ends: Ends<A, B>, a: A, b: B): void {
  ends.set(a, (ends.get(a) ?? new Set<B>()).add(b));
}

function detach<A, B>(ends: Ends<A, B>, a: A, b: B): void {
  const others = ends.get(a);
  others?.delete(b);
  if (others?.size === 0) ends.delete(a);
}

/** Directed many-to-many links, within one arena or between two. A link goes with either end. */
export class Links<From extends AnyHandle = AnyHandle, To extends AnyHandle = AnyHandle> {
  readonly #targets: Ends<From, To> = new Map();
  readonly #sources: Ends<To, From> = new Map();
  readonly #unfollow: (() => void)[];
  #arenas: Host[];
  #size = 0;

  /** The arenas keep the links alive until `dispose`. Removing an entity costs the number of its own links. */
  constructor(from: Host<From>, to: Host<To>) {
    checkHost("The first argument", from);
    checkHost("The second argument", to);
    this.#arenas = [from, to];
    this.#unfollow = [
      follow(from, (source) => {
        for (const target of this.#targets.get(source) ?? []) this.unlink(source, target);
      }),
      follow(to, (target) => {
        for (const source of this.#sources.get(target) ?? []) this.unlink(source, target);
      }),
    ];
  }

  get size(): number {
    return this.#size;
  }

  /** O(1). False if the two were linked already. Throws if either handle is not live. */
  link(source: From, target: To): boolean {
    checkLive(this.#arenas[0], source);
    checkLive(this.#arenas[1], target);
    if (this.has(source, target)) return false;
    attach(this.#targets, source, target);
    attach(this.#sources, target, source);
    this.#size++;
    return true;
  }

  /** O(1). False if the two were not linked. */
  unlink(source: From, target: To): boolean {
    if (!this.has(source, target)) return false;
    detach(this.#targets, source, target);
    detach(this.#sources, target, source);
    this.#size--;
    return true;
  }

  has(source: From, target: To): boolean {
    return this.#targets.get(source)?.has(target) ?? false;
  }

  /** A new array of what `source` links to, oldest link first. */
  targets(source: From): To[] {
    return [...(this.#targets.get(source) ?? [])];
  }

  /** A new array of what links to `target`, oldest link first. */
  sources(target: To): From[] {
    return [...(this.#sources.get(target) ?? [])];
  }

  /** Drops every link and detaches from the arenas. From then on `link` throws. */
  dispose(): void {
    for (const unfollow of this.#unfollow) unfollow();
    this.#arenas = [];
    this.#targets.clear();
    this.#sources.clear();
    this.#size = 0;
  }
}
