import { expect, test } from "vitest";
import { random } from "../../bench/data.js";
import { isJitActive } from "../../src/jit/generation.js";
import { startJit } from "../../src/jit/start.js";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { readsFromGeneratedCode } from "../support/generated.js";
import { runs } from "../support/runs.js";
import { Stage } from "./stage.js";
import { WorldStage } from "./world/stage.js";

useCheckedBuild();

/** Plays random tapes of choices, verifies after each step, and returns the number of calls. */
function play(StageClass, numRuns) {
  let calls = 0;
  const choices = fc.array(fc.noBias(fc.nat(2 ** 20)), { maxLength: 4000, size: "max" });
  const agrees = fc.property(choices, (tape) => {
    let at = 0;
    const stage = new StageClass((n) => (tape[at++] ?? 0) % n);
    while (at < tape.length) {
      stage.step();
      stage.current.verify();
    }
    stage.verify();
    calls += stage.calls;
  });
  fc.assert(agrees, { numRuns });
  return calls;
}

test("any mix of calls, also from inside callbacks, agrees with a Map on every live and dead handle", () => {
  expect(play(Stage, runs(25, 250))).toBeGreaterThan(runs(1500, 20_000));
});

test("a world agrees with plain Maps through cascades, copies, snapshots, patches and kernels", () => {
  expect(play(WorldStage, runs(6, 60))).toBeGreaterThan(runs(400, 5_000));
});

// It comes last, since the jit cannot be stopped.
test.skipIf(isJitActive())("refs, vectors and loops agree with the model when the jit starts midway", () => {
  const next = random(1);
  const stage = new Stage((n) => Math.floor(next() * n));
  const isGenerated = () => {
    const copy = stage.subjects[0].arena.clone();
    copy.clear();
    return readsFromGeneratedCode("x", 1, (values) => copy.insert(values));
  };
  for (let step = 0; step < 400; step++) {
    if (step === 200) {
      expect([isGenerated(), stage.subjects.some(({ refs }) => refs.kept.length > 0)]).toEqual([false, true]);
      startJit(1);
    }
    stage.step();
    stage.current.verify();
  }
  stage.verify();
  expect(isGenerated()).toBe(true);
});
