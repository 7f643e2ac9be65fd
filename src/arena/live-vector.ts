// What a ref gives for a "vec2", "vec3" or "vec4" field. All schemas share this code, so none is generated for it.
import { show } from "../errors.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { componentError } from "../schema/named-vectors.js";
import { INSPECT, refuseUnknownProperties } from "../showing.js";
import { fingerprint } from "./fingerprint.js";
import type { Target } from "./target.js";

/** `index` is the field's position in the schema. */
export type LiveVectorClass = new (target: Target, index: number) => object;

const COMPONENTS = ["x", "y", "z", "w"];

function refusal(target: Target, index: number, component: number, value: unknown): Error {
  return componentError(target.store.shape.fields[index].subject, COMPONENTS[component], value);
}

function newClass(width: number): LiveVectorClass {
  class LiveVector {
    readonly #target: Target;
    readonly #index: number;

    static {
      for (let component = 0; component < width; component++) {
        // biome-ignore lint/complexity/noThisInStatic: a bundler renames a class that names itself
        Object.defineProperty(this.prototype, COMPONENTS[component], {
          enumerable: true,
          get(this: LiveVector): unknown {
            const target = this.#target;
            return target.arrays[this.#index][target.row * width + component];
          },
          set(this: LiveVector, value: unknown): void {
            const target = this.#target;
            if (typeof value !== "number") throw refusal(target, this.#index, component, value);
            target.arrays[this.#index][target.row * width + component] = value;
          },
        });
      }
    }

    constructor(target: Target, index: number) {
      this.#target = target;
      this.#index = index;
    }

    toJSON(): object {
      const { store, row } = this.#target;
      return store.read(store.shape.fields[this.#index], row) as object;
    }

    // Valtio leaves an iterable alone. Its proxy could not reach private state.
    [Symbol.iterator](): Iterator<number> {
      return Object.values(this.toJSON()).values();
    }

    // Deep comparisons look at the tag, and Vue wraps only what has none.
    get [Symbol.toStringTag](): string {
      const { status, handle } = this.#target;
      return fingerprint(status === "live" ? this.toJSON() : handle);
    }

    [INSPECT](): object | string {
      const { status } = this.#target;
      return status === "live" ? this.toJSON() : `Vec${width} <${status}>`;
    }
  }

  const known = COMPONENTS.slice(0, width).join(", ");
  Object.defineProperty(LiveVector.prototype, INHERITS_VALUES, { value: true });
  refuseUnknownProperties(
    LiveVector.prototype,
    (name) => new TypeError(`Unknown component ${show(name)}; a vec${width} has ${known}`),
  );
  return LiveVector;
}

const classes: LiveVectorClass[] = [];

export function liveVectorClass(width: number): LiveVectorClass {
  classes[width] ??= newClass(width);
  return classes[width];
}
