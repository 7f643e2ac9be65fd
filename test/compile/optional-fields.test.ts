import { Arena, optional } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { adviceAt } from "./marked.js";

const SCHEMA = {
  n: "i32",
  pos: "vec2",
  target: "handle",
  burning: optional({ seconds: "f32", damage: "u8" }),
  embers: optional({ seconds: "f32" }),
  lock: optional({ on: "handle", aim: "vec2", isFirm: "bool", label: "string" }),
};
const ALIGHT = { seconds: 3, damage: 2 };
const GET = "const other = units.get(target); if (!other) return;";
const LOOP = "for (let i = 0; i < 2; i++)";

/** Two neighbours that target each other. The first is burning. */
function scene() {
  const units = new Arena(SCHEMA);
  const handles = [ALIGHT, null].map((burning) => units.insert({ burning }));
  for (const [i, handle] of handles.entries()) units.set(handle, { target: handles[1 - i] });
  const kernelOf = (source) => compile(units, { units }, source);
  return { units, handles, kernelOf, all: (name) => handles.map((handle) => units.get(handle)[name]) };
}

function valuesAfter(source, name) {
  const { kernelOf, all } = scene();
  kernelOf(source)();
  return all(name);
}

describe("the entity's own optional field", () => {
  test.each([
    ["if (burning) n = burning.damage", [2, 0]],
    ["if (!this.burning) return; n = this.burning.damage", [2, 0]],
    ["n = burning == null ? 7 : burning.damage", [2, 7]],
    ["if (burning != null && burning.seconds > 1) n = 1", [1, 0]],
    ["n = burning?.damage ?? 7", [2, 7]],
    ["const fire = burning; if (fire) n = fire.damage", [2, 0]],
    ["function harm(fire) { return fire ? fire.damage : 7 } n = harm(burning)", [2, 7]],
    ["burning = null; n = burning?.damage ?? 7", [7, 7]],
    ['this["burning.damage"] += 1; n = this["burning.damage"]', [3, 1]],
  ])("is read by %s", (source, expected) => {
    expect(valuesAfter(source, "n")).toEqual(expected);
  });

  const lit = (seconds, damage = 0) => ({ seconds, damage });
  test.each([
    ["burning = null", [null, null]],
    ["burning = { seconds: 1 }", [lit(1), lit(1)]],
    ['const damage = 4; burning = { damage, "seconds": 1, }', [lit(1, 4), lit(1, 4)]],
    ["if (burning) burning = { seconds: burning.damage, damage: round(burning.seconds) }", [lit(2, 3), null]],
    ["if (!burning) burning = {}; burning.seconds += 1", [lit(4, 2), lit(1)]],
    ["if (!burning || n > 0) burning = null; else burning.seconds--", [lit(2, 2), null]],
    ["if (burning) { if (n > 0) burning = null; else burning.seconds-- }", [lit(2, 2), null]],
    ["burning = burning ? { seconds: burning.seconds - 1 } : null", [lit(2), null]],
    ["const fire = burning; if (fire) fire.seconds = 9", [lit(9, 2), null]],
    [`if (burning) ${LOOP} burning.seconds--`, [lit(1, 2), null]],
    [`if (burning) ${LOOP} burning = { seconds: burning.seconds + 1 }`, [lit(5), null]],
    [`if (burning) ${LOOP} { burning.seconds--; if (burning.seconds < 2) { burning = null; break } }`, [null, null]],
    [`${GET} burning = other.burning`, [null, ALIGHT]],
    ["if (burning) embers = { seconds: 5 }; burning = embers", [lit(5), null]],
  ])("is written by %s", (source, expected) => {
    expect(valuesAfter(source, "burning")).toEqual(expected);
  });

  test("has blank members once it is null", () => {
    const { units, kernelOf } = scene();
    kernelOf("burning = null")();
    expect([...units.column("burning.seconds")]).toEqual([0, 0]);
  });

  test.each([
    ["among the parameters", (units) => ({ units })],
    ["not among the parameters", () => ({ others: new Arena({}) })],
  ])("loses its strings when it is assigned, with its arena %s", (_, parametersFor) => {
    const { units, handles, all } = scene();
    for (const handle of handles) units.set(handle, { lock: { label: "old", isFirm: true } });
    compile(units, parametersFor(units), "if (burning) { lock = { on: target }; lock.aim.y = 2 }")();
    expect(all("lock")).toEqual([
      { on: handles[1], aim: { x: 0, y: 2 }, isFirm: false, label: "" },
      { on: 0, aim: { x: 0, y: 0 }, isFirm: true, label: "old" },
    ]);
  });
});

describe.each([
  ["get", (body) => `${GET} ${body}`],
  ["near", (body) => `for (const other of units.near("pos", pos, 1)) { ${body} }`],
  ["a loop", (body) => `for (const other of units) { ${body} }`],
])("the optional field of an entity from %s", (_, within) => {
  test.each([
    ["if (other.burning) n = other.burning.damage", "n", [0, 2]],
    ["n = other.burning?.damage ?? 7", "n", [7, 2]],
    ["if (other.burning) { other.burning = null; n = other.burning.damage }", "n", [0, 2]],
    ["other.burning = null", "burning", [null, null]],
    ["if (burning) other.burning = { damage: 1.6 }", "burning", [ALIGHT, { seconds: 0, damage: 2 }]],
    ["other.burning = burning", "burning", [null, ALIGHT]],
    ["if (other.burning) other.burning.seconds += 1", "burning", [{ seconds: 4, damage: 2 }, null]],
  ])("takes %s", (body, name, expected) => {
    expect(valuesAfter(within(body), name)).toEqual(expected);
  });

  test.each([
    "burning = null; if (other.burning) other.burning.seconds += 1",
    "other.burning = null; if (other.burning) other.burning.seconds += 1",
    "if (other.burning) other.burning.seconds = max(other.burning.seconds, 9); other.burning = null",
  ])("ends up null and blank after %s", (body) => {
    const { units, kernelOf, all } = scene();
    kernelOf(within(body))();
    expect(all("burning")).toEqual([null, null]);
    expect([...units.column("burning.seconds"), ...units.column("burning.damage")]).toEqual([0, 0, 0, 0]);
  });

  test("loses its strings when it is assigned", () => {
    const { units, handles, kernelOf, all } = scene();
    for (const handle of handles) units.set(handle, { lock: { label: "old" } });
    kernelOf(within("if (burning) other.lock = {}"))();
    expect(all("lock").map(({ label }) => label)).toEqual(["old", ""]);
  });
});

test("?. passes over an entity that is not there, and a test through it vouches for both", () => {
  expect(valuesAfter("n = units.atRow(row * 5)?.burning?.damage ?? 7", "n")).toEqual([2, 7]);
  expect(valuesAfter("const u = units.atRow(row * 5); if (u?.burning) n = u.burning.damage + u.n", "n")).toEqual([
    2, 0,
  ]);
});

test("an optional field shares no module with a bool beside fields of the same names", () => {
  const source = "a = true";
  compile(new Arena({ a: "bool", "a.b": "f32" }), {}, source);
  expect(() => compile(new Arena({ a: optional({ b: "f32" }) }), {}, source)).toThrow(/is optional/);
});

test.each([
  "n = burning.§damage",
  "burning.§seconds = 1",
  "if (burning || n) n = burning.§damage",
  "if (embers) n = burning.§damage",
  "if (burning) { burning = null; n = burning.§damage }",
  "if (burning) { if (n) burning = null; n = burning.§damage }",
  "if (burning) { burning = embers; n = burning.§damage }",
  "if (n) burning = {}; n = burning.§damage",
  "const was = burning != null; burning = null; if (was) n = burning.§damage",
  "const fire = burning; burning = null; if (fire) n = fire.§damage",
  `if (burning) ${LOOP} { n = burning.§damage; this.burning = null }`,
  `const was = !!burning; ${LOOP} { if (was) n = burning.§damage; burning = null }`,
  `if (burning) ${LOOP} { n = burning.§damage; burning = null; if (n) continue; break }`,
  `if (burning) ${LOOP} { n = burning.§damage; for (const u of units) { burning = null; break } }`,
  `if (burning) { ${LOOP} { burning = null; break } n = burning.§damage }`,
  `${LOOP} burning = {}; n = burning.§damage`,
  `${GET} if (burning) n = other.burning.§damage`,
  `${GET} other.burning = {}; other.burning.§damage = 1`,
  "for (const a of units) for (const b of units) if (a.burning) n = b.burning.§damage",
])("%s needs a test", (source) => {
  expect(adviceAt(scene().kernelOf, source)).toMatch(/"burning" may be null.*if \((other\.)?burning\).*\?\./);
});

test.each([
  ["burning §= true", /is optional.*null, an object/],
  ["burning §||= { seconds: 1 }", /is optional.*plain =/],
  ["burning = §undefined", /null/],
  ["n = burning §+ 1", /is optional.*if \(burning\)/],
  ["n = burning§?.damage", /needs its \?\?/],
  ["burning = { §second: 1 }", /no member "second".*seconds/],
  ["if (burning) n = burning.§heat", /no member "heat".*seconds, damage/],
  ["burning §= { damage: 0.5 }", /"burning.damage" holds integers/],
  ["burning = { §...embers }", /each member by its name/],
  ["embers = §burning", /"embers" has no member "damage"/],
  ["lock = { §label: 1 }", /holds strings/],
  ["pos = §{ x: 1, y: 2 }", /no objects.*vec\(/],
  ["let fire = burning; §fire = null", /Assign to the field itself/],
  ["function cool(fire) { if (fire) fire.§seconds--; return 0 } n = cool(burning)", /changes nothing outside/],
  [`${GET} other.burning = {}; if (other.burning) other.burning.seconds §+= 1`, /with \+= or -=, and .* with =/],
  ["n = units.get(target).§burning?.damage ?? 0", /may be no entity/],
  [
    `if (lock && units.get(lock.on)) ${LOOP} { n = units.get(lock.on).§n; const l = lock; l.on = null }`,
    /may be no entity/,
  ],
])("%s is refused with advice", (source, advice) => {
  expect(adviceAt(scene().kernelOf, source)).toMatch(advice);
});
