import { expect, test } from "vitest";
import { Arena, NULL_HANDLE, object, optional, query } from "../../src/index.js";
import { select } from "../../src/kernels.js";

const COMPARISONS = ["<", "<=", "==", "!=", ">=", ">"] as const;
const NUMBERS = [-Infinity, -129, -128, -1, -0, 0, 0.1, 1, 127, 128, 255, 256, 2 ** 31, 2 ** 32, Infinity, Number.NaN];

function enemies() {
  return new Arena({
    pos: "vec2",
    hp: "f32",
    name: "string",
    owner: "handle",
    frozen: "bool",
    sprite: object(),
    burning: optional({ seconds: "f32", by: "string" }),
  });
}

test.each(["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"] as const)(
  "a loop, has and a list of %s values agree with select",
  (type) => {
    const arena = new Arena({ n: type });
    const handles = [...arena.insertMany(NUMBERS.length)];
    arena.columns.n.set(NUMBERS);
    const agrees = (condition, expected) => {
      const found = query(arena, { n: condition });
      expect([[...found], handles.filter((handle) => found.has(handle))]).toEqual([expected, expected]);
    };
    const padding = Array.from({ length: 40 }, (_, i) => 1000 + i);
    for (const value of NUMBERS) {
      for (const comparison of COMPARISONS) agrees({ [comparison]: value }, [...select(arena, "n", comparison, value)]);
      for (const same of [value, [value], [value, ...padding]]) agrees(same, [...select(arena, "n", "==", value)]);
    }
  },
);

test.each(["i8", "u8"] as const)("the test of a %s at its turn is the test of the scan", (type) => {
  const arena = new Arena({ n: type });
  const handle = arena.insert();
  for (const comparison of COMPARISONS) {
    for (const value of [-128, -1, 0, 5, 127, 255]) {
      const found = query(arena, { n: { [comparison]: value } });
      const bytes = [-128, -127, -1, 0, 1, 4, 5, 6, 126, 127];
      const passing = bytes.filter((byte) => arena.columns.n.fill(byte) && found.has(handle));
      if (passing.length === 0) continue;
      const visited = bytes.filter((byte) => {
        arena.columns.n[0] = passing[0];
        const loop = found[Symbol.iterator]();
        arena.columns.n[0] = byte;
        return !loop.next().done;
      });
      expect(visited).toEqual(passing);
    }
  }
});

test("any byte but zero is true", () => {
  const arena = enemies();
  const [a, b] = arena.insertMany(2);
  arena.columns.frozen[1] = 7;
  expect([...query(arena, { frozen: true })]).toEqual([b]);
  expect([...query(arena, { frozen: [false] })]).toEqual([a]);
  expect([...query(arena, { frozen: [true, false] })]).toEqual([a, b]);
});

test("a handle field takes a handle or a ref, alone, in a list and in a comparison", () => {
  const arena = enemies();
  const boss = arena.insert();
  const minion = arena.insert({ owner: boss });
  const ref = arena.ref(boss);
  for (const owner of [
    boss,
    ref,
    [ref],
    { "==": ref },
    { "!=": NULL_HANDLE },
    select(arena, "owner", "==", NULL_HANDLE),
  ]) {
    expect([...query(arena, { owner } as never)]).toEqual([minion]);
  }
  expect(query(arena, { owner: NULL_HANDLE }).has(ref)).toBe(true);
});

test("a member of a field that is null passes nothing", () => {
  const arena = enemies();
  arena.insert();
  const alight = arena.insert({ burning: {} });
  for (const conditions of [
    { "burning.by": "" },
    { "burning.by": { "!=": "x" } },
    { "burning.seconds": [0, 1] },
    { "burning.seconds": {} },
  ]) {
    expect([...query(arena, conditions as never)]).toEqual([alight]);
  }
});

test("conditions are read once and copied, and a getter among them may change the arena", () => {
  const arena = enemies();
  const names = ["a"];
  const hp = { ">": 0 };
  const found = query(arena, {
    name: names,
    hp,
    get frozen() {
      arena.insertMany(100, { name: "a", hp: 1 });
      return false;
    },
  });
  names[0] = "b";
  hp[">"] = 5;
  expect([found.count(), [...found].length, arena.size]).toEqual([100, 100, 100]);
});

test.each([
  [{ hq: 1 }, 'Unknown field "hq"'],
  [{ "burning.second": 1 }, 'Unknown field "burning.second"'],
  [{ pos: 1 }, 'Field "pos" is'],
  [{ sprite: 1 }, 'Field "sprite" is object'],
  [{ hp: undefined }, '"hp" must be a number, not undefined'],
  [{ hp: { ">": undefined } }, '"hp" must be a number, not undefined'],
  [{ hp: [1, "2"] }, '"hp" must be a number, not "2"'],
  [{ hp: new Set([1]) }, '"hp" must be a number'],
  [{ hp: { "=": 1 } }, 'A comparison of field "hp"'],
  [{ name: { "<": "a" } }, 'A comparison of field "name" must be one of == !='],
  [{ name: 1 }, '"name" must be a string'],
  [{ frozen: 1 }, '"frozen" must be a boolean'],
  [{ owner: null }, '"owner" must be a number, not null'],
  [{ burning: null }, "write burning: false"],
  [{ burning: { seconds: 1 } }, '"burning.seconds"'],
  [{ "burning.seconds": true }, '"burning.seconds" must be a number'],
  [null, "The conditions must be"],
  [() => true, "The conditions must be"],
  [new Map([["hp", 1]]), "The conditions must be"],
  [[{ hp: 1 }, undefined], "The conditions must be"],
  [[[{ hp: 1 }]], "The conditions must be"],
])("bad conditions %# are a TypeError that names the cause", (conditions, message) => {
  const make = () => query(enemies(), conditions as never);
  expect(make).toThrow(TypeError);
  expect(make).toThrow(message);
});

test("a ref or its spread is not taken for empty conditions", () => {
  const arena = enemies();
  const ref = arena.ref(arena.insert());
  for (const conditions of [ref, { ...ref }, { owner: { ...ref } }, { hp: ref }]) {
    expect(() => query(arena, conditions as never)).toThrow(TypeError);
  }
});

test("what is no arena of this copy is refused, and so are options", () => {
  const arena = enemies();
  expect(() => query({} as never)).toThrow("must be an Arena");
  expect(() => query(new Proxy(arena, {}))).toThrow("or is a proxy");
  expect(() => Reflect.apply(query, undefined, [arena, {}, { to: 1 }])).toThrow("query takes no options");
  const all = query(arena);
  for (const call of ["refs", "count", "first", "watch"] as const) {
    expect(() => Reflect.apply(all[call], all, [{ hp: 1 }])).toThrow(`${call} takes no options`);
  }
});
