import fc from "fast-check";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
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
