// How the cost of near grows, in the steps that the checked grid counts: a test of four entities, or of a bounding box.
import { readFileSync } from "node:fs";
import { compile } from "slot-arena/compile";
import { describe, expect, test, vi } from "vitest";
import { useCheckedBuild } from "../../support/checked-build.js";
import { Dice, times } from "../oracle/dice.js";
import { cloudOf, scattered, valuesOf } from "./clouds.js";

const grids = vi.hoisted(() => new Set<{ stepsTaken(): number }>());
vi.mock("../../../build/near.js", () => ({
  binary: () => Uint8Array.from(readFileSync("build/near-checked.wasm")).buffer,
}));
vi.mock("../../../src/compile/near-module.js", async (original) => {
  const { nearCallsIn } = await original<{ nearCallsIn(segment: unknown): { stepsTaken(): number } }>();
  return {
    nearCallsIn(segment) {
      grids.add(nearCallsIn(segment));
      return nearCallsIn(segment);
    },
  };
});
useCheckedBuild();

const COUNT = 20_000;
/** To test a crowd of all the entities takes 5,000 steps, or 1,250 each for four lanes that search together. */
const FEW = 40;

const stepsSoFar = () => [...grids].reduce((sum, grid) => sum + grid.stepsTaken(), 0);

/** Searches `points` round `centres`, or round each other. Returns the steps for each searcher, and what each counted. */
function search({ points, centres = undefined, radius = 1, body = "" }) {
  const cloud = cloudOf(points);
  const searchers = centres ? cloudOf(centres) : cloud;
  const source = `for (const other of cloud.near("pos", pos, ${radius})) { count++; ${body} }`;
  const before = stepsSoFar();
  compile(searchers, { cloud }, source)();
  const steps = (stepsSoFar() - before) / searchers.size;
  expect(steps).toBeGreaterThan(0);
  return { steps, counts: new Set(valuesOf(searchers, "count")) };
}

describe.each([2, 3])("in %i dimensions", (dimensions) => {
  const spot = (x, rest = 0.5) => times(dimensions, (axis) => (axis === 0 ? x : rest));
  const spread = (seed, width, middle = 0, count = COUNT) =>
    scattered(new Dice(seed), count, dimensions, width, middle);
  /** About one entity to a cell. */
  const roomy = COUNT ** (1 / dimensions);
  const evenPoints = spread(4, roomy);

  describe("a crowd costs little to those who are far from it", () => {
    test("when all the searched lie in it", () => {
      const { steps, counts } = search({ points: spread(1, 2, 50_000), centres: spread(2, 3000) });
      expect(counts).toEqual(new Set([0]));
      expect(steps).toBeLessThan(FEW);
    });

    test("when they lie between two crowds, even if they share a bucket with one", () => {
      const points = spread(3, 2).map((point, row) => point.map((at) => at + (row % 2 ? 50_000 : -50_000)));
      // A line this long passes through nearly every bucket. To test the crowds there would take several times as much.
      const centres = times(2 ** 16, (x) => spot(x - 2 ** 15));
      const { steps, counts } = search({ points, centres });
      expect(counts).toEqual(new Set([0]));
      expect(steps).toBeLessThan(dimensions === 2 ? 0.05 : 0.15);
    });

    test.each([16, 64, 1024])("when they are crowds too, every %i cells along a row that wraps round", (cells) => {
      const centres = times(COUNT, (row) => spot((1 + (row % 64)) * cells + 0.5));
      expect(search({ points: times(COUNT, () => spot(0.5)), centres }).steps).toBeLessThan(FEW);
    });

    test("when it is in the next cell, just out of reach", () => {
      const points = times(COUNT, (row) => spot(row % 2 ? 0.1 : 2.9));
      const { steps, counts } = search({ points, centres: times(COUNT, () => spot(1.5)) });
      expect(counts).toEqual(new Set([0]));
      expect(steps).toBeLessThan(FEW);
    });
  });

  describe.each([
    ["at NaN", Number.NaN],
    ["at infinity", Infinity],
    ["at minus infinity", -Infinity],
    ["far away", undefined],
  ])("rows that are hidden %s cost the others nothing", (_, coordinate) => {
    test.each([
      ["the even ones", (row) => row % 2 === 0],
      ["the odd ones", (row) => row % 2 === 1],
      ["all but each seventh", (row) => row % 7 !== 3],
      ["the first half", (row) => row < COUNT / 2],
      ["just one", (row) => row === 1],
    ])("if they are %s", (_, isHidden) => {
      const hidden = (point, row) => [...point.slice(1), coordinate ?? 1e5 + row * 3];
      const points = evenPoints.map((point, row) => (isHidden(row) ? hidden(point, row) : point));
      expect(search({ points }).steps).toBeLessThan(dimensions === 2 ? 6 : 15);
    });
  });

  test("searched rows that are parked on one spot cost the others nothing", () => {
    const points = spread(5, roomy).map((point, row) => (row % 2 ? point : spot(-9999)));
    expect(search({ points, centres: spread(6, roomy) }).steps).toBeLessThan(dimensions === 2 ? 6 : 15);
  });

  describe.each(["break", "return"])("a %s saves the rest of the search", (exit) => {
    const body = `if (count == 8) ${exit}`;

    test.each([
      ["on one spot", () => times(COUNT, () => spot(3)), 1],
      ["on one spot, with a radius of 0", () => times(COUNT, () => spot(3)), 0],
      ["on two spots in neighbouring cells", () => times(COUNT, (row) => spot(row % 2 ? 0.1 : 1.9)), 1],
      ["with a radius that covers the world", () => spread(7, 3000), 1e6],
    ])("%s", (_, points, radius) => {
      const { steps, counts } = search({ points: points(), radius, body });
      expect(counts).toEqual(new Set([8]));
      expect(steps).toBeLessThan(FEW);
    });

    test("in a crowd that is a few cells wide", () => {
      // A searcher that barely reaches a cell tests much of it to find eight there.
      const { steps, counts } = search({ points: spread(8, 2, 1), body });
      expect(counts).toEqual(new Set([8]));
      expect(steps).toBeLessThan(4 * FEW);
    });

    test("when each lane takes it at a time of its own", () => {
      const points = times(COUNT, () => spot(3));
      const { steps, counts } = search({ points, body: `if (count > row % 4 * 40) ${exit}` });
      expect(counts).toEqual(new Set([1, 41, 81, 121]));
      expect(steps).toBeLessThan(FEW);
    });

    test("when the lanes beside it find nothing, and so never take it", () => {
      const points = times(COUNT, () => spot(0.5));
      const centres = times(COUNT, (row) => (row % 2 ? spot(1.1) : spot(1.45, row % 4 ? 0.01 : 0.99)));
      const { steps, counts } = search({ points, centres, body });
      expect(counts).toEqual(new Set([0, 8]));
      expect(steps).toBeLessThan(FEW);
    });
  });

  test("without a break, a crowd takes a step for each four of it", () => {
    const { steps, counts } = search({ points: times(2000, () => spot(3)) });
    expect(counts).toEqual(new Set([1999]));
    expect(steps / (2000 / 16)).toBeGreaterThan(1);
    expect(steps / (2000 / 16)).toBeLessThan(1.2);
  });
});
