// The rules for numbers, each against values that are written out or that JavaScript gives.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { Dice, times } from "./oracle/dice.js";
import { anyNumber } from "./oracle/values.js";

/** What the source leaves in `out`, an f64 unless it is given. Each field is its type and a value for each row. */
function outs(source, fields) {
  const entries = Object.entries(fields);
  const arena = new Arena({ out: "f64", ...Object.fromEntries(entries.map(([name, [type]]) => [name, type])) });
  arena.insertMany(entries[0]?.[1][1].length ?? 1);
  for (const [name, [, values]] of entries) arena.column(name).set(values.flat());
  compile(arena, {}, source)();
  return [...arena.column("out")];
}

function out(source, fields = {}) {
  return outs(source, Object.fromEntries(Object.entries(fields).map(([name, [type, x]]) => [name, [type, [x]]])))[0];
}

describe("what is rounded is a whole number", () => {
  const rich = { gold: ["u32", 20_000_001], bonus: ["f32", 2.5] };

  test.each([
    ["gold += floor(bonus)", 20_000_003],
    ["gold += ceil(bonus)", 20_000_004],
    ["gold -= round(bonus)", 19_999_998],
    ["gold *= trunc(bonus)", 40_000_002],
    ["gold += sign(bonus) * 2", 20_000_003],
    ["gold %= floor(bonus)", 1],
    ["gold = max(gold, floor(bonus))", 20_000_001],
    ["gold = clamp(gold, floor(bonus), 1e9)", 20_000_001],
    ["gold = bonus < 0 ? floor(bonus) : gold", 20_000_001],
    ["gold = vec(gold, floor(bonus)).x", 20_000_001],
    ["let sum = 0; if (bonus) sum += floor(bonus); sum += gold; gold = sum", 20_000_003],
    ["gold = floor(bonus) * 10000000 + ceil(bonus)", 20_000_003],
    ["gold = round(gold + f64(bonus))", 20_000_004],
  ])("%s is exact", (source, expected) => expect(out(`${source}; out = gold`, rich)).toBe(expected));

  test("it compares exactly", () => {
    const fields = { id: ["u32", 16_777_217], x: ["f32", 16_777_216] };
    expect(out("out = id == floor(x) ? 1 : 0", fields)).toBe(0);
    expect(out("out = id > floor(x) ? 1 : 0", fields)).toBe(1);
  });

  test("an index is exact in a group where only some lanes are large", () => {
    const [xs, ys] = [times(9, (i) => 17 + i * 32), [0, 40, 3e6, -50, 1e9, 16, 2 ** 21, Infinity, NaN]];
    const indices = outs("out = floor(y / 16) * 128 + floor(x / 16)", {
      x: ["f32", xs],
      y: ["f32", ys],
      out: ["i32", xs],
    });
    expect(indices).toEqual(xs.map((x, i) => (Math.floor(ys[i] / 16) * 128 + Math.floor(x / 16)) | 0));
  });

  test.each([
    ["round(gold + bonus)", 20_000_002],
    ["f32(gold) + 1", 20_000_000],
    ["floor(bonus) * 0.1", Math.fround(0.2)],
    ["floor(bonus) / 3", Math.fround(2 / 3)],
    ["sqrt(floor(bonus))", Math.fround(Math.SQRT2)],
  ])("%s is still worked out in f32", (source, expected) => expect(out(`out = ${source}`, rich)).toBe(expected));
});

describe("constants", () => {
  const large = { n: ["i32", 3_000_000] };

  test("a const whose value is constant is a constant", () => {
    expect(out("const DAY = 86400000; out = DAY * 30")).toBe(2_592_000_000);
    expect(out("const DAY = 86400000, DAYS = vec(1, 30) * DAY; const LAST = 1; out = DAYS[LAST]")).toBe(2_592_000_000);
  });

  test("a const that is divided gives a number, which does not wrap", () => {
    expect(out("const K = 4000; out = n * (K / 2)", large)).toBe(6e9);
  });

  test.each(["2000.0", "2000.", "2e3", "2E3", "2_000.0", "-(-2e3)", "(2 * 1e3)", "vec(2e3, 1).x", "K"])(
    "an int times %s does not wrap",
    (factor) => expect(out(`const K = 2000.0; out = n * ${factor}`, large)).toBe(6e9),
  );

  test("an int times 1e3 does not wrap", () => expect(out("out = n * 1e3", large)).toBe(3e9));

  test.each(["2000", "0x7d0", "(0xe * 100 + 600)", "(2e3 | 0)", "K"])("an int times %s wraps", (factor) => {
    expect(out(`const K = 2000; out = n * ${factor}`, large)).toBe(Math.imul(3_000_000, 2000));
  });

  test("1.0 is whole", () => expect(out("hits += 1.0; out = hits", { hits: ["u8", 7] })).toBe(8));
});

describe("%", () => {
  test.each([
    ["f32", 0.9, 0.1, Math.fround(0.9) % Math.fround(0.1)],
    ["f32", 1e9, 360, 280],
    ["f32", 5, Infinity, 5],
    ["f64", 1e17, 7, 5],
    ["f64", -4, 2, -0],
    ["u32", 4_294_967_295, 7, 3],
    ["u32", 5, 0, NaN],
    ["i32", 5, 0, 0],
    ["i32", -(2 ** 31), -1, 0],
  ])("in %s, %d and %d leave %d", (type, a, b, expected) => {
    expect(out("out = a % b", { a: [type, a], b: [type, b] })).toBe(expected);
  });

  test.each([
    ["f32", Float32Array],
    ["f64", Float64Array],
    ["u32", Uint32Array],
  ])("is JavaScript's for any two values of %s", (type, Type) => {
    const dice = new Dice(1);
    const anyBits = () => new Type(Uint32Array.from(times(2, () => dice.below(2 ** 32))).buffer)[0];
    const any = () => Type.of(dice.chance(0.5) ? anyBits() : anyNumber(dice))[0];
    const b = times(runs(5000, 50_000), any);
    // Next to a multiple, a rounded quotient is most often wrong.
    const a = b.map((unit) => (dice.chance(0.5) ? any() : Type.of(unit * dice.below(2 ** dice.below(60)))[0]));
    const wrong = outs("out = a % b", { a: [type, a], b: [type, b] }).flatMap((rest, i) =>
      Object.is(rest, a[i] % b[i]) ? [] : `${a[i]} % ${b[i]} is not ${rest}`,
    );
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});

describe("whole powers and products", () => {
  test.each([
    ["floor(n ** 3)", "u8", 3, 27],
    ["floor(10 ** n)", "u8", 4, 10_000],
    ["n ** 2", "u16", 60_000, 3_600_000_000],
    ["pow(n, 2)", "u16", 60_001, 3_600_120_001],
    ["10 ** n + 1", "i32", 15, 1e15 + 1],
    ["floor(n) ** 5", "f32", 99.5, 9_509_900_499],
    ["(-1) ** n", "u32", 2 ** 32 - 1, -1],
  ])("%s is exact where the %s is %d", (source, type, n, expected) => {
    expect(out(`out = ${source}`, { n: [type, n] })).toBe(expected);
  });

  test("a whole power is exact up to 2^53, and any other is the approximation", () => {
    const pairs = times(41, (base) => times(140, (exponent) => [base - 20, exponent - 6])).flat();
    const fields = { a: ["i32", pairs.map(([a]) => a)], b: ["i32", pairs.map(([, b]) => b)] };
    const approximate = outs("out = f32(a) ** b", fields);
    const expected = pairs.map(([a, b], i) => {
      const power = b < 0 ? Infinity : Number(BigInt(a) ** BigInt(b));
      return Math.abs(power) <= 2 ** 53 ? power : approximate[i];
    });
    expect(outs("out = a ** b", fields)).toEqual(expected);
    expect(outs("out = pow(a, b)", fields)).toEqual(expected);
  });

  test.each(["out = # * 3 + 1", "let sum = 1; if (n) sum += #; out = sum"])(
    "a negative power goes on in f32 in %s",
    (source) => {
      const fields = { n: ["i8", [-1, -2, -3, -4, -5]] };
      expect(outs(source.replace("#", "7 ** n"), fields)).toEqual(outs(source.replace("#", "f32(7) ** n"), fields));
    },
  );

  test("an integer field takes a power only if its exponent is a constant that is not negative", () => {
    expect(out("n = n ** 3; out = n", { n: ["u8", 3] })).toBe(27);
    for (const power of ["3 ** n", "n ** -1", "n ** 0.5", "f32(n) ** 3"]) {
      expect(() => out(`n = ${power}`, { n: ["i8", 3] })).toThrow(/fraction/);
    }
  });

  test("dot and cross of ints do not wrap", () => {
    expect(out("out = dot(p, p) < 100 ? 1 : 0", { p: [vector("i32", 2), [50_000, 0]] })).toBe(0);
    expect(out("out = cross(p, vec(0, p.x, 0)).z", { p: [vector("i32", 3), [50_001, 0, 0]] })).toBe(2_500_100_001);
  });

  test.each(["i32", "u32"])("dot and cross of %s are exact where large products cancel", (type) => {
    const most = 2 ** 31 - 1;
    const fields = { p: [vector(type, 3), [most, most - 1, 0]], q: [vector(type, 3), [most - 1, most - 2, 0]] };
    expect(out("out = cross(p, q).z", fields)).toBe(-1);
    expect(out("out = dot(p, vec(q.y, -q.x, 0))", fields)).toBe(-1);
  });

  test.each(["-(n ** 2)", "dot(vec(n, n), vec(-1, -1))", "(n + 3) ** 2 % n"])("%s is 0 for an int of 0", (source) => {
    expect(out(`out = ${source}`, { n: ["i32", 0] })).toBe(0);
  });
});

test.each([
  ["1e9 % r", 1],
  ["n ** 3 - 26", 1],
  ["2 ** -n * 8", 1],
  ["dot(vec(n, n), vec(n, -2)) - 2", 1],
  ["floor(r) * n - 7", 2],
])("a radius of %s is known before any row runs", (radius, expected) => {
  const line = new Arena({ pos: vector("f32", 2), count: "u8" });
  line.insertMany(5, { pos: times(5, (i) => [i, 0]).flat() });
  const source = `for (const other of line.near("pos", pos, ${radius})) count++`;
  compile(line, { line, n: "i8", r: "f32" }, source)({ n: 3, r: 3 });
  expect(line.column("count")[0]).toBe(expected);
});
