// Optional fields: how one is tested, how its members are reached, and how it is assigned whole.
// Each is a bool and a flat field for each member, so none of this shows in the program.
import type { Cell } from "../../schema/kinds.js";
import type { Field, Optional } from "../../schema/shape.js";
import { Mistake } from "../mistake.js";
import type { Builder, Term } from "./builder.js";
import type { Effects } from "./effects.js";
import type { Facts } from "./facts.js";
import type { Inputs } from "./inputs.js";
import { typeOfKind } from "./numbers.js";
import type { Entity, OptionalField } from "./operands.js";
import { AND } from "./operations.js";
import type { Others } from "./others.js";
import { fieldPlace, type Place } from "./places.js";
import { suggestion } from "./suggestion.js";
import { reachable } from "./unknown-names.js";
import { type Variables, writeVariables } from "./variables.js";

type Member = Field & { readonly cell: Cell };

/** What is assigned to an optional field. */
export interface Contents {
  /** Known, or else a bool. */
  readonly isThere: boolean | Term;
  /** Those that are left out are zero. */
  readonly members: ReadonlyMap<Field, Term>;
}

export const NO_CONTENTS: Contents = { isThere: false, members: new Map() };

function membersOf(field: Field): readonly Field[] {
  return (field.optional as Optional).members;
}

/** The member of that name, which a kernel can reach. */
export function memberNamed(field: Field, name: string, at: number): Member {
  const { members, inner } = field.optional as Optional;
  const member = members[inner.names.indexOf(name)];
  if (member) return reachable(member, at);
  const advice = suggestion(name, inner.names) || ` It has ${inner.names.join(", ") || "none"}`;
  throw new Mistake(at, `Field "${field.name}" has no member "${name}".${advice}`);
}

export class Optionals {
  readonly #builder: Builder;
  readonly #facts: Facts;
  readonly #inputs: Inputs;
  readonly #others: Others;
  readonly #effects: Effects;

  constructor(builder: Builder, facts: Facts, inputs: Inputs, others: Others, effects: Effects) {
    this.#builder = builder;
    this.#facts = facts;
    this.#inputs = inputs;
    this.#others = others;
    this.#effects = effects;
  }

  /** The optional field of the kernel's own entity. */
  own(field: Field): OptionalField {
    const builder = this.#builder;
    const presence = builder.read(this.#inputs.variablesOf(field as Member), false);
    const proves = { ifTrue: [this.#facts.testOf(this.#factOf(field, undefined))], ifFalse: [] };
    return { kind: "optional", field, entity: undefined, wasThere: { ...presence, proves } };
  }

  /** The number that stands among the facts for the field being there. */
  #factOf({ place }: Field, entity: Entity | undefined): number {
    return this.#builder.identities.named(`optional ${place} of ${entity ? this.#others.nameOf(entity) : "this"}`);
  }

  /** The field as a condition. It is false where there is no entity. */
  isThere(optional: OptionalField): Term {
    if (!optional.entity) return optional.wasThere;
    const { field, entity } = optional;
    const others = this.#others;
    const presence = others.read(entity, field as Member);
    const found = others.isSure(entity) ? undefined : others.isThere(entity);
    const ifTrue = [...(found?.proves?.ifTrue ?? []), this.#factOf(field, entity)];
    return { ...(found ? this.#builder.apply(AND, found, presence) : presence), proves: { ifTrue, ifFalse: [] } };
  }

  /** Throws unless the field is sure to be there, wherever the source has come to. */
  checkTested({ field, entity }: OptionalField, member: Field): void {
    if (this.#facts.found.includes(this.#factOf(field, entity))) return;
    const whole = entity ? `other.${field.name}` : field.name;
    const fallback = `${whole}?${member.name.slice(field.name.length)} ?? fallback`;
    const again = entity ? "" : ", and again where it may have been assigned null since";
    const advice = `Test it first, as in: if (${whole}) …${again}. Or read ${fallback}`;
    throw new Mistake(this.#builder.at, `Field "${field.name}" may be null here. ${advice}`);
  }

  /** Where the field is not there, this may be anything. */
  read({ entity }: OptionalField, member: Member): Term {
    if (entity) return this.#others.read(entity, member);
    return this.#builder.read(this.#inputs.variablesOf(member), member.kind.family === "vector");
  }

  /** What a write to a member, or to the field's bool, goes to. */
  target({ entity }: OptionalField, flat: Field): Variables | Place {
    return entity ? fieldPlace(this.#builder, this.#others, entity, flat) : this.#inputs.ownField(flat as Member);
  }

  /** What `source` holds, to be assigned to the field `to`. */
  contentsOf(source: OptionalField, to: Field): Contents {
    const builder = this.#builder;
    const { field } = source;
    const isThere = this.isThere(source);
    const members = (field.optional as Optional).inner.names.map((name): [Field, Term] => {
      const member = memberNamed(field, name, builder.at);
      return [
        memberNamed(to, name, builder.at),
        builder.select(isThere, this.read(source, member), this.#zero(member)),
      ];
    });
    return { isThere, members: new Map(members) };
  }

  /** `test ? yes : no`. */
  either(test: Term, yes: Contents, no: Contents): Contents {
    const builder = this.#builder;
    const choose = (pick: (side: Contents) => Term): Term => builder.select(test, pick(yes), pick(no));
    const members = [...new Set([...yes.members.keys(), ...no.members.keys()])].map((member): [Field, Term] => [
      member,
      choose((side) => side.members.get(member) ?? this.#zero(member)),
    ]);
    const isThere = yes.isThere === no.isThere ? yes.isThere : choose((side) => this.#presence(side.isThere));
    return { isThere, members: new Map(members) };
  }

  #presence(isThere: boolean | Term): Term {
    return typeof isThere === "boolean" ? this.#builder.constants("bool", [Number(isThere)]) : isThere;
  }

  #zero({ kind }: Field): Term {
    return this.#builder.constants(typeOfKind(kind).family, [0]);
  }

  assign(optional: OptionalField, { isThere, members }: Contents): void {
    const builder = this.#builder;
    const { field, entity } = optional;
    const write = (flat: Field, term: Term): void => {
      const target = this.target(optional, flat);
      if (target.kind === "place") this.#effects.write(target, "", term);
      else writeVariables(builder, target, term);
    };
    write(field, this.#presence(isThere));
    for (const member of membersOf(field).filter(({ cell }) => cell)) {
      const term = members.get(member) ?? this.#zero(member);
      if (entity && isThere === false) this.#effects.touch(fieldPlace(builder, this.#others, entity, member));
      else write(member, term);
    }
    if (membersOf(field).some(({ cell }) => !cell)) this.#effects.blank(entity, field);
    // Another entity is still read as it stood.
    if (entity) return;
    if (isThere === true) this.#facts.learn([this.#factOf(field, undefined)]);
    else this.mayBeNull(field);
  }

  /** From here on, the entity's own field needs a new test. */
  mayBeNull(field: Field): void {
    this.#facts.forget(this.#factOf(field, undefined));
  }
}
