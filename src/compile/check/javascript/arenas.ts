// An arena among the parameters: `get`, `atRow`, `near`, `size`, `remove` and iteration.
import { Mistake } from "../../mistake.js";
import type { BoundArena } from "../../signature.js";
import { scalarOf, type Term } from "../builder.js";
import type { Value } from "../checked.js";
import type { Entity } from "../operands.js";
import { COMPARISONS, COPY, FUNCTIONS } from "../operations.js";
import { misusedArena } from "../others.js";
import { addSearch, checkIsUniform, misusedNear, type Nearness, type Position, positionNamed } from "../searches.js";
import { entityIn, entityObject } from "./entities.js";
import { indexOf, onlyWhere } from "./indices.js";
import { BOOL, HANDLE_TYPE, I32 } from "./numbers.js";
import type { Surroundings } from "./surroundings.js";
import {
  describeValue,
  fixedObject,
  isNothing,
  type JsObject,
  type JsValue,
  nameOf,
  type Scalar,
  scalar,
  UNDEFINED,
} from "./values.js";

type Method = (around: Surroundings, arena: BoundArena, args: readonly JsValue[]) => JsValue;

/** The handle that an entity or a number stands for. Null and undefined give the null handle. */
function handleIn({ flow, convert, numbers }: Surroundings, value: JsValue, subject: string): Term {
  const { term } = flow.split(value, (single) =>
    scalar(isNothing(single) ? numbers.constant(0, HANDLE_TYPE) : convert.toStored(single, "handle", subject)),
  ) as Scalar;
  return term.type.family === "handle" ? term : numbers.apply(COPY, [term], HANDLE_TYPE);
}

function entityOrUndefined(around: Surroundings, entity: Entity): JsValue {
  const { others, numbers } = around;
  const row = others.rowOf(entity);
  const isThere = numbers.apply(COMPARISONS[">="], [row, numbers.constant(0, I32)], I32, BOOL);
  return onlyWhere(around, isThere, entityObject(around, others.inRow(entity.arena, row, true)));
}

function onlyArgument({ builder }: Surroundings, args: readonly JsValue[], usage: string): JsValue {
  if (args.length === 1) return args[0];
  throw new Mistake(builder.at, `This takes one argument. Write ${usage}`);
}

const get: Method = (around, arena, args) => {
  const handle = handleIn(around, onlyArgument(around, args, `${arena.name}.get(handle)`), `${arena.name}.get`);
  return entityOrUndefined(around, around.others.get(arena, handle));
};

const atRow: Method = (around, arena, args) => {
  const { builder, convert, others } = around;
  const row = onlyArgument(around, args, `${arena.name}.atRow(i)`);
  if (row.kind === "number" && row.term.type.family === "handle") {
    throw new Mistake(builder.at, `atRow takes a row's number. For a handle, write ${arena.name}.get(handle)`);
  }
  return entityOrUndefined(
    around,
    others.atRow(arena, indexOf(around, row.kind === "number" ? row.term : convert.toNumber(row))),
  );
};

const remove: Method = (around, arena, args) => {
  const { builder, flow, effects } = around;
  const { at } = builder;
  flow.split(onlyArgument(around, args, `${arena.name}.remove(entity)`), (single) => {
    if (!isNothing(single)) effects.remove(arena, entityIn(single) ?? handleIn(around, single, `${arena.name}.remove`));
    return UNDEFINED;
  });
  const advice = `Write it as a statement of its own. To see whether the entity is live, test ${arena.name}.get(handle)`;
  return {
    kind: "unusable",
    mistake: new Mistake(at, `A removal happens when the run ends, so it has no result. ${advice}`, builder.calls),
  };
};

function positionIn(arena: BoundArena, value: JsValue, at: number): Position {
  const isList = value.kind === "literal" && value.isArray;
  const names = (isList ? [...value.properties.values()] : [value]).map((item) => ({
    name: item.kind === "string" ? item.text : undefined,
    at,
  }));
  return positionNamed(arena, names, isList, at);
}

/** What `near` gives. The search takes place where it is looped over. */
function nearObject(around: Surroundings, nearness: Nearness): JsObject {
  const { builder, signature } = around;
  const { arena, position, centre, radius } = nearness;
  const axes = position.elements.map(({ field, element }) => [field.place, element]);
  return {
    kind: "object",
    description: "the result of near, which only for…of takes",
    pack: () => ({
      shape: `near ${arena.first} ${position.isList} ${axes}`,
      parts: [radius, ...centre.parts.map(scalarOf)],
      unpack: ([radius, ...coordinates]) =>
        nearObject(around, {
          ...nearness,
          radius,
          centre: { ...centre, parts: coordinates.map(({ parts }) => parts[0]) },
        }),
    }),
    iterate(round) {
      checkIsUniform(radius, nearness.at);
      const rounded = { ...nearness, centre: builder.apply(FUNCTIONS.f32, centre) };
      addSearch(around, signature, rounded, (entity) => builder.apart(() => round(entityObject(around, entity))));
    },
  };
}

const near: Method = (around, arena, args) => {
  const { builder, convert } = around;
  const { at } = builder;
  if (args.length !== 3) throw misusedNear(arena, at, "entity.pos");
  const position = positionIn(arena, args[0], at);
  const centre = convert.toVector(args[1], position.elements.length, "number", "The centre");
  if (args[2].kind !== "number" && args[2].kind !== "mixed") {
    throw new Mistake(
      at,
      `The radius is a number, not ${describeValue(args[2])}. Write ${arena.name}.near("pos", entity.pos, 10)`,
    );
  }
  return nearObject(around, { arena, position, centre, radius: convert.toNumber(args[2]), at });
};

const METHODS: Readonly<Record<string, Method>> = { get, atRow, near, remove };

export function arenaObject(around: Surroundings, arena: BoundArena): JsObject {
  const { builder, others } = around;
  return fixedObject(`arena ${arena.first}`, {
    description: "an arena",
    get(key) {
      const name = nameOf(key) ?? "";
      if (name === "size") return scalar(others.sizeOf(arena));
      if (name === "ref" || name === "has") {
        const advice = `Write ${arena.name}.get(handle), which gives an entity that works like a ref, or undefined`;
        throw new Mistake(builder.at, `In a kernel, an arena has no ${name}(). ${advice}`);
      }
      if (!Object.hasOwn(METHODS, name)) throw misusedArena(arena, builder.at);
      const call: JsObject["call"] = (args) => METHODS[name](around, arena, args);
      return fixedObject(`${name} of arena ${arena.first}`, { description: "a method", call });
    },
    iterate(round) {
      const { at } = builder;
      const row: Value = { step: "counter", type: I32, at };
      const body = builder.apart(() => round(entityObject(around, others.inRow(arena, scalarOf(row), true))));
      builder.add({ step: "each", at, arena: arena.index, row, body });
    },
  });
}
