import { binary } from "../../build/grid.js";
import { compileBytes, instantiate } from "../wasm/engine.js";
import type { Segment } from "../wasm/segment.js";

/** The exports of assembly/grid/index.ts, which documents them. */
export interface GridCalls {
  setCells(grid: number, radius: number): void;
  prepare(grid: number, records: number, recordBytes: number, count: number): void;
  sort(grid: number, first: number, count: number, order: number, spare: number, mostBits: number): void;
  search(grid: number, lanes: number): number;
  gather(to: number, step: number, column: number, stride: number, order: number, count: number): void;
  scatter(column: number, stride: number, from: number, order: number, count: number): void;
  spread(to: number, step: number, order: number, count: number): void;
}

let gridModule: WebAssembly.Module | undefined;
const instances = new WeakMap<Segment, GridCalls>();

export function gridCallsIn(segment: Segment): GridCalls {
  let calls = instances.get(segment);
  if (!calls) {
    gridModule ??= compileBytes(binary(), "");
    calls = instantiate(gridModule, segment.memory) as GridCalls;
    instances.set(segment, calls);
  }
  return calls;
}
