import { execFileSync } from "node:child_process";
import { Arena, ArenaError, object, vector } from "slot-arena";
import { expect, vi } from "vitest";

export const GENERATIONS = 2 ** 19;

export const EVERY_TYPE = {
  i8: "i8",
  u8: "u8",
  i16: "i16",
  u16: "u16",
  i32: "i32",
  u32: "u32",
  f32: "f32",
  f64: "f64",
  bool: "bool",
  handle: "handle",
  vector: vector("f32", 3),
  string: "string",
  object: object({ clone: structuredClone, encode: (value) => value, decode: (json) => json }),
};

/** An arena whose entities have the given values of `n`, and their handles. */
export function numbered(values, options) {
  const arena = new Arena({ n: "i32", name: "string" }, options);
  const list = typeof values === "number" ? Array.from({ length: values }, (_, n) => n) : values;
  return { arena, handles: list.map((n) => arena.insert({ n, name: `#${n}` })) };
}

/** The values of `n` in row order, once each entity is found to have kept its row, its handle and its name. */
export function ns(arena) {
  return [...arena].map((handle, row) => {
    const { n, name } = arena.get(handle);
    expect([arena.rowOf(handle), name]).toEqual([row, `#${n}`]);
    return n;
  });
}

export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("The call did not throw");
}

/** An ArenaError's code, or another error's name. */
export function failure(call) {
  const error = thrown(call);
  return error instanceof ArenaError ? error.code : error.name;
}

/** Runs `call` while a constructor refuses as Firefox does, with something that is no Error. */
export function refusing(owner, name, call) {
  const spy = vi.spyOn(owner, name).mockImplementation(
    class {
      constructor() {
        throw "out of memory";
      }
    },
  );
  try {
    return call();
  } finally {
    spy.mockRestore();
  }
}

/** Runs a module in a new Node process, where "slot-arena" is the built package, and returns what it prints. */
export function runModule(code, ...flags) {
  return execFileSync(process.execPath, [...flags, "--input-type=module"], { input: code, encoding: "utf8" }).trim();
}

/**
 * `runModule` with the globals of probes.js, for code that prints JSON.
 * The optimiser is off, since it keeps objects alive for as long as it works on them.
 */
export function runProbed(code) {
  return JSON.parse(
    runModule(code, "--expose-gc", "--no-opt", "--no-warnings", "--import", "./test/support/probes.js"),
  );
}
