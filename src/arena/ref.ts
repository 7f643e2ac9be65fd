// Refs: one class for each shape, with an accessor for each field.
import { F32 } from "../../assembly/layout.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { readElement, writeElement } from "../schema/elements.js";
import type { Field, Shape } from "../schema/shape.js";
import { INSPECT, refuseUnknownProperties } from "../showing.js";
import { liveVectorClass, VectorPlace } from "./live-vector.js";
import { type AnyRef, TARGET, type Target } from "./target.js";
import { getValues, readValues, setValue } from "./values.js";

/** What is told of each use of an accessor. */
interface Usage {
  count(): void;
}

// An engine learns types for each body of code. So f32, the usual type in a hot loop, has accessors of its own,
// which see fewer shapes of ref ("access: ref").
function f32Accessors(field: Field, usage: Usage): PropertyDescriptor {
  const { place } = field;
  return {
    get(this: AnyRef): number {
      const target = this[TARGET];
      const { table } = target.store;
      usage.count();
      return table.floats[place * table.wordGap + target.liveRow()];
    },
    set(this: AnyRef, value: unknown): void {
      const target = this[TARGET];
      const { table } = target.store;
      usage.count();
      if (typeof value === "number") table.floats[place * table.wordGap + target.liveRow()] = value;
      else assign(target, field, value);
    },
  };
}

function numberAccessors(field: Field, usage: Usage): PropertyDescriptor {
  const { index, place, code, elementBytes } = field;
  return {
    get(this: AnyRef): number {
      const target = this[TARGET];
      const { table } = target.store;
      usage.count();
      return readElement(code, table.data, table.startOf(place) + target.liveRow() * elementBytes);
    },
    set(this: AnyRef, value: unknown): void {
      const target = this[TARGET];
      const { table, keyIndex } = target.store;
      usage.count();
      if (typeof value === "number" && field.takes(value) && keyIndex !== index) {
        writeElement(code, table.data, table.startOf(place) + target.liveRow() * elementBytes, value);
      } else assign(target, field, value);
    },
  };
}

function otherAccessors(field: Field, usage: Usage): PropertyDescriptor {
  const { index, kind, width } = field;
  const LiveVector = kind.components && liveVectorClass(width);
  return {
    get(this: AnyRef): unknown {
      const target = this[TARGET];
      usage.count();
      if (LiveVector === undefined) return read(target, field);
      target.liveRow();
      return new LiveVector(new VectorPlace(target, index));
    },
    set(this: AnyRef, value: unknown): void {
      usage.count();
      assign(this[TARGET], field, value);
    },
  };
}

/** Any field but a named vector. */
export function read(target: Target, field: Field): unknown {
  const value = target.store.read(field, target.liveRow());
  // A copy, since freezing would teach V8 to box the numbers of every vector that is read from now on.
  return field.kind.family === "vector" ? Object.freeze((value as number[]).slice()) : value;
}

/** Any field, and any value: one that the field does not take is an error. */
export function assign(target: Target, field: Field, value: unknown): void {
  setValue(target.store, target.handle, field, value);
  // So that the next write takes the short path.
  target.liveRow();
}

function accessorsOf(field: Field, usage: Usage): PropertyDescriptor {
  const { family } = field.kind;
  if (family !== "number" && family !== "handle") return otherAccessors(field, usage);
  return field.code === F32 ? f32Accessors(field, usage) : numberAccessors(field, usage);
}

function toJSON(this: AnyRef): object {
  const target = this[TARGET];
  return readValues(target.store, target.liveRow());
}

function inspect(this: AnyRef): object | string {
  const { store, handle, status } = this[TARGET];
  return getValues(store, handle) ?? `Ref <${status}>`;
}

export interface RefClass {
  new (target: Target): AnyRef;
  readonly prototype: object;
}

/** With a field of that name there is no toJSON method, and JSON.stringify sees only own properties. */
export function needsOwnAccessors(shape: Shape): boolean {
  return shape.find("toJSON") !== undefined;
}

export function newRefClass(shape: Shape, usage: Usage): RefClass {
  const accessors: PropertyDescriptorMap = Object.create(null);
  for (const field of shape.fields) {
    // Configurable, for the jit to replace.
    accessors[field.name] = { ...accessorsOf(field, usage), enumerable: true, configurable: true };
  }
  const hasOwnAccessors = needsOwnAccessors(shape);

  class Ref {
    declare [TARGET]: Target;

    constructor(target: Target) {
      this[TARGET] = target;
      if (hasOwnAccessors) Object.defineProperties(this, accessors);
    }
  }

  Object.defineProperties(Ref.prototype, {
    // So that the constructor's assignment is not taken for an unknown property.
    [TARGET]: { writable: true },
    [INHERITS_VALUES]: { value: true },
    [INSPECT]: { value: inspect },
    // Vue wraps only what has no tag.
    [Symbol.toStringTag]: { value: "Ref" },
    toJSON: { value: toJSON },
    ...accessors,
  });
  refuseUnknownProperties(Ref.prototype, (name) => shape.unknownField(name));
  return Ref;
}
