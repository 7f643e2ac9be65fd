import { binary } from "../../build/grid.js";
import { extension } from "../wasm/extension.js";

/** The exports of assembly/grid/index.ts, which documents them. */
export interface GridCalls {
  setCells(grid: number, radius: number): void;
  prepare(grid: number, records: number, recordBytes: number, count: number): void;
  sort(grid: number, first: number, count: number, order: number, spare: number, mostBits: number): void;
  search(grid: number, lanes: number): number;
  gatherWords(to: number, step: number, column: number, stride: number, order: number, count: number): void;
  gather(to: number, step: number, column: number, stride: number, order: number, count: number): void;
  scatter(column: number, stride: number, from: number, order: number, count: number): void;
  spread(to: number, step: number, order: number, count: number): void;
}

export const gridCallsIn = /* @__PURE__ */ extension<GridCalls>(binary, "");
