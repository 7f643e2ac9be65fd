import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test, vi } from "vitest";
import { Reads } from "../../../src/compile/ir/reads.js";
import { narrow } from "../../../src/compile/narrow/narrow.js";

vi.mock("../../../src/compile/narrow/narrow.js", { spy: true });

const signed = (sizes) => [...sizes, ...sizes.map((size) => -size)];
const SIZES = [0, 2 ** -149, 0.1, 0.099999994, 0.5, 1, 2.5, 3, 2 ** 24, 2 ** 31, 2 ** 53, 3.4e38, Infinity];
const FLOATS = [Number.NaN, ...signed(SIZES)];
const INTS = [0, 1, -1, 2, 7, -8, 2 ** 24, 2 ** 24 + 1, 2 ** 31 - 1, -(2 ** 31)];
const UNSIGNED = [0, 1, 255, 2 ** 24 + 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
const SHORTS = [0, 1, -1, 3, -3, 255, 4097, 32_767, -32_768];
const INPUTS = { x: "f32", y: "f32", d: "f64", m: "i32", n: "i32", u: "u32", s: "i16", t: "i16", b: "u8" };
const OUTPUTS = { double: "f64", single: "f32", int: "i32", unsigned: "u32", byte: "u8", flag: "bool" };
const TABLE = Float32Array.of(1.5, -2, 4, 8, 0.25);

/** Each pair of fields of one type has every pair of its values. */
const ROWS = Array.from({ length: FLOATS.length ** 2 }, (_, row) => {
  const pair = (values) => [values[row % values.length], values[Math.floor(row / values.length) % values.length]];
  const [[x, y], [m, n], [s, t]] = [FLOATS, INTS, SHORTS].map(pair);
  return { x, y, d: y * 1.1, m, n, u: pair(UNSIGNED)[0], s, t, b: [0, 1, 4, 5, 255][row % 5] };
});

function resultsOf(text) {
  const arena = new Arena({ ...INPUTS, ...OUTPUTS });
  for (const row of ROWS) arena.insert(row);
  const source = new Function("e", "{ TABLE }", `const { ${Object.keys(INPUTS)} } = e;\n${text}`);
  compile(arena, { TABLE }, source)();
  return Object.keys(OUTPUTS).map((name) => [...arena.column(name)]);
}

/** Runs it with and without the pass. Returns whether the pass left any work in doubles. */
function compare(body) {
  narrow.mockImplementationOnce((program) => program);
  const wide = resultsOf(`${body} // another text, so that it gets another module`);
  narrow.mockClear();
  expect(resultsOf(body)).toEqual(wide);
  const { used } = new Reads(narrow.mock.results[0].value.steps, { arenas: [] });
  return [...used].some((step) => step.within === "f64");
}

test.each([
  ...["x + y", "x - y", "x * y", "x / y", "x / 4", "Math.sqrt(x)", "x * 0.5", "s / t"].map((x) => `e.single = ${x}`),
  "e.single = Math.fround(x * y) + s",
  "e.single = Math.max(0.1, x - y)",
  "e.single = x < y ? -(x * y) : Math.abs(x / y)",
  ...["x % y", "-x", "Math.min(x, y)", "Math.max(x, 0)", "x > 1 ? x : s"].map((x) => `e.double = ${x}`),
  ...["abs", "sign", "floor", "ceil", "trunc", "round"].map((name) => `e.double = Math.${name}(x)`),
  ...["<", "<=", ">", ">="].flatMap((sign) =>
    [`x ${sign} y`, `m ${sign} n`, `s ${sign} 2.5`]
      .concat([0.1, -0.1, 1e-50, -1e-50, 1e39, -1e39].flatMap((c) => [`x ${sign} ${c}`, `${c} ${sign} x`]))
      .map((x) => `e.flag = ${x}`),
  ),
  ...["x === y", "x !== s", "!x", "s * t === 0", "!(s % 3)"].map((x) => `e.flag = ${x}`),
  ...["s + t", "s - t", "b * 3", "s * b", "-s", "b % 3", "s % t", "Math.abs(s)"].map((x) => `e.double = ${x}`),
  ...["(m + n) | 0", "(m * s) >> 1", "(u - m) & 255", "-m ^ 1", "Math.min(m, n)"].map((x) => `e.double = ${x}`),
  ...["(m & 255) + (n >> 8)", "(u >>> 1) - 1", "Math.clz32(m) + 1", "Math.abs(m) | 0"].map((x) => `e.double = ${x}`),
  ...["int = s * t", "byte = s + t", "byte = m", "unsigned = m", "byte = b - 1"].map((x) => `e.${x}`),
  "e.flag = x > 0; if (e.flag) { e.int = e.flag ? 1 : 2; if (!e.flag) return; e.byte = 3; }",
  "e.flag = x > 0; if (e.flag) { if (y > 0) e.flag = false; if (e.flag) e.int = 1; }",
  "e.flag = x > 0; if (e.flag) for (let i = 0; i < 2; i++) { if (e.flag) e.int = i; e.flag = false; }",
  "if (m > 0) e.int = m - 1",
  "if (m < n) e.int = m + 1",
  ...[1, 2, 16, 2 ** 31].map((unit) => `e.double = Math.floor(x / ${unit})`),
  "e.double = TABLE[Math.floor(x / 2)]",
  "e.double = TABLE[b]",
  "e.double = TABLE[u]",
  "e.double = TABLE[s * t]",
  "let k = 0; if (x > 0) k++; if (y > 0) k += 2; e.int = k",
  "let v = x; for (let i = 0; i < b; i++) v = Math.fround(v * y); e.single = v",
  "let v = 0; for (let i = 0; i < TABLE.length; i++) { if (i > b) break; v = Math.max(v, TABLE[i]); } e.double = v",
  "let i = b; for (; i > 0; i -= 2) if (i === s) break; e.double = i",
])("%s needs no doubles, and keeps its bits", (body) => {
  expect(compare(body)).toBe(false);
});

test.each([
  ...["x * y + x", "x * 0.1", "x + d", "m + x", "u * x", "Math.min(d, x * d)"].map((x) => `e.single = ${x}`),
  ...["x + y", "m + n", "s * t", "-m", "m % n", "Math.abs(m)", "(m * n) | 0", "u + 1"].map((x) => `e.double = ${x}`),
  ...["m === x", "x === 0.1", "u > m", "m + 1 > n", "x < d"].map((x) => `e.flag = ${x}`),
  ...["int = m + n", "int = u", "unsigned = u + 1", "byte = x", "int = d"].map((x) => `e.${x}`),
  "if (m <= n) e.double = m + 1",
  "if (!(m >= x)) e.double = m + 1",
  "if (e.m < n) { e.m = 2147483647; e.double = e.m + 1; }",
  "if (e.m < n) for (let i = 0; i < 2; i++) { e.double = e.m + 1; e.m = 2147483647; }",
  ...["x", "d", "Math.floor(d)", "Math.floor(x) * 2 + Math.floor(y / 2)"].map((x) => `e.double = TABLE[${x}]`),
  "e.double = TABLE[Math.floor(x) + 1 - Math.floor(y)]",
  "e.single = Math.floor(x) * m + Math.floor(y)",
  "e.double = (Math.floor(x) * 3 + 1) | 0",
  ...[3, 0.5, -2, 2 ** 32 + 2].map((unit) => `e.double = Math.floor(x / ${unit})`),
  "e.double = TABLE[m * 4294967296]",
  "let v = 1; for (let i = 0; i < b; i++) v *= 3; e.double = v",
  "let v = 0; for (let i = 2147483645; i <= 2147483647 + (b & 1); i++) v = i; e.double = v",
  "let p = 0, q = 0, r = 1; for (let i = 0; i < b; i++) { p = q; q = r; r = x / 3; } e.double = p",
])("%s needs doubles, and keeps its bits", (body) => {
  expect(compare(body)).toBe(true);
});

test("a chain of locals that is too long to follow keeps its bits", () => {
  const names = Array.from({ length: 30 }, (_, i) => `v${i}`);
  const shifts = names.map((name, i) => `${name} = ${names[i + 1] ?? "d"};`).join(" ");
  compare(`let ${names.map((name) => `${name} = 0`)}; for (let i = 0; i < b; i++) { ${shifts} } e.double = v0`);
});

test.each([
  "const k = Math.floor(x); if (!(k < 1) && !(k > 100)) e.double = k + s",
  "if (!(m > x)) e.double = m + 1; if (x < 0 || x > 3) return; if (!(b > Math.floor(x))) e.byte = b + 252",
  "if (!(m > n)) e.double = m + 1",
  "if (b < 5) e.byte = b + 252",
  "if (b > 0) e.byte = b - 2",
])("a test shows no more than it must in %s", (body) => {
  compare(body);
});
