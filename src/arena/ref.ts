// Refs: one class for each shape, with an accessor for each field.
import { INHERITS_VALUES } from "../schema/draft.js";
import type { Shape } from "../schema/shape.js";
import type { Store } from "./store.js";
import { getValues, readValues, setValue } from "./values.js";

export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

type RefClass = new (store: Store, handle: number) => object;

const classes = /* @__PURE__ */ new WeakMap<Shape, RefClass>();

function refClass(shape: Shape): RefClass {
  // With a field of that name there is no toJSON method, and JSON.stringify sees only own properties.
  const needsOwnAccessors = shape.find("toJSON") !== undefined;
  const accessors: PropertyDescriptorMap = {};

  class Ref {
    readonly #store: Store;
    readonly #handle: number;

    constructor(store: Store, handle: number) {
      this.#store = store;
      this.#handle = handle;
      if (needsOwnAccessors) Object.defineProperties(this, accessors);
    }

    toJSON(): object {
      return readValues(this.#store, this.#store.liveRow(this.#handle));
    }

    [INSPECT](): object | string {
      return getValues(this.#store, this.#handle) ?? `Ref <${this.#store.table.status(this.#handle)}>`;
    }

    static {
      for (const field of shape.fields) {
        const isVector = field.kind.family === "vector";
        accessors[field.name] = {
          enumerable: true,
          get(this: Ref): unknown {
            const value = this.#store.read(field, this.#store.liveRow(this.#handle));
            return isVector ? Object.freeze(value) : value;
          },
          set(this: Ref, value: unknown): void {
            setValue(this.#store, this.#handle, field, value);
          },
        };
      }
    }
  }

  // Only a write that matches no accessor gets as far as the proxy, so refusing unknown fields costs the others nothing.
  const refuse = new Proxy({ [INHERITS_VALUES]: true }, { set: (_, name) => !shape.field(name) });
  Object.setPrototypeOf(Object.defineProperties(Ref.prototype, accessors), refuse);
  classes.set(shape, Ref);
  return Ref;
}

export function newRef(store: Store, handle: number): object {
  store.liveRow(handle);
  return new (classes.get(store.shape) ?? refClass(store.shape))(store, handle);
}
