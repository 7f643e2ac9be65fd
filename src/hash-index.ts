// A hash table in one typed array. V8's Map slows to O(n) when one key is deleted and added again and again, and
// throws under churn from 2^23 entries on. This one leaves nothing behind when it deletes, and is copied in bulk.
import { MAX_SLOTS, SLOT_MASK } from "../assembly/layout.js";
import { newArray } from "./errors.js";

/** Set when the first index is made, so a hash that was taken before that is of no use. */
let seed = 0;

/** Not known to whoever chooses the keys, so they cannot be made to collide. No result depends on it. */
function newSeed(): number {
  try {
    return crypto.getRandomValues(new Int32Array(1))[0] | 1;
  } catch {
    return Date.now() | 1;
  }
}

/** No two 32-bit words have one hash. */
export function hashWord(word: number, start: number = seed): number {
  let hash = Math.imul(word ^ start, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca77);
  return hash ^ (hash >>> 15);
}

export function hashHandle(handle: number, start: number = seed): number {
  return hashWord((handle / MAX_SLOTS) | 0, hashWord(handle & SLOT_MASK, start));
}

export function hashPair(first: number, second: number): number {
  return hashHandle(second, hashHandle(first));
}

export function hashText(text: string): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hashWord(text.length, hash);
}

/** From hashes to small integers. It holds no keys: the caller tells apart the entries that have one hash. */
export class HashIndex {
  /** Two words a bucket: the hash, and the value plus one. At least half of the buckets are empty. */
  #buckets: Int32Array = new Int32Array(2);
  size = 0;

  constructor() {
    seed ||= newSeed();
  }

  /** The next bucket with this hash, after the one that was found before; -1 if there is none. */
  find(hash: number, after: number = hash - 1): number {
    const buckets = this.#buckets;
    const mask = (buckets.length >> 1) - 1;
    for (let at = (after + 1) & mask; buckets[at * 2 + 1] !== 0; at = (at + 1) & mask) {
      if (buckets[at * 2] === hash) return at;
    }
    return -1;
  }

  valueAt(bucket: number): number {
    return this.#buckets[bucket * 2 + 1] - 1;
  }

  setAt(bucket: number, value: number): void {
    this.#buckets[bucket * 2 + 1] = value + 1;
  }

  /** Makes room for `size` entries in all. Nothing else here allocates, or fails. */
  reserve(size: number): void {
    if (size * 4 > this.#buckets.length) this.#resize(size);
  }

  /** With as many buckets as the source, a copy is made in bulk. */
  reserveForCopy(source: HashIndex): void {
    this.reserve(source.#buckets.length >> 2);
  }

  shrinkToFit(): void {
    if (this.size * 8 + 2 < this.#buckets.length) this.#resize(this.size);
  }

  #resize(size: number): void {
    const old = this.#buckets;
    let length = 2;
    while (length < size * 4) length *= 2;
    this.#buckets = newArray(Int32Array, length);
    this.#addAll(old);
  }

  #addAll(buckets: Int32Array): void {
    this.size = 0;
    for (let at = 0; at < buckets.length; at += 2)
      if (buckets[at + 1] !== 0) this.add(buckets[at], buckets[at + 1] - 1);
  }

  /** Needs room. */
  add(hash: number, value: number): void {
    const buckets = this.#buckets;
    const mask = (buckets.length >> 1) - 1;
    let at = hash & mask;
    while (buckets[at * 2 + 1] !== 0) at = (at + 1) & mask;
    buckets[at * 2] = hash;
    buckets[at * 2 + 1] = value + 1;
    this.size++;
  }

  deleteAt(bucket: number): void {
    const buckets = this.#buckets;
    const mask = (buckets.length >> 1) - 1;
    let gap = bucket;
    for (let at = (gap + 1) & mask; buckets[at * 2 + 1] !== 0; at = (at + 1) & mask) {
      // An entry moves back if a search for it would come to the gap first.
      if (((at - buckets[at * 2]) & mask) < ((at - gap) & mask)) continue;
      buckets[gap * 2] = buckets[at * 2];
      buckets[gap * 2 + 1] = buckets[at * 2 + 1];
      gap = at;
    }
    buckets[gap * 2 + 1] = 0;
    this.size--;
  }

  clear(): void {
    if (this.size > 0) this.#buckets.fill(0);
    this.size = 0;
  }

  /** Needs room for the source's entries. */
  copyFrom(source: HashIndex): void {
    if (source.#buckets.length === this.#buckets.length) {
      this.#buckets.set(source.#buckets);
      this.size = source.size;
    } else {
      this.clear();
      this.#addAll(source.#buckets);
    }
  }
}
