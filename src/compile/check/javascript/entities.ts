// Other entities, with their vectors and optional fields. Each is read as it stood when the run began, and a write to
// one is an effect. All that any of them needs to be kept in a variable is the entity's row.
import type { Field } from "../../../schema/shape.js";
import { OWN_ARENA, type Readable } from "../../ir/program.js";
import { Mistake } from "../../mistake.js";
import type { Term } from "../builder.js";
import { elementAt } from "../elements.js";
import type { Entity } from "../operands.js";
import { elementPlace, fieldPlace, type Place } from "../places.js";
import { suggestion } from "../suggestion.js";
import { reachable } from "../unknown-names.js";
import { writePlace, writesTo } from "./effects.js";
import { numberIn, onlyWhere } from "./indices.js";
import { assignOptional, memberAt } from "./optionals.js";
import type { Surroundings } from "./surroundings.js";
import { constantOf, type JsObject, type JsValue, type Key, NULL, nameOf, scalar } from "./values.js";

type Column = Field & Readable;

/** Which entity each object stands for. */
const entities = /* @__PURE__ */ new WeakMap<JsObject, Entity>();

export function entityIn(value: JsValue): Entity | undefined {
  return value.kind === "object" ? entities.get(value) : undefined;
}

/** An object that belongs to the entity. `make` gives the same for another entity of its arena. */
function belongingTo(
  { others }: Surroundings,
  entity: Entity,
  shape: string,
  make: (entity: Entity) => JsObject,
): Pick<JsObject, "kind" | "pack"> {
  const { arena } = entity;
  return {
    kind: "object",
    pack: () => ({
      shape: `${shape} in arena ${arena.first}`,
      parts: [others.rowOf(entity)],
      unpack: ([row]) => make(others.inRow(arena, row, true)),
    }),
  };
}

function placeOf({ builder, others }: Surroundings, entity: Entity, field: Field): Place {
  return fieldPlace(builder, others, entity, field);
}

/** The element that the key picks. It is a term if it varies, or is outside the vector. */
function componentIn(around: Surroundings, { kind, name, width }: Field, key: Key): number | Term {
  const components = kind.components as readonly string[];
  if (typeof key === "string" && components.includes(key)) return components.indexOf(key);
  const index = numberIn(around, key);
  if (!index) {
    const advice = `It has ${components.join(", ")}. For more, pass a function of your own as a parameter`;
    throw new Mistake(around.builder.at, `Field "${name}" has no component "${key}". ${advice}`);
  }
  const known = constantOf(index) ?? -1;
  return Number.isInteger(known) && known >= 0 && known < width ? Math.abs(known) : index;
}

function liveVector(around: Surroundings, entity: Entity, field: Column): JsObject {
  const { builder, others } = around;
  const get = (key: Key): JsValue => {
    const [index, vector] = [componentIn(around, field, key), others.read(entity, field)];
    return scalar(typeof index === "number" ? builder.element(vector, index) : elementAt(builder, vector, index));
  };
  return {
    ...belongingTo(around, entity, `vector ${field.place}`, (other) => liveVector(around, other, field)),
    description: "a vector",
    get,
    iterate: (round) => around.loops.count(around.numbers.constant(field.width), (index) => round(get(index))),
    ...writesTo(around, (key) => elementPlace(placeOf(around, entity, field), componentIn(around, field, key))),
  };
}

function optionalObject(around: Surroundings, entity: Entity, field: Field): JsObject {
  return {
    ...belongingTo(around, entity, `optional ${field.place}`, (other) => optionalObject(around, other, field)),
    description: "an optional field",
    get: (key) => valueOfField(around, entity, memberAt(around, field, key)),
    ...writesTo(around, (key) => placeOf(around, entity, memberAt(around, field, key))),
  };
}

function valueOfField(around: Surroundings, entity: Entity, field: Column): JsValue {
  if (field.kind.components) return liveVector(around, entity, field);
  const term = around.others.read(entity, field);
  if (field.optional) return onlyWhere(around, term, optionalObject(around, entity, field), NULL);
  return term.isVector ? around.convert.arrayOf(term) : scalar(term);
}

function fieldAt({ builder: { at } }: Surroundings, { arena: { shape } }: Entity, key: Key): Column {
  const name = nameOf(key);
  if (name === undefined) throw new Mistake(at, "The name of a field cannot vary. Write it out, as in other.hp");
  const field = shape.declared.find((declared) => declared.name === name);
  if (field) return reachable(field, at);
  throw new Mistake(at, `There is no field "${name}".${suggestion(name, shape.names) || " Check the schema"}`);
}

/** The entity is there for sure. */
export function entityObject(around: Surroundings, entity: Entity): JsObject {
  const write = (key: Key, operator: string, value: JsValue): void => {
    const field = fieldAt(around, entity, key);
    if (!field.optional) writePlace(around, placeOf(around, entity, field), operator, value);
    else if (operator === "") assignOptional(around, { kind: "optional", field, entity }, value);
    else {
      const advice = `Write one of its members, or assign null or an object with a plain =`;
      throw new Mistake(around.builder.at, `Field "${field.name}" is optional. ${advice}`);
    }
  };
  const object: JsObject = {
    ...belongingTo(around, entity, "entity", (other) => entityObject(around, other)),
    description: "an entity",
    get: (key) => valueOfField(around, entity, fieldAt(around, entity, key)),
    set: (key, value) => write(key, "", value),
    combine: write,
    handle: () => around.others.term(entity),
    arena: entity.arena.isOwn ? OWN_ARENA : entity.arena.first,
  };
  entities.set(object, entity);
  return object;
}
