// A copy of all that a kernel could change, as named lists: "own.a0", "own handles", "table0", "stats.a".
import type { Bindings } from "./bindings.js";
import { ROWS_PAST_SIZE } from "./scene.js";
import type { Variable } from "./tree.js";

export type State = Record<string, ArrayLike<unknown>>;
/** For a cell whose sum depends on the order, the least and the greatest that it may hold. The key is "list cell". */
export type Bounds = Map<string, [low: number, high: number]>;

/** The string in each optional field, also in those that are null. */
function notesOf(arena): string[] {
  const column = arena.column("extra");
  const present = column.slice();
  column.fill(1);
  const notes = [...arena].map((handle) => arena.get(handle).extra.note);
  column.set(present);
  return notes;
}

/** Each arena with its name and its scene. */
export function arenasOf({ own, other, parameters: { twin }, scene, otherScene }: Bindings) {
  const all = [
    { name: "own", arena: own, scene },
    { name: "other", arena: other, scene: otherScene },
    { name: "twin", arena: twin, scene },
  ];
  return all.filter(({ arena }) => arena);
}

export function stateOf(bindings: Bindings, rowsPastSize = ROWS_PAST_SIZE): State {
  const state: State = {};
  for (const { name, arena, scene } of arenasOf(bindings)) {
    const handles = [...arena];
    state[`${name} handles`] = handles;
    if (scene.optional) state[`${name} notes`] = notesOf(arena);
    for (const field of scene.columns) {
      // A key has no column.
      state[`${name}.${field.name}`] =
        field === scene.key
          ? handles.map((handle) => arena.get(handle).id)
          : arena.columns[field.name].slice(0, (arena.size + rowsPastSize) * (field.width || 1));
    }
  }
  for (const variable of bindings.bound) {
    if (variable.same || !["table", "record"].includes(variable.role)) continue;
    const bound = bindings.parameters[variable.name];
    state[variable.name] = ArrayBuffer.isView(bound) ? bound.slice() : bindings.numbersOf(variable);
    if (!ArrayBuffer.isView(bound)) continue;
    const [whole, start] = [new bound.constructor(bound.buffer), bound.byteOffset / bound.BYTES_PER_ELEMENT];
    state[`around ${variable.name}`] = [...whole.subarray(0, start), ...whole.subarray(start + bound.length)];
  }
  return state;
}

/** The elements of a field of the kernel's own arena. */
export function cellsOf(state: State, { name, width }: Variable, row: number): number[] {
  return [...state[`own.${name}`].slice(row * (width || 1), (row + 1) * (width || 1))];
}

/** Only a column may be longer than expected, since what lies in the rows that a removal frees is not promised. */
export function firstDifference(state: State, wanted: State, bounds: Bounds = new Map()) {
  for (const [name, cells] of Object.entries(wanted)) {
    const length = name.includes(".") ? cells.length : Math.max(cells.length, state[name].length);
    for (let cell = 0; cell < length; cell++) {
      const [actual, expected] = [state[name][cell], cells[cell]];
      if (Object.is(actual, expected)) continue;
      const [low, high] = bounds.get(`${name} ${cell}`) ?? [];
      const isAnything = low === -Infinity && high === Infinity;
      if (!isAnything && !(actual >= low && actual <= high)) return { name, cell, actual, expected };
    }
  }
}
