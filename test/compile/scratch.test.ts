// The memory that a kernel needs to read other entities.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { failure, refusing } from "../support/helpers.js";
import { madeBy } from "../support/made.js";

/** Pairs of birds, each of which has the other as its mate and its only neighbour. */
function addPairs(birds, pairs) {
  const first = birds.size;
  const handles = birds.insertMany(pairs * 2, { n: 1 });
  const [pos, mate] = [birds.column("pos"), birds.column("mate")];
  for (let i = 0; i < handles.length; i++) {
    pos[(first + i) * 2] = ((first + i) >> 1) * 3;
    mate[first + i] = handles[i ^ 1];
  }
}

// The look-up reads a wide column that the run writes, which is too much to freeze, so it runs in scratch memory.
// Each needs far more scratch memory than any test before it, since all kernels share that.
describe.each([
  ["get", "const other = birds.get(mate); if (other) total += other.n + other.pad[0]; pad[0] = 0", 10_000],
  ["near", 'for (const other of birds.near("pos", pos, 1)) if (other == mate) total += other.n', 200_000],
])("a kernel with %s", (_, source, many) => {
  function flock(pairs) {
    const birds = new Arena(
      { pos: vector("f32", 2), mate: "handle", n: "i32", total: "i32", pad: vector("i32", 64) },
      { capacity: 1000 },
    );
    addPairs(birds, pairs);
    return { birds, kernel: compile(birds, { birds }, source) };
  }

  test("makes no view, buffer or memory in a steady run, also while a few entities come and go", () => {
    const { birds, kernel } = flock(200);
    expect(madeBy(kernel).names).toContain("Uint8Array");
    for (let frame = 0; frame < 20; frame++) {
      if (frame % 2) addPairs(birds, 3);
      else birds.retain((_, row) => row < 396);
      expect(madeBy(kernel).names).toEqual([]);
    }
    expect(birds.column("total")[0]).toBe(21);
  });

  test("is OUT_OF_MEMORY if scratch memory is refused, changes nothing, and runs once there is some", () => {
    const { birds, kernel } = flock(2);
    kernel();
    addPairs(birds, many);
    const before = birds.clone();
    expect(refusing(WebAssembly, "Memory", () => failure(kernel))).toBe("OUT_OF_MEMORY");
    expect(birds.equals(before)).toBe(true);
    kernel();
    expect(birds.column("total").every((total, row) => total === (row < 4 ? 2 : 1))).toBe(true);
  });
});
