import { binary, STAMP } from "../../build/binary.js";
import { ArenaError, mismatch } from "../errors.js";

let compiled: WebAssembly.Module | undefined;

function requireWebAssembly(): void {
  if (typeof WebAssembly !== "object" || WebAssembly === null) {
    throw new ArenaError("WASM_UNAVAILABLE", "This host has no WebAssembly. Enable it, or use a host that has it");
  }
}

// Not by `instanceof`, since the module may come from another realm.
function isOurs(module: object): boolean {
  try {
    return WebAssembly.Module.customSections(module, STAMP).length > 0;
  } catch {
    return false;
  }
}

/**
 * Supplies the `WebAssembly.Module` of `slot-arena/arena.wasm`, for hosts that forbid compiling from bytes.
 * Call it before the first `new Arena`. Anything else, also the binary of another release, is a `TypeError`.
 */
export function useWasmModule(module: object): void {
  requireWebAssembly();
  if (!isOurs(module)) {
    throw mismatch("The module", "a WebAssembly.Module of this release's slot-arena/arena.wasm", module);
  }
  compiled = module;
}

/**
 * Compiles the inlined binary at the first call.
 * @internal Left out of the declarations, which must not need the DOM's types.
 */
export function wasmModule(): WebAssembly.Module {
  if (compiled) return compiled;
  requireWebAssembly();
  const bytes = binary();
  try {
    compiled = new WebAssembly.Module(bytes);
    return compiled;
  } catch (cause) {
    const advice = WebAssembly.validate(bytes)
      ? "forbids compiling WebAssembly. Add 'wasm-unsafe-eval' to script-src in the Content Security Policy, " +
        "or pass slot-arena/arena.wasm, precompiled, to useWasmModule()"
      : "lacks WebAssembly SIMD. Use a newer browser or runtime";
    throw new ArenaError("WASM_UNAVAILABLE", `This host ${advice}`, { cause });
  }
}
