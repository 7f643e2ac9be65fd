import { vi } from "vitest";

/** Whether `call` reads its values from code that was made from text. It gets an object with the one value. */
export function readsFromGeneratedCode(name, value, call) {
  let stack;
  const get = () => {
    stack = new Error().stack;
    return value;
  };
  call(Object.defineProperty({}, name, { enumerable: true, get }));
  return stack.includes("eval at ");
}

/** A copy of the package that shares no state with any other. `startJit(hot)` stands for the import of the jit. */
export async function freshPackage() {
  vi.resetModules();
  return {
    ...(await import("slot-arena")),
    ...(await import("slot-arena/snapshot")),
    ...(await import("../../src/jit/start.js")),
    ...(await import("../../src/jit/generation.js")),
  };
}

/** Counts the calls of `new Function`, and refuses them once `refuses` is set, until `vi.unstubAllGlobals()`. */
export function watchFunction() {
  const host = { calls: 0, refuses: false };
  const construct = (target, args) => {
    host.calls++;
    if (host.refuses) throw new EvalError("Code generation from strings disallowed for this context");
    return new target(...args);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  return host;
}
