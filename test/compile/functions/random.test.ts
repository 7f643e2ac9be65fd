// Random functions as kernels, against the same functions as JavaScript on refs.
import { expect, test } from "vitest";
import { runs } from "../../support/runs.js";
import { times } from "../oracle/dice.js";
import { moduleOf, sampleOf } from "./generate.js";
import { faultOf } from "./judge.js";
import { sceneFor } from "./scene.js";
import { disagreement } from "./trial.js";

test.each(times(4, (i) => 1 + i * 1000))("functions from seed %i give JavaScript's bits", (first) => {
  for (let seed = first; seed < first + runs(25, 1000); seed++) {
    const report = disagreement(seed);
    if (report) expect.fail(report);
  }
});

test("the judge sees a difference, even between 0 and -0", () => {
  // This reads what it wrote as an effect, which no random function does.
  const kernel = (e, { crowd }) => {
    for (const other of crowd) other.low = 0;
    for (const other of crowd) e.f64 = other.low === 0 ? 0 : -0;
  };
  expect(faultOf({ kernel, helpers: {} }, sceneFor(1))).toMatch(/^Differs\nCell \d+ of crowd.f64 is -0, not 0$/);
});

test("the random functions use every form", () => {
  const modules = times(800, (i) => moduleOf([sampleOf(1 + i)]));
  const forms = [
    ...["var ", "switch (", "default:", "do ", "while (", "for (;;)", " of ", ".near(", "continue loop", "break block"],
    ...["?.", " ?? ", "??=", "||=", ">>>=", "void 0", "(t0 = ", "const { ", "function f", "kernel(", "return void"],
    ...["NaN", "(-0)", "Infinity", "2147483648", "9007199254740992", "16777216", "Math.fround", "Number."],
    ...[".get(", ".atRow(", ".remove(", "burning = null", "burning = {", ".mark = ", ".hits ", ".high = ", "counts["],
    ...["KINDS[", "PLAIN[", "player.", "stats.", "random(", "handleOf(", ".links[", ".pos = ", "f1("],
  ];
  expect(forms.filter((form) => modules.filter((module) => module.includes(form)).length < 2)).toEqual([]);
});
