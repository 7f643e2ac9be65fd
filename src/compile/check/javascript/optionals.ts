// The optional fields of the kernel's own entity, and the assignment of a whole optional field, also another entity's.
import type { Field, Optional } from "../../../schema/shape.js";
import type { Readable } from "../../ir/program.js";
import { Mistake } from "../../mistake.js";
import type { Term } from "../builder.js";
import { typeOfKind } from "../numbers.js";
import type { OptionalField } from "../operands.js";
import { memberNamed, NO_CONTENTS } from "../optionals.js";
import { storedTerm } from "./effects.js";
import { onlyWhere } from "./indices.js";
import type { Surroundings } from "./surroundings.js";
import {
  describeValue,
  fixedObject,
  isNothing,
  type JsObject,
  type JsValue,
  type Key,
  NULL,
  nameOf,
  type Single,
  scalar,
  UNDEFINED,
} from "./values.js";

export function memberAt({ builder: { at } }: Surroundings, field: Field, key: Key): Field & Readable {
  const name = nameOf(key);
  if (name !== undefined) return memberNamed(field, name, at);
  throw new Mistake(at, `The name of a member cannot vary. Write it out after "${field.name}" and a dot`);
}

function isThere({ builder, inputs }: Surroundings, field: Field): Term {
  return builder.read(inputs.variablesOf(field as Field & Readable), false);
}

/** It is live, so the field may have become null since. It then reads as 0, and takes no write. */
function ownObject(around: Surroundings, field: Field): JsObject {
  const { flow, convert } = around;
  const whileThere = (write: () => void): void => flow.when(isThere(around, field), write);
  return fixedObject(`own optional ${field.place}`, {
    description: "an optional field",
    get(key) {
      const member = memberAt(around, field, key);
      const value = convert.readOwn(member);
      if (!member.kind.components) return value;
      const { kind, pack, ...vector } = value as JsObject;
      const set: JsObject["set"] = (component, number) => whileThere(() => vector.set?.(component, number));
      return fixedObject(`own member ${member.place}`, { ...vector, set });
    },
    set: (key, value) => whileThere(() => convert.writeOwn(memberAt(around, field, key), value)),
  });
}

export function ownOptional(around: Surroundings, field: Field): JsValue {
  return onlyWhere(around, isThere(around, field), ownObject(around, field), NULL);
}

/** What the source has for each member. All is read before anything is written, since the source may be the field itself. */
function membersIn(around: Surroundings, field: Field, source: Single): Map<Field, Term> {
  const { builder, convert, flow } = around;
  if (source.kind !== "object" && (source.kind !== "literal" || source.isArray)) {
    const advice = "Assign null, an object of its members or another optional field";
    throw new Mistake(
      builder.at,
      `Field "${field.name}" is optional, and cannot take ${describeValue(source)}. ${advice}`,
    );
  }
  const names = source.kind === "literal" ? [...source.properties.keys()] : (field.optional as Optional).inner.names;
  const members = names.map((name): [Field, Term] => {
    const member = memberNamed(field, name, builder.at);
    const [{ family }, width] = [typeOfKind(member.kind), member.kind.family === "vector" ? member.width : 0];
    const zero = builder.constants(family, new Array(width || 1).fill(0), width > 0);
    // A member that is undefined counts as left out.
    const value = flow.split(convert.get(source, name), (given) =>
      given.kind === "undefined" ? valueOfTerm(around, zero) : given,
    );
    return [member, storedTerm(around, value, family, width, `Field "${member.name}"`)];
  });
  return new Map(members);
}

function valueOfTerm({ convert }: Surroundings, term: Term): JsValue {
  return term.isVector ? convert.arrayOf(term) : scalar(term);
}

export function assignOptional(around: Surroundings, target: OptionalField, value: JsValue): void {
  const { flow, convert, optionals } = around;
  flow.split(value, (source) => {
    if (isNothing(source)) {
      optionals.assign(target, NO_CONTENTS);
      return UNDEFINED;
    }
    const members = membersIn(around, target.field, source);
    optionals.assign(target, { isThere: true, members: target.entity ? members : new Map() });
    // An own member is stored by a function's rules, where an integer does not wrap.
    if (!target.entity) for (const [member, term] of members) convert.writeOwn(member, valueOfTerm(around, term));
    return UNDEFINED;
  });
}
