// A damaged function ends in a valid module, or in a SyntaxError that points into it. None is run: its loops may not end.
import { handleOf } from "slot-arena";
import { compile, random } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { Mistake } from "../../../src/compile/mistake.js";
import { parseFunction } from "../../../src/compile/syntax/javascript/functions.js";
import { moduleOf, sampleOf } from "../functions/generate.js";
import { DECLARED, sceneFor, targets } from "../functions/scene.js";
import { load } from "../functions/trial.js";
import { Dice, times } from "../oracle/dice.js";

const split = (words) => words.split(" ");

/** One word of a group in place of another mostly keeps the grammar, and so reaches the checker and the emitter. */
const GROUPS = [
  "+ - * / % ** & | ^ << >> >>> < <= > >= == != === !== && || ?? ,",
  "= += -= *= /= %= **= |= >>>= &&= ||= ??=",
  ". ?.",
  "let const var",
  "break continue return",
  "if while",
].map(split);
const PROPERTIES = split(
  "x y z w length size pos list links link flag burning mark seconds hits push get atRow near remove max abs random PI constructor __proto__ toString call",
);
const VALUES = split(
  "e 0 -1 0.5 1e999 4294967296 NaN undefined null true 'pos' '' [] [1,2] ({}) ({x:1,y:2}) ({seconds:1}) Math Math.max Number e.pos e.burning e.link e.links (()=>e)() (()=>{})() (typeof\te)",
);
const SCRAPS = [
  ...split(
    "( ) [ ] { } ; : ? => ... ++ -- ! ~ /* // \" ' ` \\ \\u{ # @ 0x 1n 010 else case default do for of in function new void l:",
  ),
  ...["\n", "\0", "\u2028", "é", "\ud800", "t().f[0]++"],
];

const isValue = (piece) => /^[\w$]/.test(piece) && !/^(if|else|for|of|do|switch|case|default|function)$/.test(piece);

function damaged(dice, text) {
  const pieces = text.match(/\d[\w.]*|[\w$]+|"[^"]*"|\?\.|[-+*/%&|^<>=!?]+|\s+|./gs) ?? [];
  const [at, other] = [dice.below(pieces.length), dice.below(pieces.length)];
  const groupOf = (piece) => GROUPS.find((group) => group.includes(piece));
  const isProperty = (i) => /\.$/.test(pieces[i - 1]);
  const isVariable = (piece, i) => isValue(piece) && !groupOf(piece) && !isProperty(i);
  const replace = (fits, make) => {
    const found = dice.pick(pieces.flatMap((piece, i) => (fits(piece, i) ? [i] : [])).concat(at));
    pieces[found] = make(pieces[found]);
  };
  dice.weighted([
    [1, () => pieces.splice(at, 1 + dice.below(3))],
    [1, () => pieces.splice(at, dice.below(2), dice.pick(SCRAPS))],
    [1, () => pieces.splice(at, dice.below(2), ...pieces.slice(other, other + 1 + dice.below(12)))],
    [0.2, () => pieces.splice(at)],
    [3, () => replace(groupOf, (piece) => dice.pick(groupOf(piece) ?? SCRAPS))],
    [4, () => replace(isVariable, () => dice.pick(pieces.filter(isVariable).concat("e")))],
    [3, () => replace(isVariable, () => dice.pick(VALUES))],
    [
      1,
      () =>
        replace(
          isVariable,
          (piece) => piece + dice.pick([`.${dice.pick(PROPERTIES)}`, "()", `[${dice.pick(VALUES)}]`]),
        ),
    ],
    [
      2,
      () =>
        replace(
          (_, i) => isProperty(i),
          () => dice.pick(PROPERTIES),
        ),
    ],
  ]);
  return pieces.join("");
}

/** The function with this text, if the engine takes it. Making it runs none of the text. */
function functionOf(text) {
  const [, parameters, body, value] = /^[^(]*\((.*?)\) (?:=> )?(?:\{(.*)\}|(.*))$/s.exec(text) ?? [];
  try {
    return parameters === undefined ? undefined : new Function(parameters, body ?? `return ${value}`);
  } catch {
    return undefined;
  }
}

/** `compile` makes the module, so the engine has validated it. */
function compiles(kernel, helpers = {}) {
  const { crowd, others, read, tables } = sceneFor(0);
  try {
    compile(
      crowd,
      { ...DECLARED, ...read, ...tables, ...targets(), crowd, others, handleOf, random, ...helpers },
      kernel,
    );
    return true;
  } catch (error) {
    const texts = [kernel, ...Object.values(helpers)].join("\n\n").slice(0, 3000);
    if (!(error instanceof SyntaxError)) throw new Error(`No SyntaxError for\n${texts}`, { cause: error });
    const [, parameter] =
      /column \d+(?: of the parameter (\w+))?\)\n.*\n\s*\^/.exec(error.message) ?? expect.fail(error.message);
    const line = String(helpers[parameter] ?? kernel).split(/\r\n|[\n\r\u2028\u2029]/)[error.line - 1];
    if (!(error.column >= 1 && error.column <= line?.length + 1)) expect.fail(`${error.message}\nfor ${texts}`);
    return false;
  }
}

/** No function has a text that the engine refuses, so only the parser can be given one. */
function expectTreeOrMistake(text) {
  try {
    parseFunction(text, 100);
  } catch (error) {
    const isInside = error instanceof Mistake && error.at >= 100 && error.at <= 100 + text.length;
    if (!isInside) throw new Error(`No mistake with a place in\n${text.slice(0, 3000)}`, { cause: error });
  }
}

test("a damaged function, or one among the parameters, compiles or is a SyntaxError with a place in it", () => {
  const outcomes = times(1000, (seed) => {
    const dice = new Dice(seed);
    const [{ kernel, helpers }] = load(moduleOf([sampleOf(seed)]));
    return times(10, () => {
      const [name, whole] = dice.pick([["", kernel], ...Object.entries(helpers)]);
      let text = damaged(dice, String(whole));
      while (dice.chance(0.35)) text = damaged(dice, text);
      expectTreeOrMistake(text);
      const made = functionOf(text);
      return made && (name ? compiles(kernel, { ...helpers, [name]: made }) : compiles(made, helpers));
    });
  }).flat();
  // Each outcome must be common, or the inputs test little.
  for (const outcome of [true, false, undefined]) {
    expect(outcomes.filter((each) => each === outcome).length).toBeGreaterThan(outcomes.length / 20);
  }
});

test.each(
  split(
    '( [ { {a: a= a? a?1: - ++ .a ?.a () a=> (a=> l: if(a) do\t function( (function(){ /* ` " \\u0061 9 ,( t().f[0]++',
  ),
)("%s repeated to the limit does not overflow the parser's stack", (piece) => {
  const run = piece.repeat(100_000 / piece.length);
  for (const text of [run, `(${run}`, `a=>{${run}`, `a=>a${run}a`]) expectTreeOrMistake(text);
});

describe("the limits hold across functions", () => {
  /** A kernel that calls the first of many functions, each of which takes the rest and calls the next in that way. */
  function chain(count, call) {
    const names = times(count, (i) => `f${i}`);
    const make = (i) => new Function("a", "p", `return ${i + 1 < count ? call(`p.f${i + 1}(a, p)`) : "a"}`);
    const { crowd } = sceneFor(0);
    return () =>
      compile(
        crowd,
        Object.fromEntries(names.map((name, i) => [name, make(i)])),
        new Function("e", "p", "e.f64 = p.f0(e.f64, p)"),
      );
  }

  test("functions that double the source 6 times compile, and 30 times do not", () => {
    expect(chain(7, (call) => `${call} + ${call}`)).not.toThrow();
    expect(chain(30, (call) => `${call} + ${call}`)).toThrow(/longer than 100,000|grows too large/);
  });

  test("the nesting of a function counts at each of its calls", () => {
    const deep = (call) => `${"- ".repeat(60)}${call}`;
    expect(chain(3, deep)).not.toThrow();
    expect(chain(5, deep)).toThrow(/nested deeper than 200/);
    expect(chain(1000, (call) => call)).toThrow(/nested deeper than 200/);
  });

  test("a function that is passed to itself is refused", () => {
    const again = (f) => f(f);
    expect(() => compile(sceneFor(0).crowd, { again }, (_, { again }) => again(again))).toThrow(/calls itself/);
  });

  test.each([
    ["a=", "1", ""],
    ["a?1:", "1", ""],
    ["a&&(", "a++", ")"],
    ["Math.abs(", "a", ")"],
    ["if(a++)", ";", ""],
    ["for(;a<9;a++)", ";", ""],
    ["do{var b=c,c=a;", "a++", "}while(a<9);"],
    ["for(var o of p.others)", "a+=o.f64", ""],
    ["switch(a){case 1:", "a++", "}"],
    ["(()=>", "a++", ")()"],
  ])("%s %s %s compiles when shallow, and ends cleanly at any depth", (open, core, close) => {
    const nested = (depth) =>
      new Function("e", "p", `var a=e.f64;${open.repeat(depth)}${core}${close.repeat(depth)};e.f64=a`);
    const outcomes = [2, 40, 95, 195, 201].map((depth) => compiles(nested(depth)));
    expect([outcomes[0], outcomes.at(-1)]).toEqual([true, false]);
  });
});
