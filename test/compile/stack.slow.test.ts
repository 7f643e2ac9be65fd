import { describe, expect, test } from "vitest";
import { runModule } from "../support/helpers.js";
import { times } from "./oracle/dice.js";

describe("on a stack as small as a worker's, a kernel runs or is a SyntaxError", () => {
  const sum = (count, term) => times(count, term).join("+");
  const multiples = (count, name) => sum(count, (i) => `${name}*${i + 2}`);
  // Each of the `count` terms is 128 values of 16 bytes.
  const SOURCES = {
    "locals that live at once": (count) =>
      `const c = v; ${times(count, (i) => `const t${i} = c + ${i};`).join("")} v = ${sum(count, (i) => `t${i}`)}`,
    "values that no row changes": (count) => `v = v + ${multiples(count, "p")}`,
    "values that are worked out twice": (count) =>
      `const c = v; v = length(${multiples(count, "c")}) + ${multiples(count, "c")}`,
  };
  const program = (sources) => `
    import { Arena, vector } from "slot-arena";
    import { compile } from "slot-arena/compile";
    const arena = new Arena({ v: vector("f64", 64) });
    arena.insertMany(5);
    for (const source of ${JSON.stringify(sources)}) {
      try {
        compile(arena, { p: vector("f64", 64) }, source)({ p: Array(64).fill(1) });
        console.log("runs");
      } catch (error) {
        console.log(error.name);
      }
    }`;

  test.each([
    ["locals that live at once", "--liftoff"],
    ["values that no row changes", "--liftoff"],
    ["values that are worked out twice", "--no-liftoff"],
  ])("with many %s, under %s", (name, tier) => {
    const printed = runModule(program([115, 260].map(SOURCES[name])), tier, "--stack-size=480");
    expect(printed.split("\n")).toEqual(["runs", "SyntaxError"]);
  });
});
