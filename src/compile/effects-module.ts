import { binary } from "../../build/effects.js";
import { extension } from "../wasm/extension.js";

/** The exports of assembly/effects/index.ts, which documents them. */
export interface EffectCalls {
  fold(log: number): number;
  isDense(log: number): 0 | 1;
  list(log: number, places: number): number;
  apply(results: number, elements: number, count: number, combining: number, type: number): void;
}

export const effectCallsIn = /* @__PURE__ */ extension<EffectCalls>(binary, "");
