// What a ref gives for a "vec2", "vec3" or "vec4" field. It knows its own column and its place there, so that reading a
// component does not go through the ref. All schemas share this code.
import { show } from "../errors.js";
import { componentError } from "../schema/named-vectors.js";
import type { Field } from "../schema/shape.js";
import { INSPECT } from "../showing.js";
import { Contents, completePrototype, guardAgainstCopying } from "./guards.js";
import type { FieldArray, FieldArrays, Owner } from "./owner.js";

const COMPONENTS = ["x", "y", "z", "w"];

/** The entity that a vector belongs to. */
interface Entity {
  readonly owner: Owner;
  readonly handle: number;
  readonly isLive: boolean;
  /** Throws if the entity is gone. */
  liveRow(): number;
}

/** Tells a vector where its entity lies. Without arrays, it will look for it at each use. */
export let placeVector: (vector: LiveVector, arrays: FieldArrays | undefined, row: number) => void;

/** By component. */
let accessors: readonly PropertyDescriptor[];
/** Undefined for a deep copy, which has the prototype and none of the state. */
let entityOf: (vector: object) => Entity | undefined;

export class LiveVector {
  #column: FieldArray | undefined;
  /** The position of `x` in the column. */
  #at: number;
  readonly #field: Field;
  readonly #entity: Entity;

  static {
    // Constants, since Chromium is slow at an accessor that names a variable, even in a branch that never runs.
    /** For an entity that has been removed: it throws, unless the handle has been revived since. */
    const find = (vector: LiveVector): FieldArray => {
      const { index, width } = vector.#field;
      vector.#at = vector.#entity.liveRow() * width;
      return vector.#entity.owner.fieldArrays()[index];
    };
    const writeWithCare = (vector: LiveVector, component: number, value: unknown): void => {
      if (typeof value !== "number") throw componentError(vector.#field.subject, COMPONENTS[component], value);
      find(vector)[vector.#at + component] = value;
    };
    // Written out, to be as short as they can be: engines inline only so much into a user's loop.
    accessors = [
      {
        get(this: LiveVector) {
          return (this.#column ?? find(this))[this.#at];
        },
        set(this: LiveVector, value: unknown) {
          const column = this.#column;
          if (column !== undefined && typeof value === "number") column[this.#at] = value;
          else writeWithCare(this, 0, value);
        },
      },
      {
        get(this: LiveVector) {
          return (this.#column ?? find(this))[this.#at + 1];
        },
        set(this: LiveVector, value: unknown) {
          const column = this.#column;
          if (column !== undefined && typeof value === "number") column[this.#at + 1] = value;
          else writeWithCare(this, 1, value);
        },
      },
      {
        get(this: LiveVector) {
          return (this.#column ?? find(this))[this.#at + 2];
        },
        set(this: LiveVector, value: unknown) {
          const column = this.#column;
          if (column !== undefined && typeof value === "number") column[this.#at + 2] = value;
          else writeWithCare(this, 2, value);
        },
      },
      {
        get(this: LiveVector) {
          return (this.#column ?? find(this))[this.#at + 3];
        },
        set(this: LiveVector, value: unknown) {
          const column = this.#column;
          if (column !== undefined && typeof value === "number") column[this.#at + 3] = value;
          else writeWithCare(this, 3, value);
        },
      },
    ];
    placeVector = (vector, arrays, row) => {
      const { index, width } = vector.#field;
      vector.#column = arrays?.[index];
      vector.#at = row * width;
    };
    entityOf = (vector) => (#entity in vector ? vector.#entity : undefined);
  }

  constructor(entity: Entity, field: Field, arrays: FieldArrays | undefined, row: number) {
    this.#column = arrays?.[field.index];
    this.#at = row * field.width;
    this.#field = field;
    this.#entity = entity;
    guardAgainstCopying(this);
  }
}

function newClass(width: number): typeof LiveVector {
  const name = `Vec${width}`;
  const known = COMPONENTS.slice(0, width);
  const Vector = class extends LiveVector {};
  const copyOf = (vector: object): Record<string, number> =>
    Object.fromEntries(known.map((component) => [component, (vector as Record<string, number>)[component]]));
  const deadEntity = (vector: object): Entity | undefined => {
    const entity = entityOf(vector);
    return entity?.isLive ? undefined : entity;
  };

  Object.defineProperty(Vector, "name", { value: name });
  known.forEach((component, i) => {
    Object.defineProperty(Vector.prototype, component, { ...accessors[i], enumerable: true });
    // For gl-matrix. There is no `length`, which other libraries would take for the magnitude.
    Object.defineProperty(Vector.prototype, i, accessors[i]);
  });
  completePrototype(Vector.prototype, {
    methods: {
      toJSON(this: object): object {
        return copyOf(this);
      },
      [Symbol.iterator](this: object): Iterator<number> {
        return Object.values(copyOf(this)).values();
      },
      [INSPECT](this: object): object | string {
        const dead = deadEntity(this);
        if (!dead) return copyOf(this);
        const status = dead.owner.slotMap.status(dead.handle);
        // A member of an optional field may be gone while its entity lives.
        return `${name} <${status === "live" ? "gone" : status}>`;
      },
    },
    contentsOf: (vector) => new Contents(deadEntity(vector)?.handle ?? copyOf(vector)),
    unknown: (given) => new TypeError(`Unknown component ${show(given)}; a vec${width} has ${known.join(", ")}`),
  });
  return Vector;
}

/** By width. */
const classes: (typeof LiveVector)[] = [];

/** Without arrays, it looks for its entity at each use. */
export function newLiveVector(entity: Entity, field: Field, arrays: FieldArrays | undefined, row: number): LiveVector {
  classes[field.width] ??= newClass(field.width);
  return new classes[field.width](entity, field, arrays, row);
}
