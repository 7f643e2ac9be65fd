// What a ref gives for an optional field that is there: an object whose properties read and write the members.
// It has the ref's target, so the accessors of a ref's own fields serve it too.
import { show } from "../errors.js";
import { accessorsOf } from "../refs/accessors.js";
import { Contents, completePrototype } from "../refs/guards.js";
import { newLiveVector } from "../refs/live-vector.js";
import { attach, TARGET, targetOf } from "../refs/ref.js";
import { type AnyRef, scalarAccessors, type Target } from "../refs/target.js";
import type { Field, Optional } from "../schema/shape.js";
import { INSPECT } from "../showing.js";

type Getter = (this: AnyRef) => unknown;
type Setter = (this: AnyRef, value: unknown) => void;

function absent(presence: Field): never {
  throw new TypeError(`Field ${show(presence.name)} is null, so it has no members. Test it first, or assign an object`);
}

/** Throws if the entity is gone, or lacks the field. */
function rowWith(target: Target, presence: Field): number {
  const row = target.liveRow();
  return target.owner.read(presence, row) ? row : absent(presence);
}

function isThere(target: Target, presence: Field): boolean {
  return target.isLive && (target.owner.read(presence, target.liveRow()) as boolean);
}

/** Nothing keeps such a vector up to date, so at each use it finds its row, and tests that the field is there. */
function memberVectorGetter(member: Field, presence: Field): Getter {
  const vectors = new WeakMap<Target, object>();
  return function get() {
    const target = this.$slotArenaTarget;
    let vector = vectors.get(target);
    if (vector === undefined) {
      const entity = {
        owner: target.owner,
        handle: target.handle,
        get isLive(): boolean {
          return isThere(target, presence);
        },
        liveRow: (): number => rowWith(target, presence),
      };
      vector = newLiveVector(entity, member, undefined, 0);
      vectors.set(target, vector);
    }
    return vector;
  };
}

function memberAccessors(member: Field, presence: Field, hasField: Getter): PropertyDescriptor {
  const accessors = accessorsOf(member, []);
  const read = member.kind.components ? memberVectorGetter(member, presence) : (accessors.get as Getter);
  const write = accessors.set as Setter;
  const refuse = (): never => absent(presence);
  return {
    enumerable: true,
    get(this: AnyRef): unknown {
      return hasField.call(this) ? read.call(this) : refuse();
    },
    set(this: AnyRef, value: unknown): void {
      if (hasField.call(this)) write.call(this, value);
      else refuse();
    },
  };
}

/** Returns what makes the live object for a target. */
function liveObjectMaker(
  presence: Field,
  hasField: Getter,
  unknown: (name: string) => Error,
): (target: Target) => object {
  const optional = presence.optional as Optional;
  const { members, inner } = optional;
  if (inner.find(TARGET)) throw new TypeError(`A schema with a member called "${TARGET}" cannot give refs`);
  const valuesOf = (object: object): object => {
    const target = targetOf(object);
    if (!target) return Object.fromEntries(Object.entries(object));
    return optional.read(target.owner, rowWith(target, presence)) as object;
  };
  const isGone = (object: object): boolean => {
    const target = targetOf(object);
    return target !== undefined && !isThere(target, presence);
  };

  const LiveObject = class Optional {};
  const accessors: PropertyDescriptorMap = Object.create(null);
  for (const [i, name] of inner.names.entries()) accessors[name] = memberAccessors(members[i], presence, hasField);
  Object.defineProperties(LiveObject.prototype, accessors);
  completePrototype(LiveObject.prototype, {
    methods: {
      toJSON(this: object): object {
        return valuesOf(this);
      },
      [INSPECT](this: object): object | string {
        return isGone(this) ? "Optional <gone>" : valuesOf(this);
      },
    },
    contentsOf: (object) => new Contents(isGone(object) ? (targetOf(object) as Target).handle : valuesOf(object)),
    unknown,
  });
  return (target) => {
    const object = new LiveObject();
    attach(object, target, accessors);
    return object;
  };
}

function setterOf(presence: Field): Setter {
  const optional = presence.optional as Optional;
  // As in a draft, f32 members take the shortest path.
  const floats = optional.members.filter(({ kind }) => kind.name === "f32");
  const others = optional.members.filter((member) => !floats.includes(member));
  const clear = (target: Target): void => {
    const row = target.liveRow();
    const { slotMap } = target.owner;
    slotMap.data.setUint8(slotMap.startOf(presence.place) + row, 0);
    for (let i = 0; i < floats.length; i++) slotMap.floats[floats[i].place * slotMap.wordGap + row] = 0;
  };
  const assign = (target: Target, value: unknown): void => {
    const { owner } = target;
    const draft = owner.takeDraft();
    optional.stage(draft, value);
    // The row is found second, because a getter in the value may move or remove the entity.
    const row = target.liveRow();
    const { slotMap } = owner;
    slotMap.data.setUint8(slotMap.startOf(presence.place) + row, value === null ? 0 : 1);
    for (let i = 0; i < floats.length; i++) {
      slotMap.floats[floats[i].place * slotMap.wordGap + row] = draft.numbers[floats[i].staged];
    }
    for (let i = 0; i < others.length; i++) draft.writeField(slotMap, row, others[i]);
    owner.draft = draft;
  };
  return function set(value) {
    if (value === null && others.length === 0) clear(this.$slotArenaTarget);
    else assign(this.$slotArenaTarget, value);
  };
}

/** The getter and setter of a ref for the field. `position` counts the schema's optional fields. */
export function liveAccessors(presence: Field, position: number, unknown: (name: string) => Error): PropertyDescriptor {
  const hasField = scalarAccessors.bool(presence.index, () => {}).get as Getter;
  const make = liveObjectMaker(presence, hasField, unknown);
  const keep = (target: Target): object => {
    const object = make(target);
    target.keepOptional(position, object);
    return object;
  };
  return {
    get(this: AnyRef): object | null {
      const target = this.$slotArenaTarget;
      return hasField.call(this) ? (target.optionalAt(position) ?? keep(target)) : null;
    },
    set: setterOf(presence),
  };
}
