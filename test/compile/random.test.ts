// Random programs against a plain evaluator, and the language's own `random`.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { APPROXIMATE } from "./oracle/approximate.js";
import { isNumeric, randomOf } from "./oracle/arithmetic.js";
import { times } from "./oracle/dice.js";
import { inferLocals, sample } from "./oracle/evaluate.js";
import { print } from "./oracle/print.js";
import { disagreement, LOOKUPS, programOf } from "./oracle/trial.js";

const PROGRAMS_A_TEST = runs(8, 200);

test.each(times(4, (i) => 1 + i * PROGRAMS_A_TEST))("programs from seed %i agree with the evaluator", (first) => {
  for (let seed = first; seed < first + PROGRAMS_A_TEST; seed++) {
    const report = disagreement(seed);
    if (report) expect.fail(report);
  }
});

test.each(times(4, (i) => 1 + i * 100))(
  "programs with look-ups, functions and loops from seed %i agree too",
  (first) => {
    for (let seed = first; seed < first + runs(5, 100); seed++) {
      const report = disagreement(seed, LOOKUPS);
      if (report) expect.fail(report);
    }
  },
);

test("those programs use every part of the language that looks up, calls or loops", () => {
  const sources = times(400, (i) => print(programOf(1 + i, LOOKUPS).body));
  const parts = [
    ...[".get(", ".atRow(", ".size", "row", "?.", "table0[", ".length", "function ", "=>", "for (let", "of own)"],
    ...[
      "of other)",
      ".near(",
      "break",
      "continue",
      "imul(",
      "hypot(",
      "smoothstep(",
      ...Object.keys(APPROXIMATE).map((name) => `${name}(`),
    ],
  ];
  expect(parts.filter((part) => sources.filter((source) => source.includes(part)).length < 3)).toEqual([]);
});

test("an integer field refuses a value that may have a fraction", () => {
  let refused = 0;
  for (let seed = 1; seed <= PROGRAMS_A_TEST; seed++) {
    const { scene, body } = programOf(seed);
    const types = inferLocals(body);
    for (const { value } of body.filter((statement) => "value" in statement)) {
      const result = sample(value, types);
      if (!isNumeric(result) || result.whole) continue;
      const arena = new Arena({ ...scene.schema, probe: result.vector ? vector("i32", result.items.length) : "i32" });
      const source = print([...body, { is: "assign", variable: { role: "field", name: "probe" }, value }]);
      expect(() => compile(arena, scene.declarations, source), source).toThrow(/round/);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(PROGRAMS_A_TEST / 2);
});

describe("random()", () => {
  const COUNT = 2 ** 16;
  const BINS = 256;
  const arena = new Arena({ out: "f32" }, { id: 7 });
  arena.insertMany(COUNT);

  function draw(source, from = arena) {
    compile(from, {}, `out = ${source}`)();
    return [...from.column("out")];
  }

  /** Pearson's statistic has a mean of 255 and a deviation of 22.6 here, and counts that are too even fail too. */
  function expectUniform(bins) {
    const counts = times(BINS, () => 0);
    for (const bin of bins) counts[bin]++;
    const mean = bins.length / BINS;
    const statistic = counts.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0);
    expect(Math.abs(statistic - 255)).toBeLessThan(4 * 22.6);
  }

  const expectIndependent = (a, b) => expectUniform(b.map((y, i) => Math.floor(a[i] * 16) * 16 + Math.floor(y * 16)));

  test("is the stated hash of the handle and both integers", () => {
    expect(draw("random(-5, 4000000000)")).toEqual([...arena].map((handle) => randomOf(handle, -5, 4e9)));
    expect(draw("random(9)")).toEqual([...arena].map((handle) => randomOf(handle, 9, 0)));
  });

  test.each(["random(0)", "random(1)", "random(-1, 3)"])("%s is uniform in its high and its low bits", (source) => {
    const draws = draw(source);
    expect(draws.filter((x) => !(x >= 0 && x < 1))).toEqual([]);
    expectUniform(draws.map((x) => Math.floor(x * BINS)));
    expectUniform(draws.map((x) => (x * 2 ** 24) % BINS));
  });

  test.each([
    ["random(0)", "random(1)"],
    ["random(0, 0)", "random(0, 1)"],
    ["random(1, 2)", "random(2, 1)"],
  ])("%s tells nothing of %s", (a, b) => expectIndependent(draw(a), draw(b)));

  test("an entity's draw tells nothing of that in the next slot", () => {
    const draws = draw("random(0)");
    expectIndependent(draws, draws.slice(1));
  });

  test("an entity's draw tells nothing of that of its slot's next owner", () => {
    const later = arena.clone();
    later.clear();
    later.insertMany(COUNT);
    later.sort((a, b) => a - b);
    expectIndependent(draw("random(0)"), draw("random(0)", later));
  });

  test("one entity's draws are uniform over the frames", () => {
    const one = new Arena({ out: "f32" }, { id: 7 });
    one.insert();
    const kernel = compile(one, { frame: "i32" }, "out = random(frame)");
    const draws = times(COUNT / 4, (frame) => {
      kernel({ frame });
      return one.columns.out[0];
    });
    expectUniform(draws.map((x) => Math.floor(x * BINS)));
    expectIndependent(draws, draws.slice(1));
  });
});
