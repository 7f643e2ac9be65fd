import { Arena } from "slot-arena";
import { expect, test } from "vitest";
import { storeOf } from "../../src/arena/arena.js";
import { Holes } from "../../src/wasm/holes.js";
import { ns, numbered } from "../support/helpers.js";

const placeOf = (arena) => [storeOf(arena).slotMap.block.segment, storeOf(arena).slotMap.base];

test("a block that the user never saw is reused, and shows nothing of its last owner", () => {
  const first = new Arena({ x: "f64" }, { capacity: 1000 });
  first.insertMany(1000, { x: 7 });
  const [segment, start] = placeOf(first);
  first.reserve(2000);
  const second = new Arena({ x: "f64" }, { capacity: 1000 });
  expect([placeOf(second)[0] === segment, placeOf(second)[1]]).toEqual([true, start]);
  const slotWords = Array.from({ length: 1000 }, (_, slot) => storeOf(second).slotMap.handleOf(slot) - slot);
  expect(new Set([...second.columns.x, ...slotWords])).toEqual(new Set([0]));
});

test.each([
  ["columns", (arena) => arena.columns.n],
  ["column", (arena) => arena.column("n")],
  ["withColumns", (arena) => arena.withColumns(({ n }) => n)],
])("writing to an old view from %s corrupts no arena", (_, viewOf) => {
  const { arena } = numbered(500, { capacity: 500 });
  const old = viewOf(arena);
  arena.reserve(501);
  const others = Array.from({ length: 20 }, () => numbered(500, { capacity: 500 }).arena);
  old.fill(-1);
  for (const each of [arena, ...others]) expect(ns(each)).toHaveLength(500);
});

test("nothing done to other arenas moves or detaches a column", () => {
  const { arena } = numbered(3);
  const { n } = arena.columns;
  for (const size of [10, 100_000, 3_000_000]) new Arena({ x: "f64" }).insertMany(size, { x: 1 });
  expect([arena.columns.n === n, [...n.subarray(0, 3)]]).toEqual([true, [0, 1, 2]]);
});

test("holes that touch are joined, and a hole is never handed out twice", () => {
  const holes = new Holes();
  for (const [start, end] of [
    [0, 10],
    [20, 30],
    [50, 55],
    [10, 20],
  ])
    holes.add(start, end);
  expect([31, 25, 6, 5, 5, 1].map((bytes) => holes.take(bytes))).toEqual([undefined, 5, undefined, 0, 50, undefined]);
  expect(holes.empty).toBe(true);
});
