import { expect, test } from "vitest";
import { fitsF32, fitsI32, RESULTS, rangeOfConstant, union } from "../../../src/compile/narrow/ranges.js";

const SIZES = [0, 5e-324, 0.25, 0.1, 1, 3, 2 ** 24, 2 ** 24 + 1, 2 ** 31, 2 ** 53, 1e308, Infinity];
const DOUBLES = [Number.NaN, ...SIZES, ...SIZES.map((size) => -size)];
const INTS = [0, 1, 5, 31, 32, 255, 2 ** 31 - 1, -1, -7, -(2 ** 31)];

const ON_DOUBLES = {
  copy: (a) => a,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  remainder: (a, b) => a % b,
  negate: (a) => -a,
  ...Object.fromEntries(["abs", "sign", "min", "max", "floor", "ceil", "trunc", "round"].map((n) => [n, Math[n]])),
};
const ON_INTS = {
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  shiftRight: (a, b) => a >> b,
  shiftRightUnsigned: (a, b) => a >>> b,
  leadingZeros: Math.clz32,
};

function holds(range, x) {
  if (fitsI32(range) && !Object.is(x | 0, x)) return false;
  if (fitsF32(range) && !Object.is(Math.fround(x), x)) return false;
  if (Number.isNaN(x)) return range.mayBeNaN;
  if (Object.is(x, -0) && !range.mayBeMinusZero) return false;
  return x >= range.low && x <= range.high && (range.mayHaveFraction || Math.trunc(x) === x);
}

/** The range of each pair of the values, with all the values that it takes in. */
function rangesOf(values) {
  return values
    .flatMap((a, i) => values.slice(i).map((b) => union(rangeOfConstant(a), rangeOfConstant(b))))
    .map((range) => ({ range, members: values.filter((x) => holds(range, x)) }));
}

test.each([
  ...Object.entries(ON_DOUBLES).map((entry) => [...entry, DOUBLES]),
  ...Object.entries(ON_INTS).map((entry) => [...entry, INTS]),
])("the range of %s takes in all that it gives", (name, operate, values) => {
  const ranges = rangesOf(values);
  const missed = [];
  for (const [i, a] of ranges.entries()) {
    expect(a.members.length).toBeGreaterThan(0);
    for (const b of operate.length === 1 ? [a] : ranges.filter((_, j) => (i + j) % 7 === 0)) {
      const result = RESULTS[name](a.range, b.range);
      for (const x of a.members) for (const y of b.members) if (!holds(result, operate(x, y))) missed.push([x, y]);
    }
  }
  expect(missed.slice(0, 3)).toEqual([]);
});
