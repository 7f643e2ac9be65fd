// The binaries that only one import carries. Each works in the segments, beside the core, and has no static data.
import { compileBytes, instantiate } from "./engine.js";
import type { Segment } from "./segment.js";

/**
 * A function that gives a binary's exports in a segment. It compiles at its first call, and where the host forbids that,
 * `note` ends the error's message. `functions` are what the binary imports.
 */
export function extension<Calls>(
  binary: () => ArrayBuffer,
  note: string,
  functions?: object,
): (segment: Segment) => Calls {
  let compiled: WebAssembly.Module | undefined;
  const instances = new WeakMap<Segment, Calls>();
  return (segment) => {
    let calls = instances.get(segment);
    if (!calls) {
      compiled ??= compileBytes(binary(), note);
      calls = instantiate(compiled, segment.memory, functions) as Calls;
      instances.set(segment, calls);
    }
    return calls;
  };
}
