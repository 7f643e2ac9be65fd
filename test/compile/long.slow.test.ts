// Sources that are nearly as long as a kernel may be.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { accepts, birdsOf } from "./accepts.js";
import { times } from "./oracle/dice.js";

describe("long flat programs give the right values", () => {
  const lines = (count, line) => times(count, line).join("\n");
  const N = [0, 1, 2, 700, 1999];

  test.each([
    ["a sum of 49,000 terms", `x = x${"+x".repeat(48_999)}`, () => 49_000],
    ["a sum of 49,000 constants", `x = 1${"+1".repeat(48_999)}`, () => 49_000],
    ["a sum of 40,000 numbers in f64", `x = f64(x)${"+n".repeat(40_000)}`, (n) => 1 + 40_000 * n],
    ["a sum of 20,000 vectors", `v = x; v = v${"+v".repeat(19_999)}; x = v.z`, () => 20_000],
    ["5,000 remainders", `x = n${"%n".repeat(5000)}`, () => 0],
    ["a conjunction of 30,000 terms", `x = x${"&&n".repeat(30_000)}`, (n) => n],
    ["a call with 40,000 arguments", `x = max(x${",n".repeat(40_000)})`, (n) => Math.max(1, n)],
    ["24,000 statements", "x++;".repeat(24_000), () => 24_001],
    ["3,000 branches of else if", `${lines(3000, (i) => `if (n == ${i}) x = ${-i}; else`)} x = 1`, (n) => 0 - n],
    ["3,000 early returns", lines(3000, (i) => `if (n == ${i}) return; x++`), (n) => n + 1],
    ["4,000 locals", `let t0 = n\n${lines(4000, (i) => `let t${i + 1} = t${i} + 1`)}\nx = t4000`, (n) => n + 4000],
    [
      "2,000 locals that widen one after another",
      `${lines(2001, (i) => `let t${i} = n`)}\n${lines(2000, (i) => `t${i} = t${i + 1}`)}\nt2000 = 0.5; x = t0 * 2 ** 30`,
      (n) => n * 2 ** 30,
    ],
    [
      "2,000 locals that live across 2,000 branches",
      `${lines(2000, (i) => `let t${i} = 0`)}\n${lines(2000, (i) => `if(n>${i})t${i}++`)}\nx = ${times(2000, (i) => `t${i}`).join("+")}`,
      (n) => n,
    ],
  ])("%s", (_, source, expected) => {
    const birds = birdsOf();
    compile(birds, {}, source)();
    expect([...birds.column("x")]).toEqual(N.map((n) => Math.fround(expected(n))));
  });

  test.each([
    ["sums", `v = v${"+v".repeat(49_000)}`],
    ["sines", "v=sin(v);".repeat(11_000)],
    ["joins", `let t0 = v\n${lines(40, (i) => `let t${i + 1} = vec(t${i}, t${i})`)}`],
  ])("%s of the widest vectors run or are refused as a SyntaxError", (_, source) => {
    const arena = new Arena({ v: vector("f64", 64) });
    arena.insertMany(5);
    accepts(arena, {}, {}, source);
  });
});
