import { Arena, object, vector, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { expect, test, vi } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { failure, thrown } from "../support/helpers.js";
import { runs } from "../support/runs.js";

useCheckedBuild();

const UNIT = { x: "f32", vx: "f32", path: vector("i16", 3), name: "string", note: "string", bag: object() };
const DEFAULTS = { x: 9, vx: 2, path: [1, 2, 3], name: "?", note: "new", bag: () => [] };
const BLANK = { x: 0, vx: 0, path: [0, 0, 0], name: "", note: "", bag: undefined };
const FORMS = [
  ["a Patch", (patch) => patch],
  ["bytes", (patch) => patch.toBytes()],
];
const twins = (schema, options) => [0, 1].map(() => new Arena(schema, { id: 5, ...options }));

test("only the chosen fields and the key are compared", () => {
  const before = new Arena(UNIT, { key: "name" });
  const [a, b, c] = before.insertMany(3, { name: ["a", "b", "c"] });
  const after = before.clone();
  after.set(a, { vx: 1, note: "n", bag: {} });
  expect(diff(before, after, { fields: ["x"] }).empty).toBe(true);
  after.set(b, { x: 1 });
  after.set(c, { name: "d" });
  const patch = diff(before, after, { fields: ["x"] });
  expect(["x", "name", "vx"].map((field) => patch.changed(field))).toEqual([[b], [c], []]);
  apply(before, patch.toBytes());
  expect([before.get(a), before.get(b).x, before.byKey("d")]).toEqual([{ ...BLANK, name: "a" }, 1, c]);
});

test.each(FORMS)(
  "from %s, the added have the receiver's defaults for the rest, and objects of their own",
  (_, form) => {
    const [before, after] = twins(UNIT, { key: "name", defaults: { vx: -1, note: "the sender's" } });
    const [a, b] = after.insertMany(2, { name: ["a", "b"], x: 0, vx: 7, bag: [{}, {}] });
    const receiver = new Arena(UNIT, { id: 5, key: "name", defaults: DEFAULTS });
    apply(receiver, form(diff(before, after, { fields: ["x"] })));
    expect([...receiver.values()]).toEqual(["a", "b"].map((name) => ({ ...DEFAULTS, name, x: 0, bag: [] })));
    expect(receiver.get(a).bag).not.toBe(receiver.get(b).bag);
    expect(receiver.byKey("b")).toBe(b);
  },
);

test.each(FORMS)("from %s, an added entity inherits nothing from the one whose row it takes", (_, form) => {
  const before = new Arena(UNIT);
  before.insert({ x: 1, vx: 2, path: [3, 4, 5], note: "old", bag: {} });
  const after = before.clone();
  after.clear();
  const handle = after.insert({ x: 6, vx: 7 });
  apply(before, form(diff(before, after, { fields: [] })));
  expect([...before.entries()]).toEqual([[handle, BLANK]]);
});

test("the bytes do not grow with the number or the width of the other fields", () => {
  const others = Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`v${i}`, vector("f64", 16)]));
  const lengths = [{ y: "u8" }, others].map((rest) => {
    const [before, after] = twins({ x: "f32", ...rest });
    after.insertMany(1000);
    return diff(before, after, { fields: ["x"] }).toBytes().length;
  });
  expect(lengths).toEqual([10_112, 10_112]);
});

test("choosing every field, in any order and twice, gives the bytes of a whole patch", () => {
  const [before, after] = twins({ x: "f32", name: "string" });
  after.insert({ x: 1, name: "a" });
  for (const fields of [["name", "x", "name"], undefined]) {
    expect(diff(before, after, { fields }).toBytes()).toEqual(diff(before, after).toBytes());
  }
});

test.each([[["clone", "encode", "decode"]], [["clone"]], [[]]])(
  "an object field with the hooks %j is left alone unless chosen",
  (names) => {
    const hook = vi.fn((value) => value);
    const [before, after] = twins({ x: "f32", bag: object(Object.fromEntries(names.map((name) => [name, hook]))) });
    for (const arena of [before, after]) arena.insert({ bag: [] });
    after.insert({ x: 3, bag: [] });
    const bytes = diff(before, after, { fields: ["x"] }).toBytes();
    expect(apply(before, bytes).toBytes()).toEqual(bytes);
    expect([[...before.column("x")], hook.mock.calls]).toEqual([[0, 3], []]);
  },
);

test("a chosen object field still needs its hooks", () => {
  const [plain, cloning] = [object(), object({ clone: (value) => value })].map((bag) => new Arena({ x: "f32", bag }));
  expect(() => diff(plain, plain, { fields: ["bag"] }).toBytes()).toThrow(/"bag" needs encode and decode/);
  expect(() => diff(cloning, cloning, { fields: ["bag"] })).toThrow(/"bag" has clone/);
});

test.each([
  ["throws", () => JSON.parse("{"), { name: "SyntaxError" }],
  ["inserts", (arena) => arena.insert({ bag: 1 }), { code: "BORROWED", message: expect.stringMatching(/default/) }],
  ["removes", (arena) => arena.clear(), { code: "BORROWED" }],
])("a default function that %s leaves the arena as it was", (_, misbehave, error) => {
  const [before, after] = twins(UNIT);
  let calls = 0;
  const receiver = new Arena(UNIT, { id: 5, defaults: { bag: () => (++calls === 2 ? misbehave(receiver) : 0) } });
  const [old] = [before, after, receiver].map((arena) => arena.insert({ bag: 1 }));
  after.remove(old);
  after.insertMany(2);
  const patch = diff(before, after, { fields: ["x"] });
  expect(thrown(() => apply(receiver, patch))).toMatchObject(error);
  expect(receiver.equals(before)).toBe(true);
  apply(receiver, patch);
  expect([...receiver]).toEqual([...after]);
});

test("a default function runs once for each added entity, even if the arena grows, and not for a carried field", () => {
  const bag = vi.fn(() => []);
  const [before, after] = twins(UNIT);
  after.insertMany(100);
  const counts = [["bag"], ["x"]].map((fields) => {
    apply(new Arena(UNIT, { id: 5, capacity: 1, defaults: { bag } }), diff(before, after, { fields }));
    return bag.mock.calls.length;
  });
  expect(counts).toEqual([0, 100]);
});

test("a default function that takes a key of the patch is found out", () => {
  const [before, after] = twins(UNIT, { key: "name" });
  const receiver = new Arena(UNIT, { id: 5, key: "name", defaults: { bag: () => receiver.set(old, { name: "b" }) } });
  const [old] = [before, after, receiver].map((arena) => arena.insert({ name: "a", bag: 1 }));
  after.insert({ name: "b" });
  expect(failure(() => apply(receiver, diff(before, after, { fields: [] })))).toBe("DUPLICATE_KEY");
  expect([...receiver]).toEqual([old]);
});

test.each([
  [{ fields: ["z"] }, /Unknown field "z"/],
  [{ fields: [1] }, /Unknown field 1/],
  [{ fields: "x" }, /an array of names/],
  [{ fields: { x: true } }, /an array of names/],
  [{ fields: null }, /an array of names/],
  [{ field: ["x"] }, /one of fields/],
  [["x"], /options/],
])("the options %j are a TypeError", (options, message) => {
  const arena = new Arena(UNIT);
  expect(thrown(() => diff(arena, arena, options))).toMatchObject({
    name: "TypeError",
    message: expect.stringMatching(message),
  });
});

test("a receiver gets the chosen values, keeps its own for the rest, and has the sender's order", () => {
  const row = fc.record({
    x: fc.float(),
    vx: fc.float(),
    note: fc.string(),
    path: fc.tuple(fc.nat(9), fc.nat(9), fc.nat(9)),
  });
  const edit = fc.tuple(fc.constantFrom("insert", "set", "remove", "swap"), fc.nat(), row);
  const choice = fc.subarray(["x", "vx", "path", "note"]);
  const inputs = [fc.array(row, { maxLength: 80, size: "max" }), fc.array(edit, { maxLength: 30 }), choice];
  const holds = fc.property(
    ...inputs,
    fc.constantFrom(...FORMS),
    fc.boolean(),
    (rows, edits, fields, [, form], inWorld) => {
      const before = new Arena(UNIT, { defaults: DEFAULTS });
      before.insertAll(rows);
      const after = before.clone();
      for (const [call, n, values] of edits) {
        const handle = after.handleAt(n % Math.max(after.size, 1));
        if (call === "insert" || !handle) after.insert(values);
        else if (call === "set") after.set(handle, values);
        else if (call === "remove") after.remove(handle, { keepOrder: n % 3 === 0 });
        else after.swap(handle, after.handleAt(0));
      }
      const expected = [...after.entries()].map(([handle, values]) => [
        handle,
        {
          ...(before.get(handle) ?? { ...DEFAULTS, bag: [] }),
          ...Object.fromEntries(fields.map((f) => [f, values[f]])),
        },
      ]);
      const [older, newer] = [before, after].map((units) => (inWorld ? new World({ units }) : units));
      const options = { fields: inWorld ? { units: fields } : fields };
      apply(older, form(diff(older, newer, options)));
      expect([...before.entries()]).toEqual(expected);
      expect(diff(older, newer, options).empty).toBe(true);
    },
  );
  fc.assert(holds, { numRuns: runs(60, 300) });
});
