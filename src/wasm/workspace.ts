// Scratch memory that all arenas share, so that none carries its own. There is at most one workspace for each power of
// two. Each is held weakly, and a job takes the one of its own size, so small jobs do not keep a large one alive.
// A job does not even look at the others, because a WeakRef that is read in each frame keeps its target for good.
import { STATIC_BYTES } from "../../assembly/layout.js";
import { newSegment, type Segment } from "./segment.js";

const SMALLEST = 1 << 20;

/** The one at `i` has `SMALLEST * 2 ** i` bytes, or more if the engine has refused that size. */
const workspaces: (WeakRef<Segment> | undefined)[] = [];

/** Whether a job may stay in a workspace of `size`. The slack spares one whose need wavers from moving to and fro. */
export function suits(size: number, bytes: number): boolean {
  const need = STATIC_BYTES + bytes;
  return need <= size && size <= Math.max(need * 4, SMALLEST);
}

/** A larger workspace stands in for one that the engine refuses, since it may be out of memories and not of bytes. */
function newOrLarger(index: number): Segment {
  try {
    return newSegment(SMALLEST * 2 ** index);
  } catch (error) {
    for (const kept of workspaces.slice(index + 1)) {
      const larger = kept?.deref();
      if (larger) return larger;
    }
    throw error;
  }
}

/** A segment with `bytes` of scratch space from STATIC_BYTES on, whose contents are good until the next job. */
export function workspace(bytes: number): Segment {
  const index = 32 - Math.clz32((STATIC_BYTES + bytes - 1) / SMALLEST);
  let segment = workspaces[index]?.deref();
  if (!segment) {
    segment = newOrLarger(index);
    workspaces[index] = globalThis.WeakRef && new WeakRef(segment);
  }
  return segment;
}
