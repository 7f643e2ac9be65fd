// Optional fields. A shape flattens each into a bool and its members (schema/shape.ts), and almost everything sees only
// those. This file is the way between them and the object, or null, that an entity's values have.
// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { checkNoOptions } from "../checks.js";
import { mismatch, show } from "../errors.js";
import type { LiveOptional } from "../refs/accessors.js";
import { checkNothingMissed, INHERITS_VALUES } from "../schema/draft.js";
import { type Field, MAKE_OPTIONAL, type OptionalMaker, type Shape, type Staging, shapeOf } from "../schema/shape.js";
import type { Members, OptionalType } from "../schema/types.js";
import { liveAccessors } from "./live-object.js";

class OptionalField implements LiveOptional {
  readonly members: readonly Field[];
  readonly inner: Shape;
  private readonly shape: Shape;
  private readonly presence: Field;

  constructor(shape: Shape, presence: Field, inner: Shape) {
    this.members = inner.names.map((name) => shape.field(`${presence.name}.${name}`));
    this.inner = inner;
    this.shape = shape;
    this.presence = presence;
    for (const member of this.members) member.presence = presence;
  }

  stage(draft: Staging, value: unknown): void {
    const { members, presence } = this;
    const { numbers } = draft;
    if (typeof value !== "object" || Array.isArray(value)) throw mismatch(presence.subject, "an object or null", value);
    numbers[presence.staged] = value === null ? 0 : 1;
    for (let i = 0; i < members.length; i++) {
      const { staged, width, place, kind } = members[i];
      if (width === 0) draft.loose[place] = kind.blank;
      for (let at = staged; at < staged + width; at++) numbers[at] = 0;
    }
    if (value !== null) this.stageMembers(draft, value as Record<string, unknown>);
  }

  /** By the rules of `Draft.read`. */
  private stageMembers(draft: Staging, values: Record<string, unknown>): void {
    const { members, inner } = this;
    let count = 0;
    for (const name in values) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside for…in, and not Object.hasOwn
      if (!Object.prototype.hasOwnProperty.call(values, name) && !(INHERITS_VALUES in values)) continue;
      const value = values[name];
      if (value === undefined) continue;
      const member = members[inner.names[count] === name ? count : this.positionOf(name)];
      if (typeof value === "number" && member.takes(value)) draft.numbers[member.staged] = value;
      else draft.stage(member, value);
      count++;
    }
    if (count === 0 || (count < members.length && !inner.isPlainObject(values))) {
      checkNothingMissed(inner, `The members of field ${show(this.presence.name)}`, values);
    }
  }

  private positionOf(name: string): number {
    const found = this.inner.find(name);
    if (found) return found.index;
    throw this.unknownMember(name);
  }

  unknownMember(name: string): TypeError {
    const known = this.inner.names.join(", ") || "none";
    return new TypeError(`Unknown member ${show(`${this.presence.name}.${name}`)}; ${this.presence.name} has ${known}`);
  }

  read(arena: { read(field: Field, row: number): unknown }, row: number): object | null {
    if (!arena.read(this.presence, row)) return null;
    const { members, inner } = this;
    const values = inner.newRecord();
    for (let i = 0; i < members.length; i++) values[inner.names[i]] = arena.read(members[i], row);
    return values;
  }

  accessors(): PropertyDescriptor {
    const position = this.shape.declared.filter(({ optional }) => optional).indexOf(this.presence);
    return liveAccessors(this.presence, position, (name) => this.unknownMember(name));
  }
}

/**
 * A field that an entity may lack. Its value is an object of these members, or `null`, which is the default.
 * Every row has room for it. To columns, kernels and saves it is a `"bool"`, and fields such as `"burning.seconds"`.
 */
export function optional<const M extends Members>(fields: M): OptionalType<M> {
  checkNoOptions("optional", arguments[1]);
  const type: unknown = fields?.type;
  if (typeof fields !== "object" || type === "vector" || type === "object" || type === "optional") {
    throw new TypeError('The argument of optional must be an object of members, such as { value: "f32" }');
  }
  const inner = shapeOf(fields);
  const nested = inner.fields.find((field) => field.optional);
  if (nested) throw new TypeError(`Member ${show(nested.name)} is optional too, and optional fields cannot be nested`);
  const make: OptionalMaker = (shape, presence) => new OptionalField(shape, presence, inner);
  return Object.freeze({ type: "optional", fields: inner.schema as M, [MAKE_OPTIONAL]: make });
}
