// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter

import { binary, STAMP } from "../../build/binary.js";
import { checkNoOptions } from "../checks.js";
import { mismatch } from "../errors.js";
import { compileBytes, requireWebAssembly } from "./engine.js";

let compiled: WebAssembly.Module | undefined;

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
  checkNoOptions("useWasmModule", arguments[1]);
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
  compiled = compileBytes(binary());
  return compiled;
}
