// Counted loops whose start, bound or step lies beyond the 32-bit ints.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { outputs } from "./example.js";

const MAX = 2 ** 31 - 1;
const N = [-MAX - 1, -7, 0, 1, 5, 1e9, MAX];

function expectAsInJavaScript(source, n = N) {
  const turn = new Function("n", `let out = 0; ${source}; return out`);
  expect(outputs(source, n), source).toEqual(n.map((value) => turn(value)));
}

test.each([
  "for (let i = 0; i < 4e9; i += 1e9) out++",
  "let sum = 0; for (let i = 0; i < 4e9; i += 1e9) sum += i * 2; out = sum",
  "for (let i = 2147483646; i <= 2147483648; i++) out += i + 1",
  "for (let i = 0; i < Infinity; i += 1e9) { out = i; if (i > 7e9) break }",
  "for (let i = n; i < 4e9; i += 1e9) for (let j = 0; j <= i; j += 1e9) out++",
  "for (let i = n; i < 4e9; i += 1e9) for (let j = i; j < 2147483647; j += 1e9) out += j",
  "let end = 1; for (let k = 0; k < 2; k++) { for (let i = 0; i < end; i += 1e9) out++; end = 5e9 }",
  "const f = (a) => { for (let i = a; i < 9e9; i += 1e9) if (i > 3e9) return i; return 0 }; out = f(n)",
])("%s gives what JavaScript does", (source) => expectAsInJavaScript(source));

test.each(["0", "n", "-5e9", "3e9"])("a loop from %s counts to any bound by any step", (from) => {
  for (const bound of ["< 4e9", "<= 6e9", "< -3e9", "<= 2147483647", "< (n >>> 0)", "<= n", "< Math.floor(n * 4.5)"]) {
    for (const step of [1e9, MAX, 2 ** 31, 2 ** 32, 5e9]) {
      expectAsInJavaScript(`for (let i = ${from}; i ${bound}; i += ${step}) out = out * 3 + i`);
    }
  }
});

test.each([
  "out += i % 7",
  "if (i > 2147483647) out += (i * i) % 1001 + -i % 7 + 5 % (i * i) + (i * 1000003) % (i + 1)",
  "if (i > 5) out++",
  "out += Math.max(i, 3) / 2",
  "out += i | 0",
  "out += (i * 3 + 1) ^ Math.abs(i)",
  "let t = i; t = 5; out += (t | 0) + (i & 0xffff)",
  "let last = 0; if (n) last = i; out += last",
  "if (i > 2147483647) out += -i * 2 + 1",
])("a counter that has passed the ints is exact in %s", (body) => {
  expectAsInJavaScript(`for (let i = n; i < 6e9; i += 1e9) { ${body} }`);
});

test.each([
  "h = h * 1103515245 + i",
  "if (i & 2) h += i",
  "h -= Math.abs(i) + -i",
  "h += i % n + (i * 0) % 5",
  "h += table[row + i % 2] + (all.atRow(row + i % 2)?.n ?? 9)",
  "out += f32(i) + i ** 2 + random(i) + 1 / (i * 0)",
])("among the ints, %s wraps alike whatever the type of the bound", (body) => {
  const run = (bound) => {
    const source = `let h = 1, k = 0; for (let i = n; i < ${bound}; i += 3) { ${body}; k++; if (k == 9) break } out += h`;
    return outputs(source, [-MAX - 1, -7, 0, 1, 5, 1e9, MAX - 40], { table: Int32Array.of(3, 1, 4, 1, 5, 9) });
  };
  for (const bound of ["4e9", "Infinity", "floor(f32(n) + 999)"]) expect(run(bound), bound).toEqual(run(MAX));
});

test("a bound from a u32 field or a parameter may lie beyond the ints", () => {
  const arena = new Arena({ end: "u32", rounds: "u8", last: "u32" });
  arena.insertMany(3, { end: [1, 4e9, 2 ** 32 - 1] });
  compile(
    arena,
    { more: "u32" },
    "for (let i = 0; i < max(end, more); i += 1e9) { rounds++; last = i }",
  )({ more: 2e9 });
  expect([...arena.column("rounds")]).toEqual([2, 4, 5]);
  expect([...arena.column("last")]).toEqual([1e9, 3e9, 4e9]);
});
