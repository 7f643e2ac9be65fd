// How the benchmark compares its contenders.
import { expect, test } from "vitest";
import { agree, speedUp, timingOf } from "../../bench/harness/results.js";

test("checksums agree only within their tolerance, and never when one is not finite", () => {
  expect([agree(1000, 1001, 0.002), agree(0, 0)]).toEqual([true, true]);
  expect([agree(1000, 1003, 0.002), agree(1000, 1001), agree(NaN, NaN, 1), agree(1, Infinity, 1)]).not.toContain(true);
});

test("a speed-up compares slices of one pass, and takes the fastest rival of each round", () => {
  const timing = (...rounds) => timingOf(rounds.map((slices) => ({ slices, checksum: 0, faults: [] })));
  // In the first round the machine is ten times as slow for two passes, which the first rival sits out.
  const ours = timing([1, 10, 10], [1, 1, 1], [2, 2, 2]);
  const first = timing([4, null, null], [9, 9, 9], [4, 4, 4]);
  const second = timing([5, 50, 50], [3, 3, 3], [20, 20, 20]);
  expect(speedUp(ours, [first])).toEqual({ median: 4, lowest: 2 });
  expect(speedUp(ours, [first, second])).toEqual({ median: 3, lowest: 2 });
});
