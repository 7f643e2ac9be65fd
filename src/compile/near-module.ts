import { binary } from "../../build/near.js";
import { extension } from "../wasm/extension.js";

/** The exports of assembly/near/index.ts, which documents them. */
export interface NearCalls {
  setCells(grid: number, radius: number): void;
  prepare(grid: number, records: number, recordBytes: number, count: number): void;
  sort(grid: number, first: number, count: number, order: number, spare: number, mostBits: number): void;
  search(grid: number, lanes: number): number;
  gatherWords(to: number, step: number, column: number, stride: number, order: number, count: number): void;
  gather(to: number, step: number, column: number, stride: number, order: number, count: number): void;
  scatter(column: number, stride: number, from: number, order: number, count: number): void;
  spread(to: number, step: number, order: number, count: number): void;
}

export const nearCallsIn = /* @__PURE__ */ extension<NearCalls>(binary, "");
