// Turns the columns of lookups, and those of rows and handles, into the values that stand for them.
import { HANDLE, type Lookup, type Program, pseudoField, ROW, type Step, type Value } from "./program.js";
import { INT, numberType, plainType } from "./types.js";

export function lower(program: Program): Program {
  const columns = program.columns.filter(({ lookup, place }) => !lookup && place >= 0);
  const first: Value[] = [];
  const rows = new Map<Lookup, Value>();
  for (const lookup of program.lookups) {
    const [type, at, { isParameter, at: place }] = [plainType("handle"), 0, lookup.handle];
    let handle: Value = { step: "self", type, at };
    if (isParameter) {
      if (!program.parameters.includes(place)) program.parameters.push(place);
      handle = { step: "parameter", type, at, slot: program.parameters.indexOf(place) };
    } else if (place !== HANDLE) {
      const { cell } = pseudoField(HANDLE);
      const known = columns.find((column) => column.place === place);
      const column = known ?? { place, cell, lookup: undefined, used: new Set([0]), written: new Set<number>() };
      if (!known) columns.push(column);
      handle = { step: "read", type, at, variable: { type, column, element: 0 } };
    }
    const row: Value = { step: "find", type: numberType(INT, false), at, arena: lookup.arena, handle };
    first.push(handle, row);
    rows.set(lookup, row);
  }
  const visit = (steps: readonly Step[]): void => {
    for (const step of steps) {
      if ("body" in step) visit(step.body);
      if (step.step !== "read" || !step.variable.column) continue;
      const { column, element } = step.variable;
      const { lookup } = column;
      if (lookup)
        Object.assign(step, { step: "load", arena: lookup.arena, source: column, element, row: rows.get(lookup) });
      else if (column.place === ROW) Object.assign(step, { step: "row" });
    }
  };
  visit(program.steps);
  return { ...program, columns, steps: [...first, ...program.steps] };
}
