// The links themselves, in typed arrays. Each is a node in three rings, oldest first: of the links from its source,
// of those to its target, and of all.
import { newArray } from "../errors.js";
import { HashIndex, hashHandle, hashPair } from "../hash-index.js";
import type { Entries } from "./entries.js";

export const SOURCE = 0;
export const TARGET = 1;
const ALL = 2;
export type End = typeof SOURCE | typeof TARGET;

/** A node has the next and the previous node of each ring. */
const RING_WORDS = 6;

export class LinkTable implements Entries {
  /** The source and the target of each node. */
  #ends: Float64Array = new Float64Array(0);
  #rings: Int32Array = new Int32Array(0);
  /** The oldest node of each source, the oldest node of each target, and the node of each pair. */
  readonly #indexes = [new HashIndex(), new HashIndex(), new HashIndex()];
  #oldest = -1;
  /** Free nodes are chained through their first word. */
  #free = -1;
  #used = 0;

  get size(): number {
    return this.#indexes[ALL].size;
  }

  has(source: number, target: number): boolean {
    return this.#bucketOfPair(source, target) >= 0;
  }

  reserve(size: number): void {
    for (const index of this.#indexes) index.reserve(size);
    this.#reserveNodes(size);
  }

  reserveForCopy(source: LinkTable): void {
    for (let i = 0; i <= ALL; i++) this.#indexes[i].reserveForCopy(source.#indexes[i]);
    this.#reserveNodes(source.#used);
  }

  #reserveNodes(size: number): void {
    if (size * 2 <= this.#ends.length) return;
    const capacity = Math.max(size, this.#ends.length);
    const [ends, rings] = [newArray(Float64Array, capacity * 2), newArray(Int32Array, capacity * RING_WORDS)];
    ends.set(this.#ends);
    rings.set(this.#rings);
    this.#ends = ends;
    this.#rings = rings;
  }

  copyFrom(source: LinkTable): void {
    for (let i = 0; i <= ALL; i++) this.#indexes[i].copyFrom(source.#indexes[i]);
    this.#ends.set(source.#ends.subarray(0, source.#used * 2));
    this.#rings.set(source.#rings.subarray(0, source.#used * RING_WORDS));
    this.#oldest = source.#oldest;
    this.#free = source.#free;
    this.#used = source.#used;
  }

  blank(): LinkTable {
    return new LinkTable();
  }

  /** Needs room, and a pair that is not linked. */
  put(source: number, target: number): void {
    const node = this.#free >= 0 ? this.#free : this.#used++;
    if (this.#free >= 0) this.#free = this.#rings[node * RING_WORDS];
    this.#ends[node * 2 + SOURCE] = source;
    this.#ends[node * 2 + TARGET] = target;
    for (let end = SOURCE; end <= TARGET; end++) {
      const handle = this.#ends[node * 2 + end];
      const oldest = this.#oldestAt(end, handle);
      if (oldest < 0) this.#indexes[end].add(hashHandle(handle), node);
      this.#join(end, node, oldest);
    }
    this.#join(ALL, node, this.#oldest);
    if (this.#oldest < 0) this.#oldest = node;
    this.#indexes[ALL].add(hashPair(source, target), node);
  }

  delete(source: number, target: number): boolean {
    const bucket = this.#bucketOfPair(source, target);
    if (bucket < 0) return false;
    const node = this.#indexes[ALL].valueAt(bucket);
    this.#indexes[ALL].deleteAt(bucket);
    for (let end = SOURCE; end <= TARGET; end++) {
      const index = this.#indexes[end];
      const head = this.#bucketOfEnd(end, this.#ends[node * 2 + end]);
      const next = this.#leave(end, node);
      if (next < 0) index.deleteAt(head);
      else if (index.valueAt(head) === node) index.setAt(head, next);
    }
    const next = this.#leave(ALL, node);
    if (this.#oldest === node) this.#oldest = next;
    this.#rings[node * RING_WORDS] = this.#free;
    this.#free = node;
    return true;
  }

  /** Deletes the links that have `handle` at that end. */
  deleteAt(end: End, handle: number): void {
    for (let node = this.#oldestAt(end, handle); node >= 0; node = this.#oldestAt(end, handle)) {
      this.delete(this.#ends[node * 2 + SOURCE], this.#ends[node * 2 + TARGET]);
    }
  }

  /** Keeps the room. */
  clear(): void {
    for (const index of this.#indexes) index.clear();
    this.#oldest = -1;
    this.#free = -1;
    this.#used = 0;
  }

  /** Clears, and gives the memory back. */
  release(): void {
    this.clear();
    for (const index of this.#indexes) index.shrinkToFit();
    this.#ends = new Float64Array(0);
    this.#rings = new Int32Array(0);
  }

  /** The other ends of the links that have `handle` at that end, oldest first. */
  opposites(end: End, handle: number): number[] {
    const others: number[] = [];
    const oldest = this.#oldestAt(end, handle);
    if (oldest < 0) return others;
    let node = oldest;
    do {
      others.push(this.#ends[node * 2 + 1 - end]);
      node = this.#rings[node * RING_WORDS + end * 2];
    } while (node !== oldest);
    return others;
  }

  values(): unknown[] {
    return [];
  }

  keys(): Float64Array {
    const pairs = newArray(Float64Array, this.size * 2);
    for (let at = 0, node = this.#oldest; at < pairs.length; node = this.#rings[node * RING_WORDS + ALL * 2]) {
      pairs[at++] = this.#ends[node * 2 + SOURCE];
      pairs[at++] = this.#ends[node * 2 + TARGET];
    }
    return pairs;
  }

  #bucketOfPair(source: number, target: number): number {
    if (typeof source !== "number" || typeof target !== "number") return -1;
    const index = this.#indexes[ALL];
    const hash = hashPair(source, target);
    for (let bucket = index.find(hash); bucket >= 0; bucket = index.find(hash, bucket)) {
      const node = index.valueAt(bucket);
      if (this.#ends[node * 2 + SOURCE] === source && this.#ends[node * 2 + TARGET] === target) return bucket;
    }
    return -1;
  }

  #bucketOfEnd(end: number, handle: number): number {
    if (typeof handle !== "number") return -1;
    const index = this.#indexes[end];
    const hash = hashHandle(handle);
    let bucket = index.find(hash);
    while (bucket >= 0 && this.#ends[index.valueAt(bucket) * 2 + end] !== handle) bucket = index.find(hash, bucket);
    return bucket;
  }

  #oldestAt(end: number, handle: number): number {
    const bucket = this.#bucketOfEnd(end, handle);
    return bucket < 0 ? -1 : this.#indexes[end].valueAt(bucket);
  }

  /** Makes the node the newest of the ring that starts with `oldest`, or a ring of its own. */
  #join(ring: number, node: number, oldest: number): void {
    const next = oldest < 0 ? node : oldest;
    this.#connect(ring, oldest < 0 ? node : this.#rings[oldest * RING_WORDS + ring * 2 + 1], node);
    this.#connect(ring, node, next);
  }

  /** Returns the node that followed, or -1 if it was alone. */
  #leave(ring: number, node: number): number {
    const next = this.#rings[node * RING_WORDS + ring * 2];
    this.#connect(ring, this.#rings[node * RING_WORDS + ring * 2 + 1], next);
    return next === node ? -1 : next;
  }

  #connect(ring: number, first: number, second: number): void {
    this.#rings[first * RING_WORDS + ring * 2] = second;
    this.#rings[second * RING_WORDS + ring * 2 + 1] = first;
  }
}
