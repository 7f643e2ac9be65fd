// Any text compiles to a kernel that runs, or is a SyntaxError that points into it.
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { accepts, birdsOf } from "./accepts.js";
import { Dice, times } from "./oracle/dice.js";
import { programOf } from "./oracle/trial.js";

const MOST_CHARACTERS = 100_000;
const WORDS = [
  ..."let const var if else return for of while break continue function new typeof this true false null".split(" "),
  ..."x n on v to id label dt birds t x n v t Math PI NaN Infinity NULL_HANDLE y z w xy get near atRow size row costs f i".split(
    " ",
  ),
  ..."constructor __proto__ toString valueOf hasOwnProperty prototype undefined".split(" "),
  ..."vec dot cross length distance normalize min max clamp mix abs round sqrt f32 f64 sin atan2 pow random".split(" "),
  ..."0 1 2 64 -1 0.5 .5 5. 1e9 1e999 1e 0x 0xff 0b1 010 1_0 1n 4294967296".split(" "),
  ..."+ - * / % ** & | ^ ~ << >> >>> < <= == === != && || ?? ! ? : = += **= >>>= &&= ++ -- => ... ?.".split(" "),
  ..."( ) ( ) () [ ] { } . , ; ; /* */ // \" ' ` \\ # @".split(" "),
  ...['"x"', "'v'", '""', '"\\u{', "\n", "\r\n", "\r", "\t", "\0", "\u00a0", "\u2028", "\ufeff", "é", "😀", "\ud800"],
];

const READING_OTHERS = [
  "const a = birds.get(to); if (!a) return; v += normalize(a.v - v) * dt; n = a.n + a.id; on = a.on",
  "let a = birds.get(this), b = birds.get(this.to); x = a && b ? a.x * b.v[1] : 0; if (b != null) to = b.to",
  'let t = vec(0, 0, 0); for (const b of birds.near("v", v, 10)) { const d = v - b.v; t += d / (dot(d, d) + 1) } v += t',
  'for (const b of birds.near(["x", "x"], vec(x, n), dt * 2)) { if (b == to) continue; if (b.on) break; to = b; n++ }',
  'const r = max(dt, 1); if (on) for (let b of birds.near("v", -v, r)) { if (b.n > n) return; x += random(b.id) } else x = r',
  'const a = birds.get(to); let t = 0; for (const b of birds.near("v", a ? a.v : v, 3)) { if (!a) break; t += a.x * b.x } x = t',
  "const a = birds.atRow(row + 1); x = birds.get(a?.to ?? null)?.v.y ?? a?.x ?? costs[n % costs.length]; n = birds.size",
  "for (let i = 0; i < 3; i++) for (const b of birds) { if (b.n > i) continue; if (b.on) break; v += b.v * costs[i] }",
];

const WITH_FUNCTIONS = [
  "function f(a, b) { if (a > b) return a; b += 1; return b * dt } const g = (p) => f(p.x, 2); x = g(v) + f(n, id)",
  "function f(k) { for (const b of birds) if (b.n > k) return b; return null } const a = on ? f(n) : null; if (a) v = a.v",
  'const f = (p) => { let t = 0; for (const b of birds.near("v", p, 2)) { if (b.on) return t; t++ } return -t }; n = on && f(v) ? f(-v) : 0',
  "function f(e) { for (let i = 1; i <= 4; i += 2) { if (e?.on ?? false) return e.v } return 0 } v = f(birds.get(to))",
];

function acceptsOnBirds(source, birds = birdsOf()) {
  return accepts(birds, { dt: "f32", birds, costs: Int16Array.of(3, -4) }, { dt: 0.5 }, source);
}

const tokensOf = (source) => source.match(/[\w$]+|\s+|[^\w\s]/g) ?? [];

function mutate(dice, source) {
  const pieces = dice.chance(0.8) ? tokensOf(source) : [...source];
  const at = dice.below(pieces.length);
  const other = dice.below(pieces.length);
  const isName = (piece) => /^[\w$]/.test(piece);
  dice.weighted([
    [2, () => pieces.splice(at, 1 + dice.below(3))],
    [3, () => pieces.splice(at, dice.below(2), dice.pick(WORDS))],
    [2, () => pieces.splice(at, dice.below(2), ...pieces.slice(other, other + 1 + dice.below(8)))],
    [0.5, () => pieces.splice(at)],
    // A name for a name keeps the grammar, and so reaches the type checks and the emitter.
    [
      5,
      () =>
        pieces.splice(
          pieces.findIndex((piece, i) => i >= at && isName(piece)),
          1,
          dice.pick(pieces.filter(isName)),
        ),
    ],
  ]);
  return pieces.join("");
}

/** An expression that is grammatical, with no regard for types or for the counts of arguments. */
function careless(dice, depth) {
  const pick = (words) => dice.pick(words.split(" "));
  const inner = () => careless(dice, depth - 1 - dice.below(2));
  if (depth <= 0) return pick("x x n n on v v to id label dt birds t this null true 0 2 0.5 -1 NaN 1e10 Math.PI sin");
  const functions = "vec vec dot cross length distance normalize min max clamp mix abs sign round sqrt f32 f64";
  return dice.weighted([
    [5, () => `(${inner()} ${pick("+ - * / % ** & << >>> < == != && ||")} ${inner()})`],
    [
      4,
      () =>
        `${pick(`${functions} sin cos atan2 exp log pow random`)}(${times(dice.pick([0, 1, 1, 1, 2, 2, 3]), inner)})`,
    ],
    [1, () => `(${pick("- + ! ~")} ${inner()})`],
    [1, () => `(${inner()} ? ${inner()} : ${inner()})`],
    [1, () => `(${inner()})${dice.chance(0.6) ? pick(".x .z .w .length") : `[${inner()}]`}`],
  ]);
}

describe("each input runs or is a SyntaxError with a place in it", () => {
  /** Both outcomes must be common, or the inputs test little. */
  function expectBothOutcomes(outcomes) {
    const accepted = outcomes.filter(Boolean).length;
    expect(Math.min(accepted, outcomes.length - accepted)).toBeGreaterThan(outcomes.length / 50);
  }

  test("among mutated programs", () => {
    const dice = new Dice(1);
    const outcomes = times(runs(10, 300), (seed) => {
      const { scene, source } = programOf(seed);
      const arena = scene.arena(dice);
      const values = scene.values(dice, arena);
      return times(12, () => {
        const mutant = mutate(dice, dice.chance(0.3) ? mutate(dice, source) : source);
        return accepts(arena, scene.declarations, values, mutant);
      });
    });
    expectBothOutcomes(outcomes.flat());
  });

  test("among mutated programs that read other entities", () => {
    const dice = new Dice(4);
    const birds = birdsOf();
    birds.column("to").set([...birds].reverse());
    const outcomes = times(runs(150, 6000), () => {
      const source = times(1 + dice.below(2), () => `{ ${dice.pick(READING_OTHERS)} }`).join("\n");
      return acceptsOnBirds(mutate(dice, dice.chance(0.3) ? mutate(dice, source) : source), birds);
    });
    expect(READING_OTHERS.filter((source) => !acceptsOnBirds(source))).toEqual([]);
    expectBothOutcomes(outcomes);
  });

  test("among mutated programs with functions", () => {
    const dice = new Dice(6);
    const birds = birdsOf();
    birds.column("to").set([...birds].reverse());
    expect(WITH_FUNCTIONS.filter((source) => !acceptsOnBirds(source))).toEqual([]);
    expectBothOutcomes(times(runs(200, 4000), () => acceptsOnBirds(mutate(dice, dice.pick(WITH_FUNCTIONS)), birds)));
  });

  test("among loops and lookups that ignore types", () => {
    const dice = new Dice(5);
    const birds = birdsOf();
    const any = (depth) =>
      careless(dice, dice.below(depth)).replace(/\b(x|n|on|v|to|t)\b/g, (name) =>
        name === "t" ? dice.pick(["a", "b"]) : dice.pick(["", "a.", "b."]) + name,
      );
    const outcomes = times(runs(150, 6000), () => {
      const centre = dice.pick(["v", "v", "a.v", `v + ${careless(dice, 1)}`]);
      const radius = dice.pick(["dt", "2", careless(dice, 2).replace(/\b(x|n|t|id)\b/g, "dt")]);
      const exit = dice.pick(["break", "continue", "return"]);
      const body = `if (${any(2)}) ${exit}; ${dice.pick(["x", "v", "n", "on", "to"])} = ${any(3)}`;
      return acceptsOnBirds(
        `const a = birds.get(this); if (a) for (const b of birds.near("v", ${centre}, ${radius})) { ${body} }`,
        birds,
      );
    });
    expectBothOutcomes(outcomes);
  });

  test("among grammatical programs that ignore types", () => {
    const dice = new Dice(2);
    const birds = birdsOf();
    const outcomes = times(runs(250, 10_000), () => {
      const target = dice.pick(["x", "x", "v", "v", "t", "t", "n", "on", "to", "v.y", "t.x", "id", "dt", "this"]);
      const operator = dice.pick(["=", "=", "=", "+=", "|=", "**=", "||="]);
      const first = careless(dice, dice.below(2)).replace(/\bt\b/g, "x");
      const guard = dice.chance(0.3) ? `if (${careless(dice, 1)}) ` : "";
      return acceptsOnBirds(`let t = ${first}; ${guard}${target} ${operator} ${careless(dice, dice.below(4))}`, birds);
    });
    expectBothOutcomes(outcomes);
  });

  test("among random words and characters", () => {
    const dice = new Dice(3);
    const birds = birdsOf();
    const piece = () =>
      dice.chance(0.9) ? dice.pick(WORDS) : String.fromCharCode(dice.below(dice.pick([128, 65536])));
    const outcomes = times(runs(1000, 20_000), () => {
      const start = dice.pick(["", "x = ", "x = ", "let t = ", "if (", "v.", "this[", "x = Math."]);
      return acceptsOnBirds(start + times(dice.below(dice.pick([3, 12])), piece).join(dice.pick(["", " "])), birds);
    });
    expectBothOutcomes(outcomes);
  });

  test("for every prefix of a program", () => {
    const source = `/* a */ let t = vec(1e-3, .5, 0x1f); // b\r\nif (this["x"] >= dt) { v += t } else n >>>= on ? 1 : -v[2] | 0;`;
    expectBothOutcomes(times(source.length + 1, (length) => acceptsOnBirds(source.slice(0, length))));
  });
});

describe("limits", () => {
  test("100,000 characters compile, and one more does not", () => {
    expect(acceptsOnBirds("x = 2".padEnd(MOST_CHARACTERS))).toBe(true);
    expect(acceptsOnBirds("x = 2".padEnd(MOST_CHARACTERS + 1))).toBe(false);
  });

  /** Each function calls the one before it in that way. */
  const chain = (count, call) =>
    `const f0 = (a) => a\n${times(count, (i) => `const f${i + 1} = (a) => ${call(`f${i}`)}`).join("\n")}\n`;

  test.each([
    ["values", "x"],
    ["constants", "1"],
  ])("functions of %s that double the source 8 times compile, and 60 times do not", (_, argument) => {
    const source = (count) => `${chain(count, (f) => `${f}(a) + ${f}(a)`)}x = f${count}(${argument})`;
    expect(acceptsOnBirds(source(8))).toBe(true);
    expect(() => compile(birdsOf(), {}, source(60))).toThrow(/written out.*100,000/);
  });

  test("the nesting of a function counts at each of its calls", () => {
    const source = (count, depth) =>
      `${chain(count, (f) => `${"abs(".repeat(depth)}${f}(a)${")".repeat(depth)}`)}x = f${count}(x)`;
    const outcomes = [source(190, 0), source(201, 0), source(3000, 0), source(2, 90), source(100, 150)];
    expect(outcomes.map((text) => acceptsOnBirds(text))).toEqual([true, false, false, true, false]);
  });

  test("a long chain of functions that is defined from the top does not overflow the stack", () => {
    const source = times(2500, (i) => `function f${i}(){return f${i + 1}()}`).join("\n");
    expect(() => compile(birdsOf(), {}, source)).toThrow(/nested deeper than 200/);
  });

  const nest = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);
  const NESTINGS = {
    brackets: (depth) => `x = ${nest("(", "x", ")", depth)}`,
    calls: (depth) => `x = ${nest("abs(", "x", ")", depth)}`,
    "right operands": (depth) => `x = ${nest("x+(", "x", ")", depth)}`,
    "unary operators": (depth) => `on = ${nest("!", "on", "", depth)}`,
    conditionals: (depth) => `x = ${nest("on?", "x", ":1", depth)}`,
    loops: (depth) => `${times(depth, (i) => `for (let i${i} = 0; i${i} < 1; i${i}++)`).join("")} x = 2`,
    blocks: (depth) => nest("{", "x = 2", "}", depth),
    ifs: (depth) => nest("if(x)", "x = 2", "", depth),
    "ifs with blocks": (depth) => nest("if(x){", "x = 2", "}", depth),
  };

  test.each(Object.keys(NESTINGS))("%s nest 195 deep, and not 201 or 10,000", (name) => {
    expect([195, 201, 10_000].map((depth) => acceptsOnBirds(NESTINGS[name](depth)))).toEqual([true, false, false]);
  });

  /** A piece, repeated until the source is nearly as long as it may be. */
  const repeated = (piece) => piece.repeat((MOST_CHARACTERS - 10) / piece.length);

  function refusalOf(source) {
    try {
      compile(birdsOf(), {}, source);
    } catch (error) {
      if (error instanceof SyntaxError) return error.message;
      throw error;
    }
    return "none";
  }

  test.each([
    ["", "("],
    ["", "{"],
    ...["(", "[", "- ", "v[", "x**", "x?", "on?1:", "vec(", "birds.get("].map((piece) => ["x = ", piece]),
    ...[".x", "[0]", "()", "?.x"].map((piece) => ["x = v", piece]),
  ])("%j and then %j to the limit of length is refused for its nesting, before the stack overflows", (start, piece) => {
    expect(refusalOf(start + repeated(piece))).toMatch(/nested deeper than 200/);
  });

  test.each([
    ["x = ", "-", /-- is a statement of its own/],
    ["x = ", "x=", /An assignment is a statement of its own/],
    ["x = ", "{", /Give each member by its name/],
    ["x = v", "??x", /\?\? goes after \?\./],
    ["x = ", "a=>", /A function is defined at the top level/],
    ["x = ", "/*", /Expected a value, but found \*/],
    ["x = ", '"', /Expected a semicolon or a new line/],
    ["x = ", "a", /Unknown name/],
  ])("%j and then %j to the limit of length is refused for its first mistake", (start, piece, message) => {
    expect(refusalOf(start + repeated(piece))).toMatch(message);
  });

  test("a number as long as a source may be is Infinity, as in JavaScript", () => {
    const birds = birdsOf();
    compile(birds, {}, `x = ${repeated("9")}`)();
    expect([...birds.column("x").subarray(0, birds.size)]).toEqual(Array(5).fill(Infinity));
  });
});
