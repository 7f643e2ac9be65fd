import { Arena, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { afterEach, expect, test, vi } from "vitest";
import { HashIndex } from "../../src/hash-index.js";

afterEach(() => vi.restoreAllMocks());

function worldOf(arenas, size) {
  const keys = Array.from({ length: size }, (_, i) => i);
  const part = (_, i) => {
    const arena = new Arena({ key: "u32" }, { id: i + 1, key: "key" });
    arena.insertMany(size, { key: keys });
    return [`part${i}`, arena];
  };
  return new World(Object.fromEntries(Array.from({ length: arenas }, part)));
}

function filledBy(change) {
  return (empty, full) => {
    change(empty, full);
    return empty;
  };
}

test.each([
  ["apply", filledBy((empty, full) => apply(empty, diff(empty, full)))],
  ["copyFrom", filledBy((empty, full) => empty.copyFrom(full))],
  ["restore", (empty, full) => restore(empty, snapshot(full))],
])("%s does as much for each arena of a large world as for each of a small one, though all must grow", (_, fill) => {
  // Each time that an arena is checked, room is reserved in its key index, and `apply` looks up all of the new keys.
  const workPerArena = (arenas) => {
    const [empty, full] = [worldOf(arenas, 0), worldOf(arenas, 50)];
    const spies = ["reserve", "find"].map((name) => vi.spyOn(HashIndex.prototype, name));
    const filled = fill(empty, full);
    const work = spies.map((spy) => spy.mock.calls.length / arenas);
    vi.restoreAllMocks();
    expect(filled.equals(full)).toBe(true);
    return work;
  };
  const small = workPerArena(4);
  expect(small[0]).toBeGreaterThan(0);
  expect(workPerArena(40)).toEqual(small);
});
