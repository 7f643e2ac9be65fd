// The public call, and what a kernel does at each run.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { type FixedArena, storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import { checkNoOptions, classOf } from "../checks.js";
import { mismatch } from "../errors.js";
import type { KeyField, Schema } from "../schema/types.js";
import { compiled } from "./modules.js";
import { RecordTypes } from "./record-types.js";
import { RunInputs } from "./run/inputs.js";
import { Runner } from "./run/runner.js";
import { UntilRelocation } from "./run/until-relocation.js";
import { bind, textOf } from "./signature.js";
import type { Kernel, KernelFunction, KernelFunctionParameters, KernelParameters } from "./types.js";

/**
 * Compiles a function of one entity to WebAssembly SIMD. It reads the function's text and never calls it, so the function
 * sees its two arguments and no variable around it. docs/compile.md has what it may do.
 * Anything else is a `SyntaxError` with `line` and `column`. A host that forbids compiling is `WASM_UNAVAILABLE`.
 */
export function compile<S extends Schema, K extends KeyField<S>, P extends KernelFunctionParameters>(
  arena: FixedArena<S, K>,
  parameters: P,
  source: NoInfer<KernelFunction<S, P>>,
): Kernel<P>;
/**
 * Compiles text, the body of a loop over the arena's entities, to WebAssembly SIMD. docs/text-kernels.md has its language.
 * A mistake in the source is a `SyntaxError` with `line` and `column`. A host that forbids compiling is `WASM_UNAVAILABLE`.
 */
export function compile<S extends Schema, K extends KeyField<S>, const P extends KernelParameters>(
  arena: FixedArena<S, K>,
  parameters: P,
  source: string,
): Kernel<P>;
export function compile(arena: unknown, parameters: unknown, source: unknown): unknown {
  checkNoOptions("compile", arguments[3]);
  if (classOf(arena) === "Query") {
    const advice = "Pass its arena, and start with a test such as if (!enemy.burning) return";
    throw new TypeError(`A kernel runs over an arena, not a query. ${advice}`);
  }
  const store = storeOf(arena);
  const isFunction = typeof source === "function";
  if (typeof parameters === "function" && source === undefined) {
    throw new TypeError("The parameters come before the source. If there are none, write compile(arena, {}, source)");
  }
  if (!isFunction && typeof source !== "string") throw mismatch("The source", "a function or a string", source);
  const [signature, objects] = bind(store, parameters, isFunction ? "function" : "text");
  const kernel = compiled(isFunction ? textOf(source) : source, signature, new RecordTypes(objects.records));
  const stores = [store, ...objects.arenas];
  const runner = new UntilRelocation(stores, () => new Runner(kernel, stores, signature.tables));
  let spare: RunInputs | undefined;
  return (values?: unknown, range?: RowRange): void => {
    // Not shared while in use, since a getter, a setter or a listener may run this kernel too.
    const inputs = spare ?? new RunInputs(kernel, signature, objects);
    spare = undefined;
    inputs.read(values);
    const rows = range === undefined ? undefined : rowsOf(store, range);
    const from = rows?.from ?? 0;
    const to = rows?.to ?? store.slotMap.size;
    runner.get().run(inputs, from, to);
    inputs.finish();
    spare = inputs;
  };
}
