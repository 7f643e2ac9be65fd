// Carves blocks from shared segments, because engines allow few memories. docs/architecture.md has the reasons in full.
// The garbage collector frees a segment with its last arena and column. So that one survivor does not waste the rest, a
// block is wiped and reused once its arena has moved or been collected.

import { STATIC_BYTES } from "../../assembly/layout.js";
import { Holes } from "./holes.js";
import { newSegment, type Segment } from "./segment.js";

const FIRST_SEGMENT = 1 << 20;
const LARGEST_SEGMENT = 32 << 20;
const RECENT_POOLS = 4;

/** Zeroed memory for one arena, until it relocates or is collected. */
export interface Block {
  readonly segment: Segment;
  readonly start: number;
  readonly bytes: number;
  /** The user has had a view of it and may still write through that, so it is never reused. */
  exposed: boolean;
  released: boolean;
  /** Undefined for a block with a segment to itself. */
  readonly pool: Pool | undefined;
}

/**
 * The newest pools, newest first. Holding a few lets their finalizers run, so that their blocks are reused. Otherwise
 * they would die with their arenas, and the next arenas would pay for fresh pages.
 */
let recent: Pool[] = [];
let nextSegmentBytes = FIRST_SEGMENT;

// Older pools that have holes. Only finalizers add to it: they never run during synchronous code, so a pool listed
// at any other time could not be collected before that code ends, however many it made and dropped.
// A WeakRef would not help, since it keeps its target until the task ends.
const reusable = /* @__PURE__ */ new Set<Pool>();
/** Pools that finalizers have emptied. Until the next collection takes them, they beat touching fresh pages. */
const emptied: WeakRef<Pool>[] = [];

/** The blocks of one shared segment. */
class Pool {
  readonly holes = new Holes();
  liveBlocks = 0;
  readonly #segment: Segment;
  #unused = STATIC_BYTES;
  /** The unused bytes before this address have been lent, so they may not be zero. */
  #lent = 0;
  // Each pool has its own, since a registry keeps what it will report, and that must not keep the segment.
  readonly #registry = globalThis.FinalizationRegistry && new FinalizationRegistry(onCollected);

  constructor(bytes: number) {
    this.#segment = newSegment(bytes);
  }

  take(bytes: number, owner: object): Block | undefined {
    const segment = this.#segment;
    let start = this.holes.take(bytes);
    if (start === undefined) {
      if (this.#unused + bytes > segment.buffer.byteLength) return undefined;
      start = this.#unused;
      this.#unused += bytes;
      if (start < this.#lent) segment.core.wipe(start, Math.min(bytes, this.#lent - start));
    } else segment.core.wipe(start, bytes);
    const block: Block = { segment, start, bytes, exposed: false, released: false, pool: this };
    this.liveBlocks++;
    this.#registry?.register(owner, block);
    return block;
  }

  lend(bytes: number): number | undefined {
    const end = this.#unused + Math.ceil(bytes / 64) * 64;
    if (end > this.#segment.buffer.byteLength) return undefined;
    this.#lent = Math.max(this.#lent, end);
    return this.#unused;
  }
}

/** The address of free bytes in the block's own segment, if it has so many. They are good until a block is next allocated. */
export function borrowBeside({ pool }: Block, bytes: number): number | undefined {
  return pool?.lend(bytes);
}

/** Also runs for a block that a relocation has released, which is when its pool can be listed. */
function onCollected(block: Block): void {
  const { pool } = block;
  releaseBlock(block);
  if (!pool || pool.holes.empty) return;
  if (pool.liveBlocks > 0) reusable.add(pool);
  else emptied.push(new WeakRef(pool));
}

function reuse(bytes: number, owner: object): Block | undefined {
  for (const pool of reusable) {
    const block = pool.take(bytes, owner);
    if (block) return block;
    if (pool.holes.empty) reusable.delete(pool);
  }
  for (let last = emptied.pop(); last; last = emptied.pop()) {
    const pool = last.deref();
    const block = pool?.take(bytes, owner);
    if (!pool || !block) continue;
    reusable.add(pool);
    return block;
  }
  return undefined;
}

/** A block of `bytes`, a multiple of 128, that is released when `owner` is collected. */
export function allocateBlock(bytes: number, owner: object): Block {
  if (bytes > LARGEST_SEGMENT / 2) {
    return {
      segment: newSegment(STATIC_BYTES + bytes),
      start: STATIC_BYTES,
      bytes,
      exposed: false,
      released: false,
      pool: undefined,
    };
  }
  const block = reuse(bytes, owner) ?? recent[0]?.take(bytes, owner);
  if (block) return block;

  while (nextSegmentBytes < STATIC_BYTES + bytes) nextSegmentBytes *= 2;
  recent = [new Pool(nextSegmentBytes), ...recent.slice(0, RECENT_POOLS - 1)];
  nextSegmentBytes = Math.min(nextSegmentBytes * 2, LARGEST_SEGMENT);
  return recent[0].take(bytes, owner) as Block;
}

export function releaseBlock(block: Block): void {
  const { pool } = block;
  if (!pool || block.released) return;
  block.released = true;
  if (!block.exposed) pool.holes.add(block.start, block.start + block.bytes);
  if (--pool.liveBlocks > 0) return;
  // With nothing left that refers to it, the collector gives the whole segment back.
  reusable.delete(pool);
  recent = recent.filter((other) => other !== pool);
}
