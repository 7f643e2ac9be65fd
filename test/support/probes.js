// Loaded by `runProbed` before the package. Each global counts or asks something exact, so that no test reads the heap's size.
import { setImmediate } from "node:timers/promises";
import { madeBy } from "./made.js";

const sentinels = new FinalizationRegistry((state) => {
  state.isFinalized = true;
});

function dropSentinel() {
  const state = { isFinalized: false };
  sentinels.register({}, state);
  return state;
}

/**
 * Collects what is unreachable, and waits for the finalizers.
 * Each collection comes in the same task as a `frame`, so whatever the frame touches survives it.
 */
globalThis.collect = async (frame = () => {}) => {
  for (let turn = 0; turn < 3; turn++) {
    await setImmediate();
    frame();
    globalThis.gc();
    // The engine serves the registries in turn, each in a task of its own, and this one joins the queue last.
    const sentinel = dropSentinel();
    globalThis.gc();
    while (!sentinel.isFinalized) await setImmediate();
  }
};

globalThis.madeBy = madeBy;
