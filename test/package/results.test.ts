// How the benchmark compares its contenders, and what it prints.
import { expect, test } from "vitest";
import { compare } from "../../bench/harness/comparison.js";
import { report } from "../../bench/harness/plan.js";
import { chart } from "../../bench/harness/report/chart.js";
import { fastOrSlow } from "../../bench/harness/report/format.js";
import { agree, speedUp, timingOf } from "../../bench/harness/results.js";
import { GAME } from "../../bench/headline.js";
import { SUITE } from "../../bench/suite.js";

/** A run in which the game's ways take these milliseconds a frame. */
function gameRun(engine, milliseconds) {
  const results = milliseconds.map((ms, i) => ({
    ...GAME.ways[i],
    size: GAME.size,
    timing: timingOf([{ slices: [(ms * 1e6) / GAME.size], checksum: 0, faults: [] }]),
  }));
  return { engine, hardware: "a test", results };
}

const NODE = gameRun("Node 20", [2, 2, 8, 4, 1, 0.5]);
const FIREFOX = gameRun("Firefox 153", [3, 3, 6, 6, 2, 1]);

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

test("a comparison gives no figure while one of its rivals is missing", () => {
  const ours = { contender: "arena", key: "towers: text kernels", size: GAME.size };
  expect(compare(NODE, { ...ours, against: ["objects", "koota"] }).median).toBe(4);
  expect(compare(NODE, { ...ours, against: ["koota", "miniplex"] })).toBeUndefined();
});

test("a speed-up in words is never below 1", () => {
  expect([2.34, 0.25, 1.02, 0.98, 12.4].map(fastOrSlow)).toEqual([
    "2.3× as fast",
    "4.0× as slow",
    "about as fast",
    "about as fast",
    "12× as fast",
  ]);
});

test("the game's table has milliseconds a frame, in a column for each engine", () => {
  const print = (...runs) => report(SUITE, runs, { view: "headline", details: false }).replace(/ +/g, " ");
  expect(print(NODE)).toContain("| | slot-arena refs | 4.00 ms a frame | 2.0× as slow |");
  expect(print(NODE, FIREFOX)).toContain(
    "| slot-arena text kernels | 0.50 ms (4.0× as fast) | 1.00 ms (3.0× as fast) |",
  );
});

test("the chart's bars share one scale in all engines, and a chart with a missing bar is refused", () => {
  const widths = Array.from(chart([NODE, FIREFOX], GAME).matchAll(/"(?:ours|rival)".* width="(\d+)"/g), ([, w]) => w);
  const longest = Math.max(...widths);
  expect(widths.map((width) => Math.round((width / longest) * 16) / 2)).toEqual([2, 2, 8, 4, 1, 0.5, 3, 3, 6, 6, 2, 1]);
  expect(() => chart([gameRun("Node 20", [2, 2])], GAME)).toThrow(/needs every row.*Node 20/);
});
