// What a ref gives for a "vec2", "vec3" or "vec4" field. All schemas share this code, so none is generated for it.
// It is built as a ref is: one property, which leads to an object with private state.
import { show } from "../errors.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { componentError } from "../schema/named-vectors.js";
import { INSPECT, refuseUnknownProperties } from "../showing.js";
import { fingerprint } from "./fingerprint.js";
import { refresh, type Target } from "./target.js";

const COMPONENTS = ["x", "y", "z", "w"];
export const PLACE: unique symbol = /* @__PURE__ */ Symbol("place");

interface LiveVector {
  [PLACE]: VectorPlace;
}

let accessorsOf: (width: number, component: number) => PropertyDescriptor;

/** One field of one entity. */
export class VectorPlace {
  readonly #target: Target;
  /** The field's position in the schema. */
  readonly #index: number;

  static {
    accessorsOf = (width, component) => ({
      enumerable: true,
      get(this: LiveVector): unknown {
        const place = this[PLACE];
        const target = place.#target;
        return (target.arrays ?? refresh(target))[place.#index][target.row * width + component];
      },
      set(this: LiveVector, value: unknown): void {
        const place = this[PLACE];
        const target = place.#target;
        if (typeof value !== "number") throw place.refusal(component, value);
        (target.arrays ?? refresh(target))[place.#index][target.row * width + component] = value;
      },
    });
  }

  constructor(target: Target, index: number) {
    this.#target = target;
    this.#index = index;
  }

  refusal(component: number, value: unknown): Error {
    return componentError(this.#target.store.shape.fields[this.#index].subject, COMPONENTS[component], value);
  }

  get status(): string {
    return this.#target.status;
  }

  /** A new `{ x, y }`. Throws if the entity is gone. */
  copy(): object {
    const { store } = this.#target;
    return store.read(store.shape.fields[this.#index], this.#target.liveRow()) as object;
  }

  // These two are for Valtio and for deep comparisons, as a target's are.
  get [Symbol.iterator](): undefined {
    return undefined;
  }

  get [Symbol.toStringTag](): string {
    return fingerprint(this.status === "live" ? this.copy() : this.#target.handle);
  }
}

export type LiveVectorClass = new (place: VectorPlace) => object;

function newClass(width: number): LiveVectorClass {
  const tag = `Vec${width}`;
  const known = COMPONENTS.slice(0, width);

  class LiveVector {
    declare [PLACE]: VectorPlace;

    constructor(place: VectorPlace) {
      this[PLACE] = place;
    }

    toJSON(): object {
      return this[PLACE].copy();
    }

    [Symbol.iterator](): Iterator<number> {
      return Object.values(this.toJSON()).values();
    }

    [INSPECT](): object | string {
      const { status } = this[PLACE];
      return status === "live" ? this.toJSON() : `${tag} <${status}>`;
    }
  }

  Object.defineProperties(LiveVector.prototype, {
    [PLACE]: { writable: true },
    [INHERITS_VALUES]: { value: true },
    [Symbol.toStringTag]: { value: tag },
    ...Object.fromEntries(known.map((name, component) => [name, accessorsOf(width, component)])),
  });
  refuseUnknownProperties(
    LiveVector.prototype,
    (name) => new TypeError(`Unknown component ${show(name)}; a vec${width} has ${known.join(", ")}`),
  );
  return LiveVector;
}

const classes: LiveVectorClass[] = [];

export function liveVectorClass(width: number): LiveVectorClass {
  classes[width] ??= newClass(width);
  return classes[width];
}
