// Where a ref's entity lies, and the accessors that go there.
//
// Each schema has its own class of ref, and an engine is slow at a private field in code that has seen many classes.
// So a ref keeps its state in a target, and all targets are of one class. The state is private so that freezing a ref,
// however deeply, cannot stop it from following its entity.
import { isWellFormed } from "../handle.js";
import type { Field } from "../schema/shape.js";
import { type LiveVector, newLiveVector, placeVector } from "./live-vector.js";
import type { FieldArrays, Owner } from "./owner.js";

/** What keeps a target up to date, for as long as its entity lives. */
export interface Keeper {
  readonly owner: Owner;
  /** The fields that are named vectors. */
  readonly vectorFields: readonly Field[];
  /** Takes back a target whose handle has been revived, unless the entity has another by now. */
  takeBack(target: Target, row: number): void;
}

/** The property has a name and is not private, since V8 finds such a one at once even after seeing many classes. */
export interface AnyRef {
  readonly $slotArenaTarget: Target;
}

/** `assign` takes the long way, for a value that fails the quick test or an entity that has been removed. */
type AccessorMaker = (index: number, assign: (target: Target, value: unknown) => void) => PropertyDescriptor;

/** By the name of a field's kind, for every kind but vectors. */
export let scalarAccessors: Readonly<Record<string, AccessorMaker>>;

/** `position` counts the schema's named vectors. */
export let liveVectorGetter: (position: number) => (this: AnyRef) => unknown;

export class Target {
  /** Undefined while nothing keeps the row up to date. */
  #arrays: FieldArrays | undefined;
  #row: number;
  // Most schemas have at most two named vectors, and an array for those would cost two more objects for each entity.
  readonly #first: LiveVector | undefined;
  readonly #second: LiveVector | undefined;
  readonly #later: LiveVector[] | undefined;
  /** The live objects of optional fields, each made when it is first read. As with vectors, the first needs no array. */
  #firstOptional: object | undefined;
  #laterOptionals: (object | undefined)[] | undefined;
  readonly #keeper: Keeper;
  readonly #handle: number;
  readonly #ref: object;

  // An engine learns types for each body of code, and a load that has seen several kinds of array is slow. So each kind
  // has its own copy of the same lines. They call no helper, since engines inline only so much into a user's loop.
  static {
    const find = (target: Target): FieldArrays => target.#find();
    scalarAccessors = {
      i8: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && (value << 24) >> 24 === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      u8: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && (value & 255) === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      i16: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && (value << 16) >> 16 === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      u16: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && (value & 65535) === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      i32: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && (value | 0) === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      u32: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number" && value >>> 0 === value)
            arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      f32: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number") arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      f64: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "number") arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      handle: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && isWellFormed(value)) arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      bool: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row] !== 0;
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "boolean") arrays[index][target.#row] = value ? 1 : 0;
          else assign(target, value);
        },
      }),
      string: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined && typeof value === "string") arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
      object: (index, assign) => ({
        get(this: AnyRef) {
          const target = this.$slotArenaTarget;
          return (target.#arrays ?? find(target))[index][target.#row];
        },
        set(this: AnyRef, value: unknown) {
          const target = this.$slotArenaTarget;
          const arrays = target.#arrays;
          if (arrays !== undefined) arrays[index][target.#row] = value;
          else assign(target, value);
        },
      }),
    };

    function getFirst(this: AnyRef): unknown {
      const target = this.$slotArenaTarget;
      if (target.#arrays === undefined) find(target);
      return target.#first;
    }
    function getSecond(this: AnyRef): unknown {
      const target = this.$slotArenaTarget;
      if (target.#arrays === undefined) find(target);
      return target.#second;
    }
    liveVectorGetter = (position) =>
      [getFirst, getSecond][position] ??
      function getLater(this: AnyRef): unknown {
        const target = this.$slotArenaTarget;
        if (target.#arrays === undefined) find(target);
        return (target.#later as LiveVector[])[position - 2];
      };
  }

  constructor(keeper: Keeper, ref: object, handle: number, arrays: FieldArrays, row: number) {
    const fields = keeper.vectorFields;
    this.#arrays = arrays;
    this.#row = row;
    this.#keeper = keeper;
    this.#handle = handle;
    this.#ref = ref;
    this.#first = fields.length > 0 ? newLiveVector(this, fields[0], arrays, row) : undefined;
    this.#second = fields.length > 1 ? newLiveVector(this, fields[1], arrays, row) : undefined;
    this.#later = fields.length > 2 ? fields.slice(2).map((each) => newLiveVector(this, each, arrays, row)) : undefined;
  }

  get owner(): Owner {
    return this.#keeper.owner;
  }

  get handle(): number {
    return this.#handle;
  }

  get ref(): object {
    return this.#ref;
  }

  /** `position` counts the schema's optional fields. */
  optionalAt(position: number): object | undefined {
    return position === 0 ? this.#firstOptional : this.#laterOptionals?.[position];
  }

  keepOptional(position: number, object: object): void {
    if (position === 0) this.#firstOptional = object;
    else {
      this.#laterOptionals ??= [];
      this.#laterOptionals[position] = object;
    }
  }

  get isLive(): boolean {
    return this.owner.slotMap.rowOf(this.#handle) >= 0;
  }

  /** Throws if the entity is gone. */
  liveRow(): number {
    if (this.#arrays === undefined) this.#find();
    return this.#row;
  }

  /** Tells the target and its vectors where the entity lies. Without arrays, they will look for it at each use. */
  place(arrays: FieldArrays | undefined, row: number): void {
    this.#arrays = arrays;
    this.#row = row;
    if (this.#first === undefined) return;
    placeVector(this.#first, arrays, row);
    if (this.#second === undefined) return;
    placeVector(this.#second, arrays, row);
    if (this.#later !== undefined) for (const vector of this.#later) placeVector(vector, arrays, row);
  }

  /** For an entity that has been removed: it throws, unless the handle has been revived since. */
  #find(): FieldArrays {
    const { owner } = this;
    this.#row = owner.liveRow(this.#handle);
    this.#keeper.takeBack(this, this.#row);
    return owner.fieldArrays();
  }

  // Valtio would replace a target by a proxy, which cannot reach private state. It leaves what has this key.
  get [Symbol.iterator](): undefined {
    return undefined;
  }
}
