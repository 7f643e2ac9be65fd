// Other entities: how one is found, tested and read.
import type { FieldElement } from "../../schema/axes.js";
import type { Field } from "../../schema/shape.js";
import { HANDLE, pseudoField, type Readable, ROW, type Search } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena } from "../signature.js";
import { type Builder, constantsOf, describe, type Term } from "./builder.js";
import type { Value } from "./checked.js";
import type { Facts } from "./facts.js";
import type { Identities } from "./identities.js";
import type { Inputs } from "./inputs.js";
import { INT, numberType, typeOfKind } from "./numbers.js";
import type { Entity, Operand } from "./operands.js";
import { COMPARISONS } from "./operations.js";
import { reachableField } from "./unknown-names.js";

export function misusedArena({ name }: BoundArena, at: number): Mistake {
  const reads = `${name}.get(handle), ${name}.atRow(i), ${name}.size, ${name}.remove(entity)`;
  const loops = `for (const other of ${name}), or for (const other of ${name}.near("pos", centre, radius))`;
  return new Mistake(at, `"${name}" is an arena. Write ${reads}, ${loops}`);
}

export function isNull(operand: Operand): boolean {
  return !operand.kind && operand.type.family === "handle" && constantsOf(operand) !== undefined;
}

/** The arena of the operands, if each is null or one of its entities, and not all are null. */
export function sharedArena(operands: readonly Operand[]): BoundArena | undefined {
  const arena = operands.find((operand) => operand.kind === "entity")?.arena;
  const fits = (operand: Operand): boolean => (operand.kind === "entity" ? operand.arena === arena : isNull(operand));
  return operands.every(fits) ? arena : undefined;
}

export class Others {
  readonly #builder: Builder;
  readonly #facts: Facts;
  readonly #inputs: Inputs;

  constructor(builder: Builder, facts: Facts, inputs: Inputs) {
    this.#builder = builder;
    this.#facts = facts;
    this.#inputs = inputs;
  }

  /** `arena.get(handle)`. */
  get(arena: BoundArena, handle: Term): Entity {
    const builder = this.#builder;
    const { at } = builder;
    if (handle.type.family !== "handle") {
      const advice = `For a row's number, write ${arena.name}.atRow(i). Keep a handle in a "handle" field`;
      throw new Mistake(at, `get takes a handle, not ${describe(handle)}. ${advice}`);
    }
    const type = numberType(INT, false);
    const row = builder.scalar({ step: "find", type, at, arena: arena.first, handle: handle.parts[0] });
    return this.inRow(arena, row, false);
  }

  /** `arena.atRow(index)`. */
  atRow(arena: BoundArena, index: Term): Entity {
    const builder = this.#builder;
    const { at } = builder;
    if (index.type.family === "handle") {
      throw new Mistake(at, `atRow takes a row's number. For a handle, write ${arena.name}.get(handle)`);
    }
    const type = numberType(INT, false);
    const row = builder.scalar({ step: "rowAt", type, at, arena: arena.first, index: builder.index(index) });
    return this.inRow(arena, row, false);
  }

  sizeOf(arena: BoundArena): Term {
    const builder = this.#builder;
    const size = builder.scalar({ step: "size", type: numberType(INT, false), at: builder.at, arena: arena.index });
    return { ...size, isUniform: true };
  }

  /** `row` is a live row of the arena, or negative. */
  inRow(arena: BoundArena, row: Term, isSure: boolean): Entity {
    const identity = isSure ? undefined : this.#builder.identities.of(row.parts[0]);
    return { kind: "entity", arena, by: "row", row, identity };
  }

  /** Whether the operand is an entity that is sure to be there, wherever the source has come to. */
  isSure(operand: Operand): boolean {
    if (operand.kind !== "entity") return false;
    return operand.by === "search" || operand.identity === undefined || this.#facts.found.includes(operand.identity);
  }

  /** The entity as a condition. */
  isThere(entity: Entity): Term {
    const builder = this.#builder;
    if (entity.by === "search" || entity.identity === undefined) {
      // True, but not as a constant. `other ? a : b` would then be folded to a constant, whose arithmetic does not wrap.
      const sure = builder.constants("bool", [1]);
      return { ...builder.widened(sure, sure.type), isUniform: false };
    }
    const test = builder.apply(COMPARISONS[">="], entity.row, builder.number(0));
    return { ...test, isUniform: false, proves: { ifTrue: [entity.identity], ifFalse: [] } };
  }

  /** The row of an entity, or -1 for null. */
  rowOf(operand: Operand): Term {
    if (operand.kind !== "entity") return this.#builder.number(-1);
    return operand.by === "row" ? operand.row : this.read(operand, pseudoField(ROW));
  }

  /** An entity stands for its handle. */
  term(operand: Operand): Term {
    if (operand.kind === "optional") {
      const { name } = operand.field;
      const advice = `Test it, as in if (${name}) or ${name} != null, or read one of its members`;
      throw new Mistake(this.#builder.at, `Field "${name}" is optional, and is no number, bool or handle. ${advice}`);
    }
    if (operand.kind !== "entity") return operand;
    const term = this.read(operand, pseudoField(HANDLE));
    const identity = operand.by === "row" ? operand.identity : undefined;
    return identity === undefined ? term : { ...term, proves: { ifTrue: [identity], ifFalse: [] } };
  }

  /** The field of that name. Unless it comes after `?.`, the entity must have been tested. */
  field(entity: Entity, name: string, use: "read" | "write" | "?."): Field & Readable {
    const { at } = this.#builder;
    const field = reachableField(entity.arena.shape, name, at);
    if (use === "?." || this.isSure(entity)) return field;
    const fallback = use === "read" ? `. Or write ship?.${name} ?? fallback` : "";
    const advice = `Test it first, as in: if (ship) …, ship && …, or if (!ship) return${fallback}`;
    throw new Mistake(at, `There may be no entity here, since a handle can be stale and a row missing. ${advice}`);
  }

  /** Entities with the same name are the same. */
  nameOf(entity: Entity): string {
    if (entity.by === "search") return `search ${this.#inputs.needs.searches.indexOf(entity.search)}`;
    return `arena ${entity.arena.first} row ${this.#builder.identities.of(entity.row.parts[0])}`;
  }

  /** Whether the value is sure to be that element of the entity's column `place`. */
  isRead(value: Value, entity: Entity, place: number, element: number, identities: Identities): boolean {
    if (entity.by === "search") {
      if (value.step !== "candidate" || this.#inputs.needs.searches[value.search] !== entity.search) return false;
      const part = entity.search.parts.find(({ offset }) => offset === value.offset);
      return part?.place === place && (part.element ?? value.element) === element;
    }
    if (value.step !== "load" || value.arena !== entity.arena.first) return false;
    const isField = value.source.place === place && value.element === element;
    return isField && identities.of(value.row) === identities.of(entity.row.parts[0]);
  }

  read(entity: Entity, field: Readable): Term {
    const builder = this.#builder;
    const { at } = builder;
    const { place, cell, kind } = field;
    const known = entity.by === "search" ? entity.position.get(place) : undefined;
    if (known) return known;
    const type = typeOfKind(kind);
    const parts = Array.from({ length: cell.width }, (_, element) => {
      if (entity.by === "row") {
        const [arena, row] = [entity.arena.first, entity.row.parts[0]];
        return builder.add({ step: "load", type, at, arena, source: { place, cell }, element, row });
      }
      const [search, offset] = [this.#inputs.needs.searches.indexOf(entity.search), offsetIn(entity.search, field)];
      return builder.add({ step: "candidate", type, at, search, cell, offset, element });
    });
    return { type, parts, isVector: kind.family === "vector", isUniform: false };
  }

  /** One listed axis of a search's position, which gets the next word of the records to itself. */
  readAxis(search: Search, { field: { place, cell, kind }, element }: FieldElement): Term {
    const builder = this.#builder;
    const offset = search.recordBytes;
    search.parts.push({ place, cell, offset, element });
    search.recordBytes += 4;
    const [type, index] = [typeOfKind(kind), this.#inputs.needs.searches.indexOf(search)];
    const value = builder.add({ step: "candidate", type, at: builder.at, search: index, cell, offset, element: 0 });
    return { type, parts: [value], isVector: false, isUniform: false };
  }
}

/** Makes room for the field in the search's records, unless there is. */
function offsetIn(search: Search, { place, cell }: Readable): number {
  const known = search.parts.find((part) => part.place === place && part.element === undefined);
  if (known) return known.offset;
  const offset = search.recordBytes;
  search.parts.push({ place, cell, offset });
  search.recordBytes += Math.ceil(cell.stride / 4) * 4;
  return offset;
}
