// A checked kernel: typed operations on scalars, in the order in which they run. Vectors are gone.
import { type Cell, type Kind, kindOf } from "../../schema/kinds.js";
import type { Computation, MachineType } from "./operations.js";
import type { RecordNeeds } from "./records.js";

/** In place of a field's column: an entity's handle, or its row. */
export const HANDLE = -1;
export const ROW = -2;
/** In place of a column: the slot table. */
export const SLOTS = -3;

/** A field of an arena, by the number of its column, or else HANDLE or ROW. */
export interface ArenaColumn {
  readonly place: number;
  readonly cell: Cell;
}

/** What can be read of an entity. */
export interface Readable extends ArenaColumn {
  readonly kind: Kind;
}

/** `place` is HANDLE or ROW. */
export function pseudoField(place: number): Readable {
  const kind = kindOf(place === HANDLE ? "handle" : "i32", "");
  return { place, kind, cell: kind.cell as Cell };
}

/** A field of the kernel's own entity that the source uses. */
export interface ColumnUse extends ArenaColumn {
  /** The elements that are read or written. */
  readonly used: Set<number>;
  readonly written: Set<number>;
}

/** The f32 along one axis of a position, `offset` bytes into a cell. */
export interface Axis extends ArenaColumn {
  readonly offset: number;
}

/** An `arena.near(…)`. */
export interface Search {
  readonly arena: number;
  readonly axes: readonly Axis[];
  /** What is read of each entity, which is copied to that offset in its record: a whole cell, or one f32 `element`. */
  readonly parts: (ArenaColumn & { readonly offset: number; readonly element?: number })[];
  recordBytes: number;
}

/** A checker may build its steps with types and operations of its own, as long as it hands them over `Lowered`. */
export interface Stage {
  readonly type: unknown;
  readonly computation: unknown;
}

/** A value that is written is converted to the type of its variable, and an integer column keeps the low bits. */
export interface Lowered {
  readonly type: MachineType;
  readonly computation: Computation;
}

export interface Local<S extends Stage = Lowered> {
  readonly type: S["type"];
  readonly column?: undefined;
  readonly initial: Value<S>;
  /** Whether each write is an `add` or `subtract` with itself first, and it did not start as -0, which it then never is. */
  isSum: boolean;
}

/** A local, or one element of a column. */
export type Variable<S extends Stage = Lowered> =
  Local<S> | { readonly type: S["type"]; readonly column: ColumnUse; readonly element: number };

/** Each is worked out once, and never changes. */
export type Value<S extends Stage = Lowered> = { readonly type: S["type"]; readonly at: number } & (
  | { readonly step: "constant"; readonly value: number }
  | ({ readonly step: "compute"; readonly args: readonly Value<S>[] } & S["computation"])
  | { readonly step: "read"; readonly variable: Variable<S> }
  // `slot` counts among the program's parameters.
  | { readonly step: "parameter"; readonly slot: number }
  | { readonly step: "self" }
  // The entity's own row, as an int.
  | { readonly step: "row" }
  // An element in the record that the loop of that search has come to.
  | {
      readonly step: "candidate";
      readonly search: number;
      readonly cell: Cell;
      readonly offset: number;
      readonly element: number;
    }
  // `arena` and `table` count among the signature's. Both results are ints.
  | { readonly step: "size"; readonly arena: number }
  | { readonly step: "length"; readonly table: number }
  // The row of the entity with that handle, as an int, and -1 if it is not live.
  | { readonly step: "find"; readonly arena: number; readonly handle: Value<S> }
  // The index, as an int, if the arena has such a row, and otherwise -1.
  | { readonly step: "rowAt"; readonly arena: number; readonly index: Value<S> }
  // An element of a field in that row, as it stood when the run began. In row -1 it may be anything, but HANDLE is null.
  | {
      readonly step: "load";
      readonly arena: number;
      readonly source: ArenaColumn;
      readonly element: number;
      readonly row: Value<S>;
    }
  // An element of a table, and 0 outside it.
  | { readonly step: "element"; readonly table: number; readonly cell: Cell; readonly index: Value<S> }
  // What a loop counts with. The loop gives it a value in each round, so it is not among the steps.
  | { readonly step: "counter" }
);

/** The body runs for each record that may be near the centre, and tests the distance itself. */
export interface SearchLoop<S extends Stage = Lowered> {
  readonly step: "search";
  /** Its place among the program's searches. */
  readonly index: number;
  readonly centre: readonly Value<S>[];
  readonly radius: Value<S>;
  readonly body: readonly Step<S>[];
}

/** `for (let counter = from; counter < to; counter += stride)`. The bounds are whole numbers. It stops after 2^31 - 1 rounds. */
export interface CountedLoop<S extends Stage = Lowered> {
  readonly step: "count";
  /** Its type holds every value that it takes. */
  readonly counter: Value<S>;
  readonly from: Value<S>;
  readonly to: Value<S>;
  /** Whether the test is `<=`. */
  readonly isInclusive: boolean;
  /** A whole number from 1 to 2^53 - 1. */
  readonly stride: number;
  /** Whether the counter is an f64 that is often converted to i32, so that it pays to count in both. */
  readonly keepsLowBits?: boolean;
  readonly body: readonly Step<S>[];
}

/** The body runs for each row of the arena in order, but not for the entity's own. */
export interface EntityLoop<S extends Stage = Lowered> {
  readonly step: "each";
  readonly arena: number;
  /** A counter, which is an int. */
  readonly row: Value<S>;
  readonly body: readonly Step<S>[];
}

/** The body runs again and again, until a jump leaves it. A test is a `when` around a `break`. */
export interface EndlessLoop<S extends Stage = Lowered> {
  readonly step: "loop";
  /** Each starts as `from`, and has `stride` added in its own type after each round. */
  readonly counters?: readonly { readonly counter: Value; readonly from: Value; readonly stride: number }[];
  readonly body: readonly Step<S>[];
}

/** How all that a run writes to one place becomes one value. With "assign", that of the highest row counts. */
export type Combining = "add" | "max" | "min" | "assign";

/** In place of an arena of the signature: the kernel's own, where no parameter names it. Only "blanks" has it. */
export const OWN_ARENA = -1;

/** Something that a run writes when it ends. */
export type Effect = { readonly combining: Combining } & EffectTarget;

/** `arena` and `table` count among the signature's. */
export type EffectTarget =
  | { readonly to: "field"; readonly arena: number; readonly column: ArenaColumn }
  | { readonly to: "table"; readonly table: number }
  // `number` counts among the numbers of records that the program writes.
  | { readonly to: "record"; readonly number: number }
  // Empties the strings and objects of the optional field whose bool has this column. The value does not matter.
  | { readonly to: "blanks"; readonly arena: number; readonly presence: ArenaColumn };

/** Whether all the rows add to one number, or seek its greatest or least. */
export function isTotal(effect: Effect): effect is Effect & { to: "record"; combining: Exclude<Combining, "assign"> } {
  return effect.to === "record" && effect.combining !== "assign";
}

/** One contribution to an effect. It does nothing in row -1, or outside the table. */
export interface EffectStep<S extends Stage = Lowered> {
  readonly step: "effect";
  /** Its place among the program's effects. */
  readonly effect: number;
  /** The row, or the index in the table. Undefined for the number of a record. */
  readonly index: Value<S> | undefined;
  /** Of a vector field, and otherwise 0. */
  readonly element: number;
  readonly value: Value<S>;
}

export type Exit = "return" | "break" | "continue";

/** Names a block. Only its identity matters. */
export type Label = symbol;

export type Step<S extends Stage = Lowered> =
  | Value<S>
  | ({ readonly at: number } & (
      | { readonly step: "declare" | "write"; readonly variable: Variable<S>; readonly value: Value<S> }
      | { readonly step: "when"; readonly test: Value<S>; readonly body: readonly Step<S>[] }
      // `break` and `continue` belong to the innermost loop, and `return` ends the entity's turn.
      | { readonly step: "exit"; readonly exit: Exit }
      | { readonly step: "block"; readonly label: Label; readonly body: readonly Step<S>[] }
      // Goes on after the block with that label, which encloses this step, through any loops between them. So a block
      // around a loop gives it a labelled `break`, and a block around its body a labelled `continue`.
      | { readonly step: "leave"; readonly label: Label }
      // The entity in that row goes when the run ends. Row -1 is none.
      | { readonly step: "remove"; readonly arena: number; readonly row: Value<S> }
      | EffectStep<S>
      | SearchLoop<S>
      | CountedLoop<S>
      | EntityLoop<S>
      | EndlessLoop<S>
    ));

/** What a run must be given. */
export interface Needs {
  readonly columns: ColumnUse[];
  /** Where each number that the source reads lies: in the draft of the run's values, or after those among the records' scalars. */
  readonly parameters: number[];
  readonly records: RecordNeeds;
  readonly searches: Search[];
  readonly effects: Effect[];
  /** The arenas, among the signature's, from which the run may remove. */
  readonly removals: number[];
  /** The entity's own fields that the first search's centre follows. Lanes that are sorted by them search together. */
  readonly centre: (Axis | undefined)[];
}

export interface Program extends Needs {
  readonly steps: readonly Step[];
}

/** Whether a jump among the steps leaves the loop whose body they are. `inside` are the targets that do not. */
export function leavesLoop(steps: readonly Step<Stage>[], inside: readonly (Exit | Label)[] = ["continue"]): boolean {
  return steps.some((step) => {
    if (step.step === "exit") return !inside.includes(step.exit);
    if (step.step === "leave") return !inside.includes(step.label);
    if (step.step === "when") return leavesLoop(step.body, inside);
    return "body" in step && leavesLoop(step.body, [...inside, step.step === "block" ? step.label : "break"]);
  });
}
