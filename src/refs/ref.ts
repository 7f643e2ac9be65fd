// The class of a schema's refs: an accessor for each field, on the prototype.
import { HANDLE } from "../handle.js";
import type { Field, Shape } from "../schema/shape.js";
import { INSPECT } from "../showing.js";
import { accessorsOf, carefulSetter } from "./accessors.js";
import { Contents, completePrototype, guardAgainstCopying } from "./guards.js";
import type { AnyRef, Target } from "./target.js";

export const TARGET: keyof AnyRef = "$slotArenaTarget";

/** Undefined for a deep copy, which has the prototype and no target. */
export function targetOf(object: object): Target | undefined {
  return (object as Partial<AnyRef>)[TARGET];
}

/**
 * Ties a new ref, or an optional field's live object, to its target for good. The property is hidden, so nothing copies it.
 * With a field called `toJSON` there is no such method, and JSON.stringify sees only own properties, so the accessors go there too.
 */
export function attach(object: object, target: Target, accessors: PropertyDescriptorMap): void {
  Object.defineProperty(object, TARGET, { value: target });
  guardAgainstCopying(object);
  if ("toJSON" in accessors) Object.defineProperties(object, accessors);
}

function valuesOf(ref: object): object {
  const target = targetOf(ref);
  return target ? target.owner.readRow(target.liveRow()) : Object.fromEntries(Object.entries(ref));
}

function deadTarget(ref: object): Target | undefined {
  const target = targetOf(ref);
  return target?.isLive ? undefined : target;
}

const METHODS = {
  toJSON(this: object): object {
    return valuesOf(this);
  },
  inspect(this: object): object | string {
    const dead = deadTarget(this);
    return dead ? `Ref <${dead.owner.slotMap.status(dead.handle)}>` : valuesOf(this);
  },
  handle(this: Partial<AnyRef>): number | undefined {
    return this.$slotArenaTarget?.handle;
  },
};

export class RefClass {
  /** The fields that are named vectors. */
  readonly vectorFields: readonly Field[];
  readonly Ref: new () => object;
  readonly accessors: PropertyDescriptorMap = Object.create(null);

  constructor(shape: Shape) {
    if (shape.find(TARGET)) throw new TypeError(`A schema with a field called "${TARGET}" cannot give refs`);
    this.vectorFields = shape.declared.filter(({ kind }) => kind.components);
    this.Ref = class Ref {};
    for (const field of shape.declared) {
      this.accessors[field.name] = { ...accessorsOf(field, this.vectorFields), enumerable: true, configurable: true };
    }
    const { prototype } = this.Ref;
    Object.defineProperties(prototype, { ...this.accessors, [HANDLE]: { get: METHODS.handle } });
    completePrototype(prototype, {
      methods: { toJSON: METHODS.toJSON, [INSPECT]: METHODS.inspect },
      contentsOf: (ref) => new Contents(deadTarget(ref)?.handle ?? valuesOf(ref)),
      unknown: (name) => shape.unknownField(name),
    });
  }

  /** Arenas of one schema may have different keys. Once any has this field as its key, writes to it take the long way. */
  allowKey(field: Field): void {
    const accessors = this.accessors[field.name];
    if (!accessors.configurable) return;
    Object.assign(accessors, { set: carefulSetter(field), configurable: false });
    Object.defineProperty(this.Ref.prototype, field.name, accessors);
  }
}

const byShape = /* @__PURE__ */ new WeakMap<Shape, RefClass>();

export function refClassFor(shape: Shape): RefClass {
  const refClass = byShape.get(shape) ?? new RefClass(shape);
  byShape.set(shape, refClass);
  return refClass;
}
