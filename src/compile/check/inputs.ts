// What a run must be given, noted as the source comes to use it.
import type { Field } from "../../schema/shape.js";
import { MAX_PARAMETERS } from "../frame.js";
import type { ColumnUse, Needs, Readable } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { Builder, Term } from "./builder.js";
import type { Variable } from "./checked.js";
import { type Type, typeOfKind } from "./numbers.js";
import type { Variables } from "./variables.js";

export class Inputs {
  readonly needs: Needs = {
    columns: [],
    parameters: [],
    records: { scalars: [], tables: [], written: [] },
    searches: [],
    effects: [],
    removals: [],
    centre: [],
  };
  readonly #variables = new Map<number, Variable[]>();

  /** The elements of a field of the entity itself. */
  variablesOf({ place, cell, kind }: Readable): readonly Variable[] {
    const known = this.#variables.get(place);
    if (known) return known;
    const column: ColumnUse = { place, cell, used: new Set(), written: new Set() };
    const type = typeOfKind(kind);
    const variables = Array.from({ length: cell.width }, (_, element) => ({ type, column, element }));
    this.needs.columns.push(column);
    this.#variables.set(place, variables);
    return variables;
  }

  /** A field of the entity itself, as something to read or write. */
  ownField(field: Field & Readable, isKey = false): Variables {
    const [variables, isVector] = [this.variablesOf(field), field.kind.family === "vector"];
    return { kind: "variables", variables, isVector, subject: `Field "${field.name}"`, isKey };
  }

  /** As `variablesOf`, but none unless the source has used the field so far. */
  variablesSoFar({ cell, place }: Field): readonly Variable[] {
    return (cell && this.#variables.get(place)) ?? [];
  }

  readParameter(builder: Builder, { kind, width, staged }: Field): Term {
    return { ...this.readNumbers(builder, typeOfKind(kind), staged, width), isVector: kind.family === "vector" };
  }

  /** `staged` is where the first lies among the numbers of a run. */
  readNumbers(builder: Builder, type: Type, staged: number, width = 1): Term {
    const { parameters } = this.needs;
    if (!parameters.includes(staged)) for (let i = 0; i < width; i++) parameters.push(staged + i);
    if (parameters.length > MAX_PARAMETERS) {
      throw new Mistake(builder.at, `A kernel reads at most ${MAX_PARAMETERS} numbers from parameters. Split it`);
    }
    const first = parameters.indexOf(staged);
    const parts = Array.from({ length: width }, (_, i) =>
      builder.add({ step: "parameter", type, at: builder.at, slot: first + i }),
    );
    return { type, parts, isVector: false, isUniform: true };
  }
}
