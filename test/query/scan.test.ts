import { expect, test } from "vitest";
import { Arena, optional, query } from "../../src/index.js";
import { BATCH_ROWS } from "../../src/scan/scan.js";

const schema = { n: "i32", kind: "u8", name: "string", frozen: "bool", burning: optional({ damage: "f32" }) } as const;
const many = Array.from({ length: 50 }, (_, i) => i * 3);

const CASES = [
  [undefined, () => true],
  [{}, () => true],
  [[], () => false],
  [{ kind: [] }, () => false],
  [{ burning: true, frozen: false }, (e) => e.burning && !e.frozen],
  [{ burning: false }, (e) => !e.burning],
  [{ "burning.damage": 0 }, (e) => e.burning?.damage === 0],
  [{ "burning.damage": { "!=": 1 } }, (e) => e.burning && e.burning.damage !== 1],
  [{ "burning.damage": 0, burning: false }, () => false],
  [{ n: { ">": 30, "<=": 70, "!=": 64 } }, (e) => e.n > 30 && e.n <= 70 && e.n !== 64],
  [{ frozen: true, kind: [1, 2], n: { ">": 5 } }, (e) => e.frozen && [1, 2].includes(e.kind) && e.n > 5],
  [{ kind: many, name: ["a", "c"], frozen: false }, (e) => many.includes(e.kind) && e.name !== "b" && !e.frozen],
  [
    [{ n: 3 }, { n: -1, kind: 1 }, { frozen: true, kind: [4, 5] }],
    (e) => e.n === 3 || (e.frozen && [4, 5].includes(e.kind)),
  ],
  [[{ kind: 7 }, { name: { "!=": "a" }, burning: true }], (e) => e.kind === 7 || (e.name !== "a" && e.burning)],
  [
    [
      { n: -1, kind: 1 },
      { n: { ">=": BATCH_ROWS + 1 }, name: "b" },
    ],
    (e) => e.n > BATCH_ROWS && e.name === "b",
  ],
  [[{ kind: 1 }, {}], () => true],
] as [never, (entity) => unknown][];

test.each([0, 1, 32, 97, BATCH_ROWS + 45])("every call agrees with a filter over %i entities", (size) => {
  const arena = new Arena(schema);
  const entities = Array.from({ length: size }, (_, n) => ({
    n,
    kind: n % 101,
    name: "abc"[n % 3],
    frozen: n % 7 < 3,
    burning: n % 5 < 2 ? { damage: n % 4 } : null,
  }));
  const handles = [...arena.insertAll(entities)];
  for (const [conditions, passes] of CASES) {
    const found = query(arena, conditions);
    const expected = handles.filter((_, i) => passes(entities[i]));
    const lists = [[...found], handles.filter((handle) => found.has(handle)), found.watch()().entered];
    const agree = lists.map((list) => list.length === expected.length && expected.every((h, i) => h === list[i]));
    expect([agree, found.count(), found.first()], JSON.stringify(conditions)).toEqual([
      [true, true, true],
      expected.length,
      expected[0],
    ]);
  }
});
