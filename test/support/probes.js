// Loaded by `runProbed` before the package. Each global counts or asks something exact, so that no test reads the heap's size.
import { setImmediate } from "node:timers/promises";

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

let made;

function record(result, ownsBytes) {
  if (made) {
    made.objects++;
    if (ownsBytes) made.bytes += result.byteLength ?? 0;
  }
  return result;
}

/** How many buffers, views and WebAssembly objects `call` makes, and how many bytes the new buffers have. */
globalThis.madeBy = (call) => {
  const counts = { objects: 0, bytes: 0 };
  made = counts;
  call();
  made = undefined;
  return counts;
};

function watchConstructor(owner, name) {
  owner[name] = new Proxy(owner[name], {
    construct: (real, args) => {
      const result = new real(...args);
      return record(result, result.buffer === undefined || result.buffer !== args[0]);
    },
  });
}

const TypedArray = Object.getPrototypeOf(Uint8Array);
for (const name of ["slice", "subarray", "map", "filter"]) {
  TypedArray.prototype[name] = new Proxy(TypedArray.prototype[name], {
    apply: (real, array, args) => record(real.apply(array, args), name !== "subarray"),
  });
}
for (const name of Object.getOwnPropertyNames(globalThis)) {
  if (/^(\w+\d(Clamped)?Array|ArrayBuffer|DataView)$/.test(name)) watchConstructor(globalThis, name);
}
for (const name of ["Memory", "Instance", "Module"]) watchConstructor(WebAssembly, name);
