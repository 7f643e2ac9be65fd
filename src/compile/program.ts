// A checked kernel: typed operations on scalars, in the order in which they run. Vectors are gone.
import { type Cell, type Kind, kindOf } from "../schema/kinds.js";
import type { Operation } from "./operations.js";
import type { Exit } from "./syntax/tree.js";
import type { Type } from "./types.js";

/** In place of a field's column: an entity's handle, or its row. */
export const HANDLE = -1;
export const ROW = -2;

/** A field of an arena, by the number of its column, or else HANDLE or ROW. */
export interface Source {
  readonly place: number;
  readonly cell: Cell;
}

/** What can be read of an entity. */
export interface Readable extends Source {
  readonly kind: Kind;
}

/** `place` is HANDLE or ROW. */
export function pseudoField(place: number): Readable {
  const kind = kindOf(place === HANDLE ? "handle" : "i32", "");
  return { place, kind, cell: kind.cell as Cell };
}

/** A value for each row that runs: of the kernel's own entity, or of the one that a lookup finds for it. */
export interface ColumnUse extends Source {
  readonly lookup: Lookup | undefined;
  /** The elements that are read or written. */
  readonly used: Set<number>;
  readonly written: Set<number>;
}

/** An `arena.get(handle)`. Where it finds no entity, its HANDLE column is 0 and the others may hold anything. */
export interface Lookup {
  /** Its place among the signature's arenas. */
  readonly arena: number;
  /** `at` is the place of one of the entity's own columns, or a parameter's in the draft of the run's values. */
  readonly handle: { readonly isParameter: boolean; readonly at: number };
}

/** The f32 along one axis of a position, `offset` bytes into a cell. */
export interface Axis extends Source {
  readonly offset: number;
}

/** An `arena.near(…)`. */
export interface Search {
  readonly arena: number;
  readonly axes: readonly Axis[];
  /** What is read of each entity, which is copied to that offset in its record. */
  readonly parts: (Source & { readonly offset: number })[];
  recordBytes: number;
}

export interface Local {
  readonly type: Type;
  readonly column?: undefined;
  readonly initial: Value;
  /** Whether it is only ever added to and subtracted from, and did not start as -0, which it then never is. */
  isSum: boolean;
}

/** A local, or one element of a column. */
export type Variable = Local | { readonly type: Type; readonly column: ColumnUse; readonly element: number };

/** Each is worked out once, and never changes. */
export type Value = { readonly type: Type; readonly at: number } & (
  | { readonly step: "constant"; readonly value: number }
  // The arguments are converted to the type `within` first.
  | { readonly step: "compute"; readonly operation: Operation; readonly within: Type; readonly args: readonly Value[] }
  | { readonly step: "read"; readonly variable: Variable }
  // `slot` counts among the program's parameters.
  | { readonly step: "parameter"; readonly slot: number }
  | { readonly step: "self" }
  // An element in the record that the loop has come to.
  | { readonly step: "candidate"; readonly cell: Cell; readonly offset: number; readonly element: number }
);

/** The body runs for each record that may be near the centre, and tests the distance itself. */
export interface SearchLoop {
  readonly step: "search";
  /** Its place among the program's searches. */
  readonly index: number;
  readonly centre: readonly Value[];
  readonly radius: Value;
  readonly body: readonly Step[];
}

export type Step =
  | Value
  | ({ readonly at: number } & (
      | { readonly step: "declare" | "write"; readonly variable: Variable; readonly value: Value }
      | { readonly step: "when"; readonly test: Value; readonly body: readonly Step[] }
      | { readonly step: "exit"; readonly exit: Exit }
      | SearchLoop
    ));

/** What a run must be given. */
export interface Needs {
  readonly columns: ColumnUse[];
  /** Where each number that the source reads lies in the draft of the run's values. */
  readonly parameters: number[];
  readonly lookups: Lookup[];
  readonly searches: Search[];
  /** The entity's own fields that the first search's centre follows. Lanes that are sorted by them search together. */
  readonly centre: (Axis | undefined)[];
}

/** Whether a run needs scratch memory, since an instance sees one memory and other entities may lie in another. */
export function readsOthers({ lookups, searches }: Needs): boolean {
  return lookups.length + searches.length > 0;
}

export interface Program extends Needs {
  readonly steps: readonly Step[];
}
