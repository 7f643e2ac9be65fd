// The readers of each segment, by which a kernel that runs in another memory loads from it. emit/gather.ts has their code.
import { compileBytes, instantiate } from "../wasm/engine.js";
import type { Segment } from "../wasm/segment.js";
import { emitReader, readerName } from "./emit/gather.js";

const WIDTHS = [32, 64] as const;

let modules: WebAssembly.Module[] | undefined;
const readers = new WeakMap<Segment, unknown[]>();

/** The imports with which a kernel reaches the arena of that number. */
export function readersOf(arena: number, segment: Segment): Record<string, unknown> {
  modules ??= WIDTHS.map((bits) => compileBytes(emitReader(bits), ""));
  const functions =
    readers.get(segment) ?? modules.map((module) => (instantiate(module, segment.memory) as { run: unknown }).run);
  readers.set(segment, functions);
  return Object.fromEntries(WIDTHS.map((bits, i) => [readerName(arena, bits), functions[i]]));
}
