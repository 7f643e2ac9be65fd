// The JavaScript that the parser of functions reads.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { parseFunction } from "../../../src/compile/syntax/javascript/functions.js";
import { printed } from "./printed.js";

const body = (text: string) => printed(`() => {${text}\n}`).slice("() => {".length, -1);

test.each([
  "a => a",
  "(a,) => { return a }",
  "function (a) { return a }",
  "function named(a) { 'use strict'; return a; }",
  "method(a) { return a }",
  "async(a) { return a }",
  "class(a) { return a }",
  "get(a) { return a }",
  "set x(a) { return a }",
  "#hidden(a) { return a }",
  '"two words"(a) { return a }',
  "12(a) { return a }",
  "[names[0] + `)`](a) { return a }",
  "function /* ( */ f(a /* ) */) // {\n { return a }",
])("%s is a function of one parameter", (text) => {
  expect(printed(text)).toBe("(a) => {return a;}");
});

test("parameters destructure objects, with new names and defaults", () => {
  expect(printed("({ a, b: c = 1, 'd e': { f = 2 } = {}, 0: g, [`h`]: h, new: i, }, j = a) => {}")).toBe(
    '({"a": a, "b": c = 1, "d e": {"f": f = 2} = ({}), "0": g, "h": h, "new": i}, j = a) => {}',
  );
});

test.each([
  ["a = b += c ??= d", "(a = (b += (c ??= d)));"],
  ["a ? b = 1 : c = 2, d", "((a ? (b = 1) : (c = 2)), d);"],
  [
    "a || b && c | d ^ e & f === g < h >>> i + j * k ** l ** m",
    "(a || (b && (c | (d ^ (e & (f === (g < (h >>> (i + (j * (k ** (l ** m))))))))))));",
  ],
  ["a * b - c != d && e || f", "(((((a * b) - c) != d) && e) || f);"],
  ["a+++b, a- -b, a-->0, - --a, ++a ** 2", "(((a++) + b), (a - (- b)), ((a--) > 0), (- (--a)), ((++a) ** 2));"],
  ["void 0 === typeof a", "((void 0) === (typeof a));"],
  ["a?.5:1", "(a ? 0.5 : 1);"],
  ["a?.b.c?.[d, e]?.(f)", "a?.b.c?.[(d, e)]?.(f);"],
  ["(a?.b).c", "(a?.b).c;"],
  [
    "[1., .5, 1e3, 1.E-2, 0xFf, 0b11, 0O17, 1_000, 010, 019, 09.5]",
    "[1, 0.5, 1000, 0.01, 255, 3, 15, 1000, 8, 19, 9.5];",
  ],
  ["\\u0061\\u{62}.\\u00e9 = $_ + größe + a\u200d", "(ab.é = (($_ + größe) + a\u200d));"],
  ["let of = async, get; let = yield + NULL_HANDLE.if", "let of = async; let get; (let = (yield + NULL_HANDLE.if));"],
  ["a[`p\\x6fs`]", 'a["pos"];'],
  ["({ x, y: a.b = 1 } = { x, 1: 2 })", '({"x": x, "y": a.b = 1} = ({"x": x, "1": 2}));'],
  ["(a) = 1, (a.b)++", "((a = 1), (a.b++));"],
  ["a\n++\nb", "a; (++b);"],
  ["a = b\n(c)\n[d]", "(a = b(c)[d]);"],
  ["return /*\n*/ a", "return; a;"],
  ["for (;;) { break\na }", "for (;;) {break; a;}"],
  ["do a; while (b) c", "do {a;} while (b); c;"],
  ["if (a) do ; while (b); else ;;", "if (a) {do {} while (b);}"],
  ["if (a) if (b) c; else d", "if (a) {if (b) {c;} else {d;}}"],
  ["a: b: while (c) d: { continue a; break d }", "a: b: for (;c;) {d: {continue a; break d;}}"],
  ["for (var i = 0, n; i; i++, n--);", "{var i = 0; var n; for (;i;((i++), (n--))) {}}"],
  [
    "for (const { a } of b) for (c.d of e) for (of of of);",
    'for (const {"a": a} of b) {for (c.d of e) {for (of of of) {}}}',
  ],
  [
    "switch (a) { case 1: default: b; break; case c ? 2 : 3: }",
    "switch (a) {case 1:  default: b; break; case (c ? 2 : 3): }",
  ],
  ["!function (a) { b }(c)", "(! ((a) => {b;})(c));"],
  [
    "(function f() {})(), (function () {}()), (a => a)(1).x",
    "((() => {})(), (() => {})(), ((a) => {return a;})(1).x);",
  ],
])("%s is read as %s", (text, expected) => {
  expect(body(text)).toBe(expected);
});

test("a var belongs to the function that it stands in", () => {
  const text = "() => { var a; { let b; for (var { c, d: e } of f) var a } (() => { var g })() }";
  expect(parseFunction(text).hoisted).toEqual(["a", "c", "e"]);
});

const COVERED = `(e, { dt = 1, a: { b } = { b: 2 } }, k = 3) => {
  const x = e.a ? 1 : 2;
  let y = (x && e.b) || 3, z;
  if (x) y++; else if (y) return;
  outer: for (const o of e) for (let i = 0; i < 3; i++) continue outer;
  switch (x) { case 1: y = 2; default: y = 3; }
  do z = e.q?.r ?? null; while (((w) => w)(y));
}`;

test.each([{}, { compact: false }, { reportLogic: true }])("Istanbul's counters leave no trace, with %j", (options) => {
  const { createInstrumenter } = createRequire(import.meta.url)("istanbul-lib-instrument");
  const code = createInstrumenter({ ...options, coverageVariable: "__forms__" }).instrumentSync(
    `f = ${COVERED}`,
    "a.js",
  );
  const text = String(new Function(`let f; ${code}; return f`)());
  expect(text).toContain("cov_");
  expect(printed(text)).toBe(printed(COVERED));
});

test("counters are known by their form, when they are renamed or old", () => {
  expect(printed("a=>(t().f[0]++,t().s[1]++,a?(t().b[0][0]++,1):2)")).toBe("(a) => {return (a ? 1 : 2);}");
  expect(body("cov_1.f[0]++; cov_1.s[0]++; a")).toBe("a;");
  expect(body("t().s[0]++; stats.f[0]++")).toBe("(t().s[0]++); (stats.f[0]++);");
});
