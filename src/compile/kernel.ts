// The public call, and what a kernel does at each run.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { type FixedArena, storeOf } from "../arena/arena.js";
import { type RowRange, rowsOf } from "../arena/options.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions, checkType } from "../checks.js";
import { show } from "../errors.js";
import { Draft } from "../schema/draft.js";
import type { TypedArray } from "../schema/elements.js";
import type { GivenValue } from "../schema/given-types.js";
import type { Shape } from "../schema/shape.js";
import type { ColumnType, Input, KeyField, Schema } from "../schema/types.js";
import { compiled } from "./modules.js";
import { Runner } from "./run/runner.js";
import { UntilRelocation } from "./run/until-relocation.js";
import { bind } from "./signature.js";

/** Each is declared as a field with a column is, or is an arena or a typed array that the source may read. */
export type KernelParameters = { readonly [name: string]: ColumnType | AnyArena | TypedArray };

type ValueName<P, Name extends keyof P> = P[Name] extends ColumnType ? Name : never;

/** The values of a run. */
export type KernelValues<P> = {
  readonly [Name in keyof P as ValueName<P, Name>]: Input<P[Name]>;
};

/** What each run takes: `KernelValues`, in which a ref may stand for a handle. */
export type GivenKernelValues<P> = { readonly [Name in keyof P as ValueName<P, Name>]: GivenValue<P[Name]> };

/** Runs the source once for each live row of the range. It changes only values, so it may run wherever `set` may. */
export type Kernel<P> = [keyof KernelValues<P>] extends [never]
  ? (values?: Record<string, never>, range?: RowRange) => void
  : (values: GivenKernelValues<P>, range?: RowRange) => void;

/** The error for values that hold a part of the range, if they do. */
function misplacedRange(parameters: Shape, values: unknown): TypeError | undefined {
  const name = ["from", "to"].find((key) => !parameters.find(key) && Object(values)[key] !== undefined);
  if (name === undefined || typeof values !== "object") return undefined;
  const advice = `The range goes second, as in kernel(${parameters.fields.length > 0 ? "values" : "{}"}, { from, to })`;
  return new TypeError(`${parameters.unknownField(name).message}. ${advice}`);
}

function readValues(draft: Draft, parameters: Shape, values: unknown): void {
  try {
    if (values !== undefined) draft.read(values, "The values");
  } catch (error) {
    throw misplacedRange(parameters, values) ?? error;
  }
  if (draft.count === parameters.fields.length) return;
  // Not with a callback: one that sees `draft` would make every call allocate, until this is optimised.
  for (const field of parameters.fields) {
    if (!draft.has(field)) throw new TypeError(`The kernel needs a value for parameter ${show(field.name)}`);
  }
}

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
  const [signature, arenas, arrays] = bind(store, parameters);
  checkType("The source", source, "string");
  const kernel = compiled(source, signature);
  const stores = [store, ...arenas];
  const runner = new UntilRelocation(stores, () => new Runner(kernel, stores, arrays));
  let spare: Draft | undefined;
  return (values?: unknown, range?: RowRange): void => {
    // Not shared while it is in use, since a getter among the values may run this kernel too.
    const draft = spare ?? new Draft(signature.parameters);
    spare = undefined;
    readValues(draft, signature.parameters, values);
    const rows = range === undefined ? undefined : rowsOf(store, range);
    const from = rows?.from ?? 0;
    const to = rows?.to ?? store.slotMap.size;
    runner.get().run(draft, from, to);
    draft.count = 0;
    spare = draft;
  };
}
