// Kernels that write. For f32, arguments and each step round as Math.fround does.
import { F32 } from "../../assembly/layout.js";
import { type FixedArena, storeOf } from "../arena/arena.js";
import { rawField } from "../arena/columns.js";
import type { RowRange } from "../arena/options.js";
import { checkType } from "../checks.js";
import { mismatch, show } from "../errors.js";
import type { ColumnField, FlatFieldOf, FlatType } from "../schema/flat-types.js";
import type { GivenValue } from "../schema/given-types.js";
import type {
  ColumnType,
  Equivalent,
  FloatType,
  KeyField,
  NamedVectorType,
  Schema,
  VectorType,
} from "../schema/types.js";
import { type Accepted, type Span, spanIn, spanOf } from "./span.js";

type Floats = FloatType | NamedVectorType | VectorType<FloatType>;

/** The names of the fields that the arithmetic kernels take. */
export type FloatField<S> = FlatFieldOf<S, Floats>;

type Source<S, Target> = FlatFieldOf<S, Target | Equivalent<Target>>;

const FLOATS: Accepted = {
  test: ({ cell }) => cell !== undefined && !cell.holdsHandles && cell.element.code >= F32,
  needed: "this kernel takes floats or float vectors",
};

/** Sets the field to one value, which is checked as `set` checks it. Any field with a raw column. */
export function fill<S extends Schema, K extends KeyField<S>, F extends ColumnField<S, K>>(
  arena: FixedArena<S, K>,
  field: F,
  value: GivenValue<FlatType<S, F, ColumnType>>,
  range?: RowRange,
): void {
  const store = storeOf(arena);
  const target = rawField(store, field);
  // Checked before the span is taken, since reading a vector may run the user's code.
  const checked = target.kind.check(value, target.subject);
  const { from, to } = spanIn(store, target, range);
  store.fill(target, from, to - from, checked);
}

/** `field += amount` */
export function add<S extends Schema, K extends KeyField<S>>(
  arena: FixedArena<S, K>,
  field: FloatField<S>,
  amount: number,
  range?: RowRange,
): void {
  const { store, type, start, length } = spanOf(arena, field, FLOATS, range);
  checkType("The amount", amount, "number");
  store.slotMap.core.affine(type, start, length, 1, amount);
}

/** `field *= factor` */
export function scale<S extends Schema, K extends KeyField<S>>(
  arena: FixedArena<S, K>,
  field: FloatField<S>,
  factor: number,
  range?: RowRange,
): void {
  const { store, type, start, length } = spanOf(arena, field, FLOATS, range);
  checkType("The factor", factor, "number");
  // Adding -0 changes no number, while adding 0 would change -0.
  store.slotMap.core.affine(type, start, length, factor, -0);
}

/** `field = Math.min(Math.max(field, low), high)`. A `RangeError` if `low` is above `high`. */
export function clamp<S extends Schema, K extends KeyField<S>>(
  arena: FixedArena<S, K>,
  field: FloatField<S>,
  low: number,
  high: number,
  range?: RowRange,
): void {
  const { store, type, start, length } = spanOf(arena, field, FLOATS, range);
  checkType("The low bound", low, "number");
  checkType("The high bound", high, "number");
  if (low > high) throw mismatch("The low bound", `at most the high bound, ${high}`, low, true);
  store.slotMap.core.clamp(type, start, length, low, high);
}

/** The address of the same rows in a second field of the same type. */
function sourceStart({ store, field, from }: Span, name: unknown): number {
  const { kind, place } = store.shape.field(name);
  if (kind.name === field.kind.name) return store.slotMap.addressOf(place, from);
  throw new TypeError(`Field ${show(name)} is ${kind.name}, but field ${show(field.name)} is ${field.kind.name}`);
}

/** `target += source * factor`, for two fields of one type, which may be the same field. */
export function addScaled<S extends Schema, K extends KeyField<S>, F extends FloatField<S>>(
  arena: FixedArena<S, K>,
  target: F,
  source: Source<S, FlatType<S, F, Floats>>,
  factor: number,
  range?: RowRange,
): void {
  const span = spanOf(arena, target, FLOATS, range);
  checkType("The factor", factor, "number");
  span.store.slotMap.core.addScaled(span.type, span.start, span.length, sourceStart(span, source), factor);
}

/** `target *= source`, for two fields of one type, which may be the same field. */
export function multiply<S extends Schema, K extends KeyField<S>, F extends FloatField<S>>(
  arena: FixedArena<S, K>,
  target: F,
  source: Source<S, FlatType<S, F, Floats>>,
  range?: RowRange,
): void {
  const span = spanOf(arena, target, FLOATS, range);
  span.store.slotMap.core.multiply(span.type, span.start, span.length, sourceStart(span, source));
}
