// The bits of an approximate function are the compiler's own, so the evaluator asks a kernel that does nothing else.
// That tests how a call is typed, spread and combined. ../approximate.test.ts tests how close it comes.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import type { Value } from "./arithmetic.js";
import { times } from "./dice.js";

/** How many arguments each takes. */
export const APPROXIMATE = {
  __proto__: null,
  ...{ sin: 1, tan: 1, asin: 1, acos: 1, atan: 1, tanh: 1, log2: 1, cbrt: 1, atan2: 2 },
};

const single = new Arena({ a: "f32", b: "f32", c: "f32", result: "f32" });
single.insert();
const kernels = {};

export function approximate(name: string, operands: Value[]): Value {
  const names = ["a", "b", "c"].slice(0, operands.length);
  kernels[name] ??= compile(single, {}, `result = ${name}(${names})`);
  const width = operands.find((operand) => operand.vector)?.items.length;
  const items = times(width ?? 1, (index) => {
    for (const [i, { items, vector }] of operands.entries()) single.columns[names[i]][0] = items[vector ? index : 0];
    kernels[name]();
    return single.columns.result[0];
  });
  return { type: "f32", items, vector: width !== undefined, whole: false, rounded: true, constant: false };
}
