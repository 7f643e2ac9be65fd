// The public call, and what a kernel does at each run.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { type FixedArena, storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions, checkType } from "../checks.js";
import type { TypedArray } from "../schema/elements.js";
import type { GivenValue } from "../schema/given-types.js";
import type { ColumnType, Input, KeyField, Schema } from "../schema/types.js";
import { compiled } from "./modules.js";
import { RecordTypes } from "./record-types.js";
import { RunInputs } from "./run/inputs.js";
import { Runner } from "./run/runner.js";
import { UntilRelocation } from "./run/until-relocation.js";
import { bind } from "./signature.js";

/** Leaves out what `object()` and `optional()` return. */
type NoFieldType = { readonly type?: number | boolean } | { readonly decode?: never; readonly fields?: never };

/** Any object, but for those that these members give away. */
type KernelRecord = object & {
  /** A `Map`, a `Promise`, or a typed array of a kind that no column has. */
  readonly [Symbol.toStringTag]?: never;
  /** A function. */
  readonly [Symbol.hasInstance]?: never;
  /** An array of strings. */
  readonly [Symbol.iterator]?: () => Iterator<number | boolean | object>;
} & NoFieldType;

/**
 * Each is the type of a value that every run is given, declared as a field with a column is. Or else it is bound once:
 * an arena, a typed array, a plain array, a record, or a number or a boolean as a constant.
 */
export type KernelParameters = {
  readonly [name: string]: ColumnType | AnyArena | TypedArray | number | boolean | KernelRecord;
};

type ValueName<P, Name extends keyof P> = P[Name] extends ColumnType ? Name : never;

/** The values of a run. */
export type KernelValues<P> = {
  readonly [Name in keyof P as ValueName<P, Name>]: Input<P[Name]>;
};

/** What each run takes: `KernelValues`, in which a ref may stand for a handle. */
export type GivenKernelValues<P> = { readonly [Name in keyof P as ValueName<P, Name>]: GivenValue<P[Name]> };

/** Runs the source once for each live row of the range. Its effects and then its removals happen when the run ends. */
export type Kernel<P> = [keyof KernelValues<P>] extends [never]
  ? (values?: Record<string, never>, range?: RowRange) => void
  : (values: GivenKernelValues<P>, range?: RowRange) => void;

/**
 * Compiles the body of a loop over the arena's entities to WebAssembly SIMD. docs/compile.md has the language.
 * A mistake in the source is a `SyntaxError` with `line` and `column`. A host that forbids compiling is `WASM_UNAVAILABLE`.
 */
export function compile<S extends Schema, K extends KeyField<S>, const P extends KernelParameters>(
  arena: FixedArena<S, K>,
  parameters: P,
  source: string,
): Kernel<P> {
  checkNoOptions("compile", arguments[3]);
  const store = storeOf(arena);
  const [signature, objects] = bind(store, parameters, "text");
  checkType("The source", source, "string");
  const kernel = compiled(source, signature, new RecordTypes(objects.records));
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
