// hypot, imul and smoothstep, and the names of functions as names of other things.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { Dice, times } from "./oracle/dice.js";

const NAMES = ["a", "b", "c", "d", "e"];
const signed = (values) => values.flatMap((x) => [x, -x]);
const pairs = (values) => values.flatMap((a) => values.map((b) => [a, b]));

/** The function's result for each list of arguments, which it reads from fields of that type. */
function results(name, type, inputs) {
  const names = NAMES.slice(0, inputs[0].length);
  const arena = new Arena({ ...Object.fromEntries(names.map((field) => [field, type])), out: "f64" });
  arena.insertMany(inputs.length, Object.fromEntries(names.map((field, i) => [field, inputs.map((args) => args[i])])));
  compile(arena, {}, `out = ${name}(${names})`)();
  return [...arena.column("out")];
}

/** The value of an expression, as a vector of 2. */
function pairOf(expression) {
  const arena = new Arena({ v: vector("f32", 2), out: vector("f64", 2) });
  arena.insert({ v: [3, 5] });
  compile(arena, {}, `out = ${expression}`)();
  return [...arena.column("out")];
}

/** A finite float as an exact multiple of the least f64. */
function exactly(x) {
  const [bits] = new BigUint64Array(new Float64Array([Math.abs(x)]).buffer);
  const [exponent, fraction] = [bits >> 52n, bits & (2n ** 52n - 1n)];
  return exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
}

describe.each([
  { type: "f32", digits: 24n, least: -149, leastNormal: -126, most: 127, round: Math.fround },
  { type: "f64", digits: 53n, least: -1074, leastNormal: -1022, most: 1023, round: Number },
])("hypot in $type", ({ type, digits, least, leastNormal, most, round }) => {
  test.each([2, 3, 5])("of %d arguments is within its bound at any magnitude", (count) => {
    const dice = new Dice(count);
    const inputs = times(runs(2000, 10_000), () => {
      const size = 2 ** (leastNormal + 2 + dice.below(most - leastNormal - 3));
      const spread = dice.pick([1, 30, most]);
      const other = () => round((dice.fraction() * 2 - 1) * size * 2 ** -dice.below(spread));
      const args = times(count - 1, other);
      return args.toSpliced(dice.below(count), 0, round((size * (1 + dice.fraction())) / 3));
    });
    const [one, error] = [1n << digits, BigInt(count)];
    const wrong = results("hypot", type, inputs).filter((actual, row) => {
      const sum = inputs[row].reduce((total, x) => total + exactly(x) ** 2n, 0n);
      const square = (exactly(actual) * one) ** 2n;
      return square < sum * (one - error) ** 2n || square > sum * (one + error) ** 2n;
    });
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test("of 3 and 4 is 5 at every scale, from the subnormals to the greatest", () => {
    const scales = Array.from({ length: most - least - 1 }, (_, i) => 2 ** (least + i));
    const inputs = scales.map((scale) => [3 * scale, -4 * scale]);
    expect(results("hypot", type, inputs)).toEqual(scales.map((scale) => 5 * scale));
  });

  test("has Math's special cases", () => {
    const inputs = pairs([NaN, ...signed([0, 2 ** least, 1, 2 ** most, Infinity])]).filter(
      (args) => !args.every((x) => x && Number.isFinite(x)),
    );
    expect(results("Math.hypot", type, inputs)).toEqual(inputs.map(([a, b]) => Math.hypot(a, b)));
  });

  test("overflows where its result does", () => {
    expect(results("hypot", type, [times(2, () => 1.5 * 2 ** most)])).toEqual([Infinity]);
  });
});

test("hypot of ints neither wraps nor rounds to f32", () => {
  expect(results("hypot", "i32", [[3 * 400_000_001, -4 * 400_000_001]])[0]).toBeCloseTo(5 * 400_000_001, 5);
});

test.each(["i32", "u32", "f32", "f64"])("imul of %s is Math.imul", (type) => {
  const values = {
    i32: [0, 1, -1, 65_537, 2 ** 31 - 1, -(2 ** 31)],
    u32: [0, 3, 0x9e3779b1, 2 ** 32 - 1],
    f32: [NaN, ...signed([0, 2.5, 2 ** 31, 2 ** 24 - 1, Infinity])],
    f64: [NaN, ...signed([0, 2.5, 2 ** 32 + 3, 2 ** 53 - 1, Infinity])],
  }[type];
  expect(results("Math.imul", type, pairs(values))).toEqual(pairs(values).map(([a, b]) => Math.imul(a, b)));
});

test("imul of constants is an int, which an integer field takes", () => {
  const arena = new Arena({ n: "i32" });
  const handle = arena.insert({ n: 7 });
  compile(arena, {}, "n = imul(n, imul(0x9e3779b1, 0x85ebca6b))")();
  expect(arena.get(handle)?.n).toBe(Math.imul(7, Math.imul(0x9e3779b1, 0x85ebca6b)));
});

describe("smoothstep", () => {
  test.each([
    ["f32", Math.fround],
    ["f64", Number],
  ])("in %s is its formula, and stays from 0 to 1", (type, round) => {
    const dice = new Dice(1);
    const inputs = [
      ...times(runs(4000, 20_000), () => times(3, () => round(dice.fraction() * 20 - 10))),
      ...Array.from({ length: 20_000 }, (_, i) => [0, 1, 1 - i * 2 ** -24]),
    ];
    const formula = ([low, high, x]) => {
      const t = Math.min(Math.max(round(round(x - low) / round(high - low)), 0), 1);
      return round(round(t * t) * round(3 - 2 * t));
    };
    const actual = results("smoothstep", type, inputs);
    expect(actual).toEqual(inputs.map(formula));
    expect(actual.filter((y) => !(y >= 0 && y <= 1))).toEqual([]);
  });

  test("is 0 and 1 out to the infinities, and keeps a NaN", () => {
    const inputs = [-Infinity, 2, 3, 4, Infinity, NaN].map((x) => [2, 4, x]);
    expect(results("smoothstep", "f32", inputs)).toEqual([0, 0, 0.5, 1, 1, NaN]);
  });

  test("does not wrap between ints", () => {
    expect(results("smoothstep", "i32", [[-2e9, 2e9, 0]])).toEqual([0.5]);
  });
});

test.each([
  ["hypot(v, vec(4, 12))", [5, 13]],
  ["hypot(vec(3, 0), 4, 0)", [5, 4]],
  ["imul(v, 3)", [9, 15]],
  ["smoothstep(2, 4, v)", [0.5, 1]],
  ["smoothstep(0, vec(2, 4), 1)", [0.5, 0.15625]],
])("%s goes element by element", (expression, expected) => {
  expect(pairOf(expression)).toEqual(expected);
});

test.each([
  ["hypot(v)", "length(v)"],
  ["atan(v, v)", "atan2(y, x)"],
  ["imul(v)", "imul(a, b)"],
  ["smoothstep(v)", "smoothstep(low, high, x)"],
])("%s is told to write %s", (expression, advice) => {
  expect(() => pairOf(expression)).toThrow(advice);
});

test.each(["hypot", "imul", "tan", "asin", "acos", "atan", "tanh", "log2", "cbrt", "smoothstep"])(
  "a field, a parameter and a local may each be called %s",
  (name) => {
    const withField = new Arena({ [name]: "f32" });
    withField.insert({ [name]: 1 });
    compile(withField, {}, `${name} += 1`)();
    const arena = new Arena({ x: "f32" });
    arena.insert({ x: 1 });
    compile(arena, { [name]: "f32" }, `x += ${name}`)({ [name]: 2 });
    compile(arena, {}, `let ${name} = x; ${name}++; x = ${name}`)();
    expect([withField.column(name)[0], arena.column("x")[0]]).toEqual([2, 4]);
  },
);
