// The approximate functions against Math: their error bounds, and the special cases exactly.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { Dice, times } from "./oracle/dice.js";

const SAMPLES = runs(4000, 100_000);
const F32_MAX = 3.4028234663852886e38;
const F32_LEAST = 2 ** -149;
/** The bound of these is relative also for results below 1. */
const RELATIVE = ["tan", "asin", "acos", "atan", "tanh", "log2", "cbrt"];
const boundOf = (name) => (name === "pow" ? 2e-5 : 2e-6);

const callOf = (name) => `${name}(${Math[name].length === 2 ? "a, b" : "a"})`;
const signed = (values) => values.flatMap((x) => [x, -x]);
const pairs = (as, bs) => as.flatMap((a) => bs.map((b) => [a, b]));

/** The expression's result for each `[a, b]`, beside those inputs as their fields hold them. */
function run(expression, inputs, type = "f32") {
  const arena = new Arena({ a: type, b: type, out: "f64" });
  arena.insertMany(inputs.length, { a: inputs.map(([a]) => a), b: inputs.map(([, b = 0]) => b) });
  compile(arena, {}, `out = ${expression}`)();
  const { a, b, out } = arena.columns;
  return inputs.map((_, row) => ({ a: a[row], b: b[row], actual: out[row] }));
}

function isWithin(name, actual, exact) {
  const bound = boundOf(name);
  if (!Number.isFinite(exact)) return Object.is(actual, exact);
  // A result within the bound of overflowing may do so, and one beyond that must.
  if (Math.abs(actual) === Infinity) return exact * Math.sign(actual) * (1 + bound) >= F32_MAX;
  return Math.abs(actual - exact) <= bound * Math.max(RELATIVE.includes(name) ? 0 : 1, Math.abs(exact));
}

function expectWithinBound(name, inputs, expression = callOf(name)) {
  const results = run(expression, inputs).map((row) => ({ ...row, exact: Math[name](row.a, row.b) }));
  expect(results.filter(({ actual, exact }) => !isWithin(name, actual, exact)).slice(0, 5)).toEqual([]);
}

function expectExact(name, inputs) {
  const results = run(callOf(name), inputs).map((row) => ({ ...row, exact: Math.fround(Math[name](row.a, row.b)) }));
  expect(results.filter(({ actual, exact }) => !Object.is(actual, exact))).toEqual([]);
}

const between = (dice, low, high) => low + dice.fraction() * (high - low);
const anyMagnitude = (dice) => 2 ** between(dice, -149, 128);
const anyFloat = (dice) => anyMagnitude(dice) * dice.pick([1, -1]);
const nearOne = (dice) => 1 + between(dice, -1, 1) * 2 ** -dice.below(24);

function samples(make) {
  const dice = new Dice(1);
  return times(SAMPLES, () => make(dice));
}

/** A base with an exponent that takes it anywhere in the range of f32, and a little past. */
function spanning(dice, base) {
  return [base, between(dice, -155, 132) / Math.log2(Math.abs(Math.fround(base)))];
}

const ANGLES = {
  "within a turn": (dice) => [between(dice, -7, 7)],
  "up to 10,000": (dice) => [between(dice, -1e4, 1e4)],
  "at multiples of a right angle": (dice) => [((dice.below(12_733) - 6366) * Math.PI) / 2],
  "near zero": (dice) => [between(dice, -1, 1) * 2 ** -dice.below(150)],
};

const SINES = {
  "from -1 to 1": (dice) => [between(dice, -1, 1)],
  "on both sides of ±1": (dice) => [nearOne(dice) * dice.pick([1, -1])],
  "at any magnitude": (dice) => [anyFloat(dice)],
};

const REALS = {
  "up to ±10": (dice) => [between(dice, -10, 10)],
  "near ±1": SINES["on both sides of ±1"],
  "at any magnitude": (dice) => [anyFloat(dice)],
};

const DOMAINS = {
  sin: ANGLES,
  cos: ANGLES,
  tan: ANGLES,
  asin: SINES,
  acos: SINES,
  atan: REALS,
  tanh: REALS,
  log2: REALS,
  cbrt: REALS,
  atan2: {
    "round the origin": (dice) => [between(dice, -10, 10), between(dice, -10, 10)],
    "at any magnitudes": (dice) => [anyFloat(dice), anyFloat(dice)],
    "at like magnitudes": (dice) => times(2, () => between(dice, -1, 1) * F32_MAX),
    "among subnormals": (dice) => times(2, () => (dice.below(2001) - 1000) * F32_LEAST),
  },
  exp: {
    "from underflow to overflow": (dice) => [between(dice, -110, 92)],
    "at the edge of overflow": (dice) => [between(dice, 88, 89)],
    "at any magnitude": (dice) => [anyFloat(dice)],
  },
  log: {
    "at any magnitude": (dice) => [anyFloat(dice)],
    "near 1": (dice) => [nearOne(dice)],
    "up to 10": (dice) => [between(dice, 0, 10)],
  },
  pow: {
    "for everyday values": (dice) => [between(dice, 0, 100), between(dice, -8, 8)],
    "for results of any size": (dice) => spanning(dice, anyMagnitude(dice)),
    "for small bases and results of any size": (dice) => spanning(dice, between(dice, 0.25, 4)),
    "for bases near 1": (dice) => spanning(dice, nearOne(dice)),
    "for negative bases": (dice) => [between(dice, -10, 0), dice.below(81) - 40],
    "at any magnitudes": (dice) => [anyFloat(dice), anyFloat(dice)],
  },
};

const EDGES = [NaN, ...signed([0, F32_LEAST, 0.5, 1, 1.5, 2, 3, 2 ** 23 + 1, 2 ** 24 - 1, 2 ** 31, F32_MAX, Infinity])];
const SINGULAR = [NaN, ...signed([0, Infinity])];
const singly = (values) => values.map((x) => [x]);

describe.each(Object.keys(DOMAINS))("%s", (name) => {
  test.each(Object.keys(DOMAINS[name]))("is within its bound %s", (domain) => {
    expectWithinBound(name, samples(DOMAINS[name][domain]));
  });

  test("rounds an f64 argument to f32, and gives an f32", () => {
    const inputs = samples(Object.values(DOMAINS[name])[0]).slice(0, 1000);
    const results = (type) => run(callOf(name), inputs, type).map(({ actual }) => actual);
    expect(results("f64")).toEqual(results("f32").map(Math.fround));
  });

  test("gives a vector's elements what it gives scalars", () => {
    const inputs = pairs(EDGES, EDGES).slice(0, 600);
    const arena = new Arena({ a: vector("f32", 3), b: vector("f32", 3) });
    arena.insertMany(200, { a: inputs.map(([a]) => a), b: inputs.map(([, b]) => b) });
    compile(arena, {}, `a = ${callOf(name)}`)();
    expect([...arena.column("a")]).toEqual(run(callOf(name), inputs).map(({ actual }) => actual));
  });
});

describe("special cases", () => {
  test.each(["sin", "cos", "exp", "log", ...RELATIVE])("%s has those of Math for zeros, infinities and NaN", (name) => {
    expectExact(name, singly(SINGULAR));
  });

  test.each(["sin", "cos"])("%s of a finite number is never outside ±1", (name) => {
    const inputs = [...samples((dice) => [anyFloat(dice)]), ...samples(ANGLES["at multiples of a right angle"])];
    const results = run(callOf(name), [...inputs, [F32_MAX], [-F32_MAX]]);
    expect(results.filter(({ actual }) => !(Math.abs(actual) <= 1)).slice(0, 5)).toEqual([]);
  });

  test("tan of a finite number is finite", () => {
    const results = run("tan(a)", [...samples((dice) => [anyFloat(dice)]), [F32_MAX], [-F32_MAX]]);
    expect(results.filter(({ actual }) => !Number.isFinite(actual)).slice(0, 5)).toEqual([]);
  });

  test.each(["asin", "acos"])("%s is exact at ±1, and NaN beyond", (name) => {
    expectExact(name, singly(signed([1, 1 + 2 ** -23, 2, F32_MAX])));
  });

  test.each([
    ["asin", -Math.PI / 2, Math.PI / 2],
    ["acos", 0, Math.PI],
    ["atan", -Math.PI / 2, Math.PI / 2],
    ["tanh", -1, 1],
  ])("%s never leaves its range", (name, low, high) => {
    const results = run(callOf(name), Object.values(DOMAINS[name]).flatMap(samples));
    const outside = results.filter(({ actual }) => actual < Math.fround(low) || actual > Math.fround(high));
    expect(outside.slice(0, 5)).toEqual([]);
  });

  test("log2 of every power of two is exact", () => {
    const exponents = Array.from({ length: 277 }, (_, i) => i - 149);
    expect(run("log2(a)", singly(exponents.map((n) => 2 ** n))).map(({ actual }) => actual)).toEqual(exponents);
  });

  test("floor(log2(n)) is the highest bit of n on both sides of each power of two up to 2^20", () => {
    const edges = Array.from({ length: 20 }, (_, bit) => [2 ** bit, 2 ** (bit + 1) - 1]).flat();
    const bits = run("floor(log2(a))", singly(edges)).map(({ actual }) => actual);
    expect(bits).toEqual(edges.map((n) => 31 - Math.clz32(n)));
  });

  test("cbrt of every cube that an f32 holds is exact", () => {
    const scales = Array.from({ length: 84 }, (_, i) => 2 ** (i - 49));
    const roots = signed(scales.flatMap((scale) => Array.from({ length: 256 }, (_, n) => n * scale)));
    expect(run("cbrt(a)", singly(roots.map((x) => x * x * x))).map(({ actual }) => actual)).toEqual(roots);
  });

  test.each(RELATIVE)("%s gives a constant the bits that it gives a field", (name) => {
    expect(run(`Math.${name}(0.7)`, [[0.7]])).toEqual(run(callOf(name), [[0.7]]));
  });

  test("log is 0 at 1, and NaN below 0", () => expectExact("log", singly([1, -1, -F32_LEAST, -F32_MAX])));

  test("exp overflows to Infinity and underflows to 0", () =>
    expectExact("exp", singly(signed([200, 2 ** 31, F32_MAX]))));

  test("atan2 has those of Math where either side is a zero, an infinity or NaN", () => {
    const inputs = [...pairs(SINGULAR, EDGES), ...pairs(EDGES, SINGULAR)];
    expectWithinBound("atan2", inputs);
    expectExact(
      "atan2",
      inputs.filter(([y, x]) => !Math.atan2(y, x)),
    );
  });

  test("pow has those of Math where either side is a zero, an infinity or NaN", () => {
    expectExact("pow", [...pairs(SINGULAR, EDGES), ...pairs(EDGES, SINGULAR)]);
  });

  test("pow of ±1 is ±1 or NaN, by whether the exponent is odd, even or a fraction", () => {
    expectExact("pow", pairs([1, -1], EDGES));
  });

  test.each(["pow(a, b)", "a ** b"])("%s is within its bound between all edge values", (expression) => {
    expectWithinBound("pow", pairs(EDGES, EDGES), expression);
  });

  test.each([0, 0.5, 1, -1, 3, -2, 2.5])("pow keeps its bound with the constant exponent %d", (exponent) => {
    expectWithinBound("pow", pairs(EDGES, [exponent]), `pow(a, ${exponent})`);
  });
});
