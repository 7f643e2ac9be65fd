// Refs: one class for each shape, with an accessor for each field.
import { F32 } from "../../assembly/layout.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { readElement, writeElement } from "../schema/elements.js";
import type { Field, Shape } from "../schema/shape.js";
import { INSPECT } from "../showing.js";
import { fingerprint } from "./fingerprint.js";
import type { Store } from "./store.js";
import { getValues, readValues, setValue } from "./values.js";

/** What a ref points to. Code that sees the refs of many shapes is slow at each property, so a ref has only this one. */
class Target {
  readonly #store: Store;
  readonly #handle: number;
  #row: number;
  #revision: number;

  constructor(store: Store, handle: number) {
    this.#store = store;
    this.#handle = handle;
    this.#row = store.liveRow(handle);
    this.#revision = store.table.revision;
  }

  get store(): Store {
    return this.#store;
  }

  get handle(): number {
    return this.#handle;
  }

  /** Throws if the entity is gone. */
  row(): number {
    return this.#store.table.revision === this.#revision ? this.#row : this.#find();
  }

  #find(): number {
    this.#row = this.#store.liveRow(this.#handle);
    this.#revision = this.#store.table.revision;
    return this.#row;
  }

  // Valtio would replace a ref's target by a proxy, which cannot reach private state. It leaves what has this key.
  get [Symbol.iterator](): undefined {
    return undefined;
  }

  // Deep comparisons look at the tag. An own getter for them to read would cost more than all the rest of a ref.
  get [Symbol.toStringTag](): string {
    return fingerprint(getValues(this.#store, this.#handle) ?? this.#handle);
  }
}

// A symbol keeps it out of for…in and Object.keys. A private name would too, but V8 is slower to define one.
const TARGET: unique symbol = /* @__PURE__ */ Symbol("target");

interface Ref {
  [TARGET]: Target;
}

// An engine learns types for each body of code. So f32, the usual type in a hot loop, has accessors of its own,
// which see fewer shapes of ref ("access: ref").
function f32Accessors(field: Field): PropertyDescriptor {
  const { place } = field;
  return {
    get(this: Ref): number {
      const target = this[TARGET];
      const { table } = target.store;
      return table.floats[place * table.wordGap + target.row()];
    },
    set(this: Ref, value: unknown): void {
      const target = this[TARGET];
      const { table } = target.store;
      if (typeof value === "number") table.floats[place * table.wordGap + target.row()] = value;
      else setValue(target.store, target.handle, field, value);
    },
  };
}

function numberAccessors(field: Field): PropertyDescriptor {
  const { place, code, elementBytes } = field;
  return {
    get(this: Ref): number {
      const target = this[TARGET];
      const { table } = target.store;
      return readElement(code, table.data, table.startOf(place) + target.row() * elementBytes);
    },
    set(this: Ref, value: unknown): void {
      const target = this[TARGET];
      const { store } = target;
      if (typeof value === "number" && field.takes(value) && store.keys?.field !== field) {
        writeElement(code, store.table.data, store.table.startOf(place) + target.row() * elementBytes, value);
      } else setValue(store, target.handle, field, value);
    },
  };
}

function otherAccessors(field: Field): PropertyDescriptor {
  const isVector = field.kind.family === "vector";
  return {
    get(this: Ref): unknown {
      const target = this[TARGET];
      const value = target.store.read(field, target.row());
      // A copy, since freezing would teach V8 to box the numbers of every vector that is read from now on.
      return isVector ? Object.freeze((value as number[]).slice()) : value;
    },
    set(this: Ref, value: unknown): void {
      const { store, handle } = this[TARGET];
      setValue(store, handle, field, value);
    },
  };
}

function accessorsOf(field: Field): PropertyDescriptor {
  const { family } = field.kind;
  if (family !== "number" && family !== "handle") return otherAccessors(field);
  return field.code === F32 ? f32Accessors(field) : numberAccessors(field);
}

function toJSON(this: Ref): object {
  const target = this[TARGET];
  return readValues(target.store, target.row());
}

function inspect(this: Ref): object | string {
  const { store, handle } = this[TARGET];
  return getValues(store, handle) ?? `Ref <${store.table.status(handle)}>`;
}

/** Whether a library keeps its own notes on an object under this name: GSAP has one, and anime.js uses symbols. */
function isBookkeeping(name: string | symbol): boolean {
  return name === "_gsap" || typeof name === "symbol";
}

type RefClass = new (target: Target) => object;

const classes = /* @__PURE__ */ new WeakMap<Shape, RefClass>();

function newRefClass(shape: Shape): RefClass {
  const accessors: PropertyDescriptorMap = Object.create(null);
  for (const field of shape.fields) accessors[field.name] = { ...accessorsOf(field), enumerable: true };
  // With a field of that name there is no toJSON method, and JSON.stringify sees only own properties.
  const needsOwnAccessors = shape.find("toJSON") !== undefined;

  class Ref {
    declare [TARGET]: Target;

    constructor(target: Target) {
      this[TARGET] = target;
      if (needsOwnAccessors) Object.defineProperties(this, accessors);
    }
  }

  Object.defineProperties(Ref.prototype, {
    // So that the constructor's assignment does not reach the proxy below.
    [TARGET]: { writable: true },
    [INHERITS_VALUES]: { value: true },
    [INSPECT]: { value: inspect },
    // Vue wraps only what has no tag.
    [Symbol.toStringTag]: { value: "Ref" },
    toJSON: { value: toJSON },
    ...accessors,
  });
  // Only a write that matches no accessor gets as far as the proxy, so refusing unknown fields costs the others nothing.
  const refuseUnknown = (_: object, name: string | symbol, value: unknown, ref: object): boolean => {
    if (!isBookkeeping(name)) throw shape.unknownField(name);
    return Reflect.defineProperty(ref, name, { value, writable: true, configurable: true });
  };
  Object.setPrototypeOf(Ref.prototype, new Proxy({}, { set: refuseUnknown }));
  classes.set(shape, Ref);
  return Ref;
}

function refClassOf(store: Store): RefClass {
  const found = classes.get(store.shape) ?? newRefClass(store.shape);
  store.refClass = found;
  return found;
}

export function newRef(store: Store, handle: number): object {
  return new ((store.refClass as RefClass | undefined) ?? refClassOf(store))(new Target(store, handle));
}
