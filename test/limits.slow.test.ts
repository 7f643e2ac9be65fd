import { Arena, slotOf, vector } from "slot-arena";
import { count, fill, sum } from "slot-arena/kernels";
import { expect, test } from "vitest";
import { failure, runModule } from "./support/helpers.js";

test("all 16,777,216 slots work, and one more is FULL", () => {
  const arena = new Arena({ n: "u8" }, { id: 1023 });
  const [first] = arena.insertMany(2 ** 24 - 1, { n: 1 });
  const last = arena.insert({ n: 2 });
  expect([slotOf(last), arena.rowOf(last), sum(arena, "n"), count(arena, "n", "==", 2)]).toEqual([
    2 ** 24 - 1,
    2 ** 24 - 1,
    2 ** 24 + 1,
    1,
  ]);
  expect(failure(() => arena.insert())).toBe("FULL");
  arena.remove(first);
  expect([arena.rowOf(last), slotOf(arena.insert()), arena.has(first)]).toEqual([0, 0, false]);
});

test("an arena just under 2 GiB works to its last byte, and one row more is refused", () => {
  const schema = { a: vector("f64", 64), b: vector("f64", 64), z: "f32" };
  let rows = 2_064_200;
  // Reserving costs no resident memory, so the largest capacity can be found by trying.
  const fits = (capacity) => {
    try {
      return new Arena(schema, { capacity });
    } catch (error) {
      expect([error.code, error.message]).toEqual(["OUT_OF_MEMORY", expect.stringContaining("2 GiB")]);
    }
  };
  let arena = fits(rows);
  while (!arena) arena = fits(--rows);
  expect([rows < 2_064_200, 2 ** 31 - arena.byteLength < 2048]).toEqual([true, true]);

  const handles = arena.insertMany(rows);
  fill(arena, "z", 2, { from: rows - 100 });
  arena.set(handles.at(-1), { b: Array(64).fill(7) });
  expect([failure(() => arena.insert()), arena.size]).toEqual(["OUT_OF_MEMORY", rows]);
  arena.remove(handles[0]);
  expect([arena.rowOf(handles.at(-1)), arena.columns.b[63], sum(arena, "z")]).toEqual([0, 7, 200]);
});

test("growth stops short of doubling when that would pass 2 GiB", () => {
  const arena = new Arena({ a: vector("f64", 64) }, { capacity: 3_000_000 });
  arena.insertMany(3_000_001);
  expect([arena.capacity > 3_500_000, arena.byteLength <= 2 ** 31]).toEqual([true, true]);
});

test("a keyed arena of 9,000,000 stays indexed under churn", () => {
  const outcome = runModule(`
    import { Arena } from "slot-arena";
    const size = 9_000_000;
    const arena = new Arena({ n: "u32" }, { key: "n", capacity: size });
    for (let n = 0; n < size; n++) arena.insert({ n });
    for (let n = size; n < size * 2; n++) {
      arena.remove(arena.handleAt(-1));
      arena.insert({ n });
    }
    console.log([7, size, size * 2 - 1].map((n) => arena.rowOf(arena.byKey(n))).join());`);
  expect(outcome).toBe("7,-1,8999999");
});

test("insertAll takes 2,000,000 entities with a vector of 64", () => {
  const outcome = runModule(`
    import { Arena, vector } from "slot-arena";
    const arena = new Arena({ v: vector("u8", 64) });
    arena.insertAll(Array(2_000_000).fill({ v: Array(64).fill(9) }));
    console.log(arena.size, arena.get(arena.handleAt(-1)).v[63]);`);
  expect(outcome).toBe("2000000 9");
});
