import fc from "fast-check";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { World } from "./world.js";

useCheckedBuild();

test("any mix of calls, also from inside callbacks, agrees with a Map on every live and dead handle", () => {
  let calls = 0;
  const choices = fc.array(fc.noBias(fc.nat(2 ** 20)), { maxLength: 4000, size: "max" });
  const agrees = fc.property(choices, (tape) => {
    let at = 0;
    const world = new World((n) => (tape[at++] ?? 0) % n);
    while (at < tape.length) {
      world.step();
      world.current.verify();
    }
    world.verify();
    calls += world.calls;
  });
  fc.assert(agrees, { numRuns: 300, interruptAfterTimeLimit: 120_000, markInterruptAsFailure: true });
  expect(calls).toBeGreaterThan(20_000);
});
