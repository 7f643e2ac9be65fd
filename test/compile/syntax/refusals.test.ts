// The JavaScript that the parser of functions refuses, and how it says so.
import { describe, expect, test } from "vitest";
import { Mistake, syntaxError, Texts } from "../../../src/compile/mistake.js";
import { parseFunction } from "../../../src/compile/syntax/javascript/functions.js";
import { thrown } from "../../support/helpers.js";
import { adviceAt } from "../marked.js";

function parse(text, name?, texts = new Texts()) {
  try {
    return parseFunction(text, texts.add(text, name));
  } catch (error) {
    throw error instanceof Mistake ? syntaxError(texts, error) : error;
  }
}

test.each([
  ["§async (e) => 1", /cannot be async/],
  ["§async e => 1", /cannot be async/],
  ["§async function (e) {}", /cannot be async/],
  ["§async *[name](e) {}", /cannot be async/],
  ["e => (§async () => 1)()", /cannot be async/],
  ["§function* f(e) {}", /generator/],
  ["§*f(e) {}", /generator/],
  ["§class A {}", /no classes/],
  ["e => { §class A {} }", /no classes/],
  [`§${Math.abs}`, /bound or native/],
  [`§${parse.bind(null)}`, /bound or native/],
  ["e => §new Set", /no new/],
  ["e => { §function f() {} }", /inner functions.*parameters/],
  ["e => { const f = §(a) => a }", /inner functions/],
  ["e => { const f = §function () {} }", /inner functions/],
  ["e => list.some(§a => a)", /inner functions/],
  ["e => list.§forEach(a => a)", /for \(const other of arena\)/],
  ["e => ({ §f() {} })", /by its name/],
  ["e => ({ [§k]: 1 })", /name of a property/],
  ["e => { §try {} catch {} }", /no try/],
  ["e => { if (e) §throw 1 }", /cannot throw/],
  ["e => §/\\d'/.test(e)", /regular expressions/],
  ["e => §/=/", /regular expressions/],
  ["e => f(§...e)", /spread/],
  ["e => ({ §...e })", /spread/],
  ["(§...e) => 1", /spread/],
  ["({ a, §...e }) => 1", /spread/],
  ["([a, §...b]) => 1", /spread/],
  ["e => { §[a, b] += 1 }", /cannot be assigned to/],
  ["e => §this.x", /no this/],
  ["e => e.§#x", /private/],
  ["function () { §arguments[0] }", /Name each parameter/],
  ["e => §delete e.a", /assign null/],
  ["e => 'a' §in e", /no in\b/],
  ["e => { for (const k §in e); }", /for \(const other of arena\)/],
  ["e => e §instanceof A", /no instanceof/],
  ["e => §import.meta.env.DEV", /cannot import/],
  ["e => { §debugger }", /debugger/],
  ["e => §1n", /BigInt/],
  [`e => e[§\`a$\{e}\`]`, /cannot build a string/],
  ["e => e§`a`", /tagged/],
  ["e => { a: { §continue a } }", /not inside a loop with the label a/],
  ["e => { for (;;) (() => { §break })() }", /not inside a loop/],
  ["e => e?.§a = 1", /cannot be assigned/],
])("%s is refused there", (marked, advice) => {
  expect(adviceAt(parse, marked)).toMatch(advice);
});

test("a long line is shown as a window round the caret", () => {
  const filler = "e.x+=1,".repeat(1000);
  const [, shown, caret] = thrown(() => parse(`e=>{${filler}new A,${filler}0}`)).message.split("\n");
  expect(shown.length).toBeLessThan(150);
  expect(shown.slice(caret.indexOf("^"))).toMatch(/^new A/);
});

test("a mistake in a parameter's text names the parameter, and counts lines from its start", () => {
  const texts = new Texts();
  parse("(e) => {\n\n\n}", undefined, texts);
  parse("(a) => a", "same", texts);
  const error = thrown(() => parse("(a) => {\n  throw a;\n}", "hurt", texts));
  expect(error.message).toMatch(/\(line 2, column 3 of the parameter hurt\)\n {2}throw a;\n {2}\^$/);
});

describe("limits", () => {
  const nest = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

  test.each([
    ["(", "a", ")"],
    ["a=", "a", ""],
    ["a?1:", "a", ""],
    ["void ", "a", ""],
    ["a**", "a", ""],
    ["", "a", "?.b"],
    ["(", "a", ".b.c.d)"],
    ["f(", "a", ").b"],
    ["{", "", "}"],
    ["l:{", "", "}"],
    ["for(;;)", ";", ""],
    ["do ", ";", "while(a);"],
    ["switch(a){case 1:", "", "}"],
    ["(()=>", "a", ")()"],
    ["(function(a=", "a", "){})()"],
  ])("%s %s %s nests 60 deep, and not 201 or 10,000", (open, core, close) => {
    const nested = (depth) => () => parse(`()=>{${nest(open, core, close, depth)}}`);
    expect(nested(60)).not.toThrow();
    expect(nested(201)).toThrow(/nested deeper than 200/);
    expect(nested(10_000)).toThrow(/nested deeper than 200/);
  });

  test("patterns count as nesting, and so do members that brackets keep apart", () => {
    expect(() => parse(`(${nest("{a:", "a", "}", 10_000)})=>1`)).toThrow(/nested deeper/);
    expect(() => parse(`a=>${nest("(", "a", `${".b".repeat(90)})`, 90)}`)).toThrow(/nested deeper/);
  });

  test("a long list is not deep", () => {
    for (const piece of ["a,", "a+", "a&&", "a;", "if(a);else "]) {
      expect(parse(`a=>{${piece.repeat(2000)}a}`).depth).toBeLessThan(4);
    }
  });

  test("the length leaves out spaces, comments and counters", () => {
    const name = "a".repeat(99_990);
    expect(parse(`() => { t().f[0]++; ${name} /* ${name} */ }`).length).toBe(99_997);
    expect(() => parse(`() => { ${name} + 1234 }`)).toThrow(/longer than 100,000/);
  });
});
