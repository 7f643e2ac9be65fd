// In these sources, § stands just before the character that the error must point at.
import { Arena, object, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/helpers.js";

const SCHEMA = {
  x: "f32",
  speed: "f32",
  pos: vector("f32", 2),
  tint: vector("f32", 3),
  hp: "u8",
  alive: "bool",
  target: "handle",
  code: "u32",
  name: "string",
  items: object(),
};
const ships = new Arena({
  x: "f32",
  pos: vector("f32", 2),
  far: vector("f64", 2),
  quad: vector("f32", 4),
  hull: "u8",
  isArmed: "bool",
  owner: "handle",
  label: "string",
});
const kernelOf = (source, arena = new Arena(SCHEMA, { key: "code" })) =>
  compile(arena, { delta: "f32", ships, costs: new Uint8Array(4) }, source);

/** Checks the error's place, its quoted line and its caret, and returns the rest of its message. */
function adviceFor(marked) {
  const lines = marked.split(/\r\n|\n/);
  const index = lines.findIndex((line) => line.includes("§"));
  const offset = lines[index].indexOf("§");
  const error = thrown(() => kernelOf(marked.replace("§", "")));
  expect(error).toBeInstanceOf(SyntaxError);
  expect([error.line, error.column], error.message).toEqual([index + 1, offset + 1]);

  const shown = error.message.split("\n");
  const caret = shown.findIndex((line) => /^[\s|]*\^+$/.test(line));
  expect(caret, error.message).toBeGreaterThan(0);
  const [quoted, pointer] = shown.splice(caret - 1, 2);
  const at = pointer.indexOf("^");
  const spaced = (text) => text.replace(/[\t\u00a0]/g, " ").trim();
  expect(spaced(quoted)).toContain(spaced(lines[index].replace("§", "")));
  expect(spaced(quoted.slice(at))).toBe(spaced(lines[index].slice(offset + 1)));
  // A tab is as wide as the terminal makes it, so the two lines need theirs in the same places.
  const tabs = (text) => text.slice(0, at).replace(/[^\t]/g, " ");
  expect(tabs(pointer)).toBe(tabs(quoted));
  expect(error.message).not.toContain("\r");
  return shown.join("\n");
}

function xAfter(source) {
  const arena = new Arena(SCHEMA);
  const handle = arena.insert({ x: 2 });
  kernelOf(source, arena)({ delta: 0.5 });
  return arena.get(handle).x;
}

describe("the error points at the mistake and says what to do", () => {
  test.each([
    ["an outer variable", "x += §GRAVITY * delta", /GRAVITY/, /\$\{|interpolate/i, /parameter/],
    ["Math.random", "x = §Math.random()", /random\(\w+/],
    ["random without a number", "x = §random()", /random\(\w+/],
    ["vec2", "pos = §vec2(1, 2)", /vec\(/],
    ["a GLSL declaration", "§float y = 1.0;", /\blet\b/],
    ["a GLSL vector declaration", "§vec2 away = pos;", /\blet\b/],
    ["var", "§var y = 1", /\blet\b/],
    ["a swizzle", "pos = tint.§xy", /vec\(.*\.x, .*\.y\)/],
    ["a misspelt field", "x += §sped", /\bspeed\b/],
    ["a misspelt field of this", "x += this.§sped", /\bspeed\b/],
    ["a misspelt parameter", "x += §detla", /\bdelta\b/],
    ["a misspelt local", "const reach = 2; x += §raech", /\breach\b/],
    ["a misspelt function", "pos = §normalise(pos)", /\bnormalize\b/],
    ["log10", "x = Math.§log10(x)", /log\(x\) \* Math\.LOG10E/],
    ["three.js's lengthSq", "x = §lengthSq(pos)", /dot\(v, v\)/],
    [
      "a function of Math that looks like another",
      "x = Math.§sinh(x)",
      /^There is no function "sinh"\. A kernel calls/,
    ],
    ["a bare PI", "x = §PI", /Math\.PI/],
    ["a matrix times a vector", "tint = vec(tint, tint, tint) §* tint", /no matrix product/],
    ["unequal widths in arithmetic", "pos = pos §+ tint", /\b2\b/, /\b3\b/],
    ["unequal widths in an assignment", "pos §= tint", /\b2\b/, /\b3\b/],
    ["an element past the width", "x = pos.§z", /\b2\b/],
    ["a fractional index of a vector", "x = pos[§x]", /whole/, /floor/],
    ["a constant fraction for an index", "pos[§0.5] = 1", /whole/],
    ["comparing vectors", "if (pos §== pos) x = 1", /vector/i],
    ["a fraction for an integer field", "hp §= x / 2", /round/, /floor/, /ceil/, /trunc/, /clamp/],
    ["a number for a bool field", "alive §= 1", /bool/],
    ["arithmetic on a handle", "x = target §+ 1", /handle/],
    ["writing the key", "§code = 1", /key/],
    ["writing a parameter", "§delta = 1", /parameter/],
    ["writing a const", "const y = 1; §y = 2", /\blet\b/],
    ["a local that hides a field", "let §speed = 1", /field/],
    ["a string field", "x = §name", /string/],
    ["an object field", "x = §items", /object/],
    ["a missing bracket", "x = (1 + 2§;", /\)/],
    ["a comment that never ends", "x = 1 §/* to do", /\*\//],
  ])("for %s", (_, source, ...patterns) => {
    const advice = adviceFor(source);
    for (const pattern of patterns) expect(advice).toMatch(pattern);
  });

  test.each([
    ["blank lines", "\n\n  x = 1\n  x += §sped\n  x = 2\n"],
    ["CRLF", "x = 1\r\n\r\nx += §sped\r\nx = 2\r\n"],
    ["tabs", "if (alive) {\n\t\tx +=\t§sped\n}"],
    ["a byte order mark", "\ufeffx = 1\nx += §sped"],
    ["non-breaking spaces", "x\u00a0+=\u00a0§sped"],
    ["comments", "// one\n/* two\nthree */ x += §sped // four"],
    ["a branch that is never taken", "if (false) x += §sped"],
    ["a return", "return;\nx += §sped"],
  ])("after %s", (_, source) => {
    expect(adviceFor(source)).toMatch(/\bspeed\b/);
  });
});

describe("the error about another entity points at the mistake and says what to do", () => {
  const GET = "const ship = ships.get(target);\n";
  const NEAR = 'for (const other of ships.near("pos", pos, 5))\n';
  const near = (args) => `for (const other of ships.near(${args})) x++`;
  const TEST_FIRST = /if \(ship\).*if \(!ship\) return/;
  const BOTH_USES = /ships\.get\(handle\).*ships\.near\(/;
  const POSITION = /f32 vector of 2 or 3.*\["x", "y"\]/;

  test.each([
    ["an untested ship", `${GET} x = ship.§x`, TEST_FIRST],
    ["an untested get", "x = ships.get(target).§x", TEST_FIRST],
    ["a ship after its test", `${GET} if (ship) x = 1; x = ship.§x`, TEST_FIRST],
    ["a ship in the else", `${GET} if (ship) x = 1; else x = ship.§x`, TEST_FIRST],
    ["a ship after ||", `${GET} if (ship || alive) x = ship.§x`, TEST_FIRST],
    ["a ship on the wrong side of ?", `${GET} x = ship ? 0 : ship.§x`, TEST_FIRST],
    ["a ship after a return that may not happen", `${GET} if (!ship && alive) return; x = ship.§x`, TEST_FIRST],
    ["a ship after a return in a branch", `${GET} if (alive) { if (!ship) return } x = ship.§x`, TEST_FIRST],
    ["a ship after a return in a loop", `${GET} ${NEAR} { if (!ship) return } x = ship.§x`, TEST_FIRST],
    ["a ship whose handle alone is tested", `${GET} if (target) x = ship.§x`, TEST_FIRST],
    ["a ship whose test is overwritten", `${GET} let ok = !!ship; ok = true; if (ok) x = ship.§x`, TEST_FIRST],
    ["a ship when another is tested", `${GET} if (ships.get(this)) x = ship.§x`, TEST_FIRST],
    [
      "a get whose handle has changed since its test",
      "if (ships.get(target)) { target = this; x = ships.get(target).§x }",
      TEST_FIRST,
    ],
    [
      "a get whose handle a later round changes",
      `if (ships.get(target)) ${NEAR} { x = ships.get(target).§x; this.target = other }`,
      TEST_FIRST,
    ],
    ["a row when another is tested", "if (ships.atRow(hp + 1)) x = ships.atRow(hp + 2).§x", TEST_FIRST],
    ["a choice that may be null", `${NEAR} x = (alive ? other : null).§x`, TEST_FIRST],
    [
      "a result that may be null",
      "function f() { for (const s of ships) return s; return null } x = f().§x",
      TEST_FIRST,
    ],
    ["a ship whose fallback holds", `${GET} if (ship?.isArmed ?? true) x = ship.§x`, TEST_FIRST],
    ["?. with no ??", `${GET} x = ship§?.x`, /\?\? 0/, /if \(ship\)/],
    ["?. as a condition", `${GET} if (ship§?.isArmed) x++`, /\?\? false/],
    ["?. in get", `${GET} if (ships.get(ship§?.owner)) x++`, /\?\? null/],
    ["arithmetic before ??", `${GET} x = ship§?.x + 1 ?? 0`, /Write brackets/],
    ["?. as the last fallback", `${GET} x = ship?.x ?? ship§?.hull`, /needs its \?\?/],
    ["?. on a handle", "x = target§?.x ?? 0", /ships\.get\(handle\)\?\./],
    ["?. on a vector", "x = pos§?.x ?? 0", /leave the \? out/],
    ["?? on a handle", "target = target §?? this", /write \|\|/],
    ["?? beside ||", `${GET} alive = ship?.isArmed ?? false §|| alive`, /brackets/],
    ["?? after &&", `${GET} alive = alive && ship?.isArmed §?? false`, /brackets/],
    ["a fallback of another type", `${GET} target = ship?.owner §?? 0`, /a handle/, /a number/],
    ["a comparison after ??", `${GET} alive = ship?.x §?? 0 > 1`, /\(ship\?\.hull \?\? 0\) > 1/],
    ["a fractional row", "if (ships.atRow(§x / 16)) x++", /whole/, /floor/],
    ["a handle for a row", "if (ships.atRow(§target)) x++", /ships\.get\(handle\)/],
    ["a vector for a row", "if (ships.atRow(§floor(pos))) x++", /\* width \+/],
    ["two numbers for a row", "if (ships.§atRow(1, 2)) x++", /y \* width \+ x/],
    ["an index on an arena", "x = §ships[0].x", /ships\.atRow\(i\)/],
    ["an arena's length", "x = §ships.length", /ships\.size/],
    ["another's row", `${NEAR} x = other.§row`, /row alone/],
    ["??=", "target §??= this", /\|\|=/],
    ["writing row", "§row = 1", /\blet\b/],
    ["undefined", `${GET} if (ship === §undefined) return`, /Write null/],
    ["get of a number", "if (ships.get(§hp)) x++", /takes a handle/, /atRow/],
    ["get of nothing", "if (ships.§get()) x++", /ships\.get\(target\)/],
    ["a field of a handle", "x = target.§x", /ships\.get\(handle\)/],
    ["a field of a remembered entity", `let best = null; ${NEAR} best = other; x = best.§x`, /only the handle/],
    ["a radius from a field", near('"pos", pos, §speed'), /constants and parameters/, /greatest/],
    ["a radius from an assigned local", `let r = 1; r++; ${near('"pos", pos, §r')}`, /constants and parameters/],
    ["a vector for a radius", near('"pos", pos, §pos'), /radius is a number/],
    ["no radius", 'for (const other of ships.§near("pos", pos)) x++', /ships\.near\("pos", pos, 10\)/],
    ["a misspelt field of a ship", `${GET} if (ship) x = ship.§hul`, /"hull"/],
    ["a misspelt field of a neighbour", `${NEAR} x = other.§hul`, /"hull"/],
    ["a neighbour's string", `${NEAR} x = other.§label`, /string/, /only numbers/],
    ["a neighbour after its loop", `${NEAR} x++; x = §other.x`, /Unknown name "other"/],
    ["a misspelt arena before get", "if (§shps.get(target)) x++", /"ships"/],
    ["a misspelt arena before near", 'for (const other of §shps.near("pos", pos, 1)) x++', /"ships"/],
    ["an arena that was not passed", "if (§rocks.get(target)) x++", /compile\(arena, \{ rocks \}/],
    ["a misspelt get", "if (§ships.gte(target)) x++", BOTH_USES],
    ["a misspelt near", 'for (const other of ships.§naer("pos", pos, 1)) x++', /\.near\(/],
    ["near outside a loop", 'const all = §ships.near("pos", pos, 1)', BOTH_USES],
    ["an arena as a value", "const all = §ships", BOTH_USES],
    ["a misspelt position", near('§"pso", pos, 1'), /"pos"/],
    ["a position without quotes", near("§pos, pos, 1"), POSITION],
    ["a scalar position", near('§"x", pos, 1'), POSITION],
    ["an f64 position", near('§"far", pos, 1'), POSITION],
    ["a position of 4", near('§"quad", pos, 1'), POSITION],
    ["a list of one field", near('§["x"], pos, 1'), POSITION],
    ["a list with an integer field", near('["x", §"hull"], pos, 1'), POSITION],
    ["a centre of another width", near('"pos", §tint, 1'), /vector of 2/, /vector of 3/, /\bvec\b/],
    ["a scalar centre", near('"pos", §x, 1'), /vector of 2/, /\bvec\b/],
    ["Math.get", "x = Math.§get(target)", /no function "get"/],
    ["Math.near", 'for (const other of Math.§near("pos", pos, 1)) x++', /arena\.near\(/],
    ["break outside a loop", "if (alive) §break", /write return/],
    ["continue after a loop", `${NEAR} x++; §continue`, /write return/],
  ])("for %s", (_, source, ...patterns) => {
    const advice = adviceFor(source);
    for (const pattern of patterns) expect(advice).toMatch(pattern);
  });
});

describe("the error about a table, a loop or a function points at the mistake and says what to do", () => {
  const LOOPS = /for \(let i = 0; i < n; i\+\+\).*of arena\)/;
  const PASS_IT = /Pass it as an argument/;

  test.each([
    ["a fractional index", "x = costs[§x]", /whole/, /floor/],
    ["an index that gets a fraction further down", "let i = 0; x = costs[§i]; i += 0.5", /floor/],
    ["a bool for an index", "x = costs[§alive]", /b \? 1 : 0/],
    ["two indices", "x = costs[1§, 2]", /y \* width \+ x/],
    ["a table of tables", "x = costs[1][§2]", /y \* width \+ x/],
    ["forEach", "ships.§forEach((ship) => x++)", LOOPS],
    ["a label", "§outer: for (const ship of ships) break outer", /function and return/],
    ["a table as a value", "const all = §costs", /costs\[i\]/, /costs\.length/],
    ["a table's method", "x = §costs.at(0)", /costs\[i\]/],
    ["calling a table", "x = §costs(0)", /costs\[i\]/],
    ["a fallback for a table", "x = costs[hp] §?? 1", /0 outside/],
    ["a table that was not passed", "x = §weights[hp]", /typed array.*\{ weights \}/],
    ["a table in the source", "const all = §[1, 2, 3]", /typed array/],
    ["for … of a table", "for (const cost of §costs) x += cost", /i < costs\.length/],
    ["while", "§while (x > 1) x /= 2", /for \(let i = 0; i < 100; i\+\+\)/, /break/],
    ["do", "§do { x /= 2 } while (x > 1)", /for \(let i = 0; i < 100; i\+\+\)/],
    ["an endless loop", "§for (;;) x++", LOOPS],
    ["a loop with var", "§for (var i = 0; i < 3; i++) x++", LOOPS],
    ["a loop with const", "§for (const i = 0; i < 3; i++) x++", LOOPS],
    ["for … in", "§for (const i in costs) x++", LOOPS],
    ["a loop with no test", "for (let i = 0; §; i++) x++", LOOPS],
    ["a loop with two variables", "for (let i = 0§, j = 0; i < 3; i++) x++", LOOPS],
    ["counting down", "for (let i = 3; i §>= 0; i--) x++", /const i = n - 1 - k/],
    ["a test with !=", "for (let i = 0; §i != 3; i++) x++", /i < bound/],
    ["a test with more in it", "for (let i = 0; §i < 3 && alive; i++) x++", /break/],
    ["a step that doubles", "for (let i = 1; i < 9; i §*= 2) x++", /i \+= a constant/],
    ["a step of another variable", "for (let i = 0; i < 9; hp§++) x++", /i\+\+/],
    ["a step of 0", "for (let i = 0; i < 9; i += §0) x++", /whole constant from 1/],
    ["a fractional step", "for (let i = 0; i < 1; i += §0.25) x++", /multiply/],
    ["a step that varies", "for (let i = 0; i < 9; i += §hp) x++", /constant/],
    ["a fractional bound", "for (let i = 0; i < §x; i++) hp++", /whole/, /ceil/],
    ["a fractional start", "for (let i = §0.5; i < 3; i++) hp++", /whole/],
    ["a bound that uses the variable", "for (let i = 0; i < 9 - §i; i++) x++", /worked out once/],
    ["writing the loop's variable", "for (let i = 0; i < 9; i++) §i++", /\blet\b/, /break/],
    ["the loop's variable after it", "for (let i = 0; i < 9; i++) x++; x = §i", /Unknown name "i"/],
    ["one variable for two loops", "for (let i = 0; i < 2; i++) for (let §i = 0; i < 2; i++) x++", /another name/],
    ["recursion", "function f(n) { return n < 1 ? 1 : n * §f(n - 1) } x = f(3)", /recursion/, /for \(let i/],
    ["recursion through another", "const f = (n) => g(n), g = (n) => (§f)(n)", /f calls itself through g/],
    ["a function that calls what it hides", "const abs = (a) => §abs(a) + 1", /another name/],
    ["a function that reads a field", "function f() { return §speed } x = f()", /field "speed"/, PASS_IT],
    ["an unused function that reads a field", "function f() { return §speed }", /field "speed"/, PASS_IT],
    ["a function that writes a field", "function f() { §x = 1; return 0 } x = f()", /assign what the function returns/],
    [
      "a function that reads a local",
      "const G = 9; const f = (a) => a * §G; x = f(x)",
      /local "G"/,
      /\$\{G\}/,
      PASS_IT,
    ],
    ["a function that reads this", "const f = () => §this.x; x = f()", PASS_IT],
    ["a function that reads row", "const f = () => §row; x = f()", PASS_IT],
    ["a function that hides a parameter", "const f = (§delta) => delta; x = f(1)", /every function sees/],
    ["a path with no return", "function §f(a) { if (a) return 1 } x = f(x)", /every path/],
    ["a return only in a loop", "function §f() { for (const s of ships) return 1 }", /End it with a return/],
    ["an arrow with braces and no return", "const §f = (a) => { const b = a }", /return/],
    ["a return with no value", "function f(a) { §return\n a }", /same line/],
    ["returns of two types", "function f(a) { if (a) return 1; §return false } x = f(x)", /a bool/, /a number/],
    [
      "returns of two widths",
      "function f(a) { if (a) return vec(1, 2); §return vec(1, 2, 3) } pos = f(x)",
      /of 3/,
      /of 2/,
    ],
    ["too few arguments", "const f = (a, b) => a + b; x = §f(1)", /f\(a, b\)/],
    ["a call before the const", "x = §f(1); const f = (a) => a", /Move that up/],
    ["a call that reaches a later const", "function g() { return §f() } x = g(); const f = () => 1", /Move that up/],
    ["a call as a statement", "const f = (a) => a; §f(x)", /x = f\(…\)/],
    ["a function as a value", "const f = (a) => a; x = §f", /Call it/],
    ["a function as an argument", "x = abs(§(a) => a)", /top level/],
    ["a function in a block", "if (alive) { function §f() { return 1 } }", /top level/],
    ["a function in a function", "function f() { const §g = () => 1; return g() }", /top level/],
    ["a function in a let", "let §f = (a) => a", /const f/],
    ["two functions of one name", "const f = () => 1; function §f() { return 2 }", /another name/],
    ["two parameters of one name", "const f = (a, §a) => a", /Rename/],
    ["a default", "const f = (a §= 1) => a", /each call/],
    ["a type of TypeScript", "const f = (a§: number) => a", /Leave the type out/],
    ["a function of GLSL", "§float f(float a) { return a; }", /Write function f/],
    ["a misspelt function of one's own", "const twice = (a) => a * 2; x = §twcie(x)", /"twice"/],
    [
      "a break for the caller's loop",
      "function f() { §break; return 1 } for (const s of ships) x = f()",
      /return a value/,
    ],
  ])("for %s", (_, source, ...patterns) => {
    const advice = adviceFor(source);
    for (const pattern of patterns) expect(advice).toMatch(pattern);
  });

  test.each([
    ["at once", "a.x"],
    ["only when all types are known", "costs[a]"],
  ])("an error in a function that is found %s shows each call that led there", (_, result) => {
    const { line, message } = thrown(() => kernelOf(`const f = (a) => ${result}\nconst g = (b) => f(b)\nx = 1 + g(x)`));
    expect(line).toBe(1);
    expect(message.split("\n").slice(3)).toEqual([
      "In this call (line 2, column 18)",
      "const g = (b) => f(b)",
      "                 ^",
      "In this call (line 3, column 9)",
      "x = 1 + g(x)",
      "        ^",
    ]);
  });
});

test.each([
  ["CRLF", "x += 1 // one\r\nx *= 2\r\n", 6],
  ["tabs", "\tx\t+=\t1", 3],
  ["a byte order mark", "\ufeffx += 1", 3],
  ["non-breaking spaces", "\u00a0x\u00a0+=\u00a01", 3],
  ["a small negative number", `x *= ${-1e-7}`, Math.fround(-2e-7)],
  ["a large number", `x = ${1e21}`, Math.fround(1e21)],
  ["a negative number after a minus", `x = x - ${-3}`, 5],
  ["a negated negative number", `x = - ${-3}`, 3],
  ["an infinity", `x = ${-Infinity}`, -Infinity],
  ["NaN", `x = ${Number.NaN}`, Number.NaN],
  ["a statement over two lines", "x = x\n  + 1\nx *= delta", 1.5],
  ["nothing but a comment", "/* later */", 2],
])("a source with %s means what it does in JavaScript", (_, source, expected) => {
  expect(xAfter(source)).toBe(expected);
});

test("a source of 100,000 characters compiles, and a longer one is refused in a short message", () => {
  expect(xAfter("x++".padEnd(100_000))).toBe(3);
  const error = thrown(() => kernelOf("x++".padEnd(100_001)));
  expect([error.name, error.line, error.column >= 1]).toEqual(["SyntaxError", 1, true]);
  expect(error.message).toMatch(/100,?000/);
  expect(error.message.length).toBeLessThan(1000);
});

test.each([
  ["brackets", (depth) => `x = ${"(".repeat(depth)}3${")".repeat(depth)}`],
  ["blocks", (depth) => `${"{".repeat(depth)}x = 3${"}".repeat(depth)}`],
  ["branches", (depth) => `${"if (x) ".repeat(depth)}x = 3`],
  ["calls", (depth) => `x = ${"abs(".repeat(depth)}x + 1${")".repeat(depth)}`],
  ["signs", (depth) => `x = ${"+ ".repeat(depth)}3`],
])("%s may nest 190 deep, and not past 200", (_, nested) => {
  expect(xAfter(nested(190))).toBe(3);
  for (const depth of [201, 10_000]) {
    const { name, line, message } = thrown(() => kernelOf(nested(depth)));
    expect([name, line, message]).toEqual(["SyntaxError", 1, expect.stringMatching(/\b200\b/)]);
  }
});
