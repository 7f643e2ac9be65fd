import { STATIC_BYTES } from "../../assembly/layout.js";
import { newSegment, type Segment } from "./segment.js";

let last: WeakRef<Segment> | undefined;

/**
 * A segment with `bytes` of scratch space from STATIC_BYTES on, good until the next call. All arenas share it,
 * so none carries scratch of its own, and it is held weakly, so one large sort does not cost memory for good.
 */
export function workspace(bytes: number): Segment {
  const kept = last?.deref();
  if (kept && kept.buffer.byteLength >= STATIC_BYTES + bytes) return kept;
  // Half as much again, so that sorting a growing arena seldom needs a new one.
  const segment = newSegment(STATIC_BYTES + Math.ceil(bytes * 1.5));
  last = globalThis.WeakRef && new WeakRef(segment);
  return segment;
}
