// A random schema and parameters, and arenas of that schema full of random values.
import { Arena, object, optional, vector } from "slot-arena";
import { type Dice, times } from "./dice.js";
import { POSITION } from "./frozen.js";
import type { Variable } from "./tree.js";
import { INTEGER_RANGES, numberOf } from "./values.js";

const INTEGERS = Object.keys(INTEGER_RANGES);
const NUMERIC = [...INTEGERS, "f32", "f32", "f32", "f64", "f64"];
const ODD_NAMES = ["length", "min", "random", "if", "two words", "größe", "constructor", "$_"];
const RAW_HANDLES = [NaN, -0, -1, 0.5, 5e-324, Infinity, 2 ** 32];

/** An arena larger than this has a memory to itself. */
const SHARED_BYTES = 16 * 2 ** 20;
/** Rows beyond these hold zeros, and are not compared. */
export const ROWS_PAST_SIZE = 64;

function declared({ element, width }: Variable) {
  return width ? vector(element, width) : element;
}

export class Scene {
  readonly fields: Variable[];
  readonly parameters: Variable[];
  readonly key: Variable | undefined;
  readonly optional: Variable | undefined;
  readonly schema;

  /** With `searchable`, it has a position for `near`, and a handle to follow. `isRich` may add handles in a vector, and an optional field. */
  constructor(
    dice: Dice,
    readonly searchable = false,
    readonly isRich = false,
  ) {
    const widths = times(2, () => (dice.chance(0.8) ? 1 + dice.below(4) : dice.pick([64, 1 + dice.below(64), 5, 8])));
    // A kernel over one type may be compiled otherwise than one over many.
    const numeric = dice.chance(0.3) ? times(1 + dice.below(2), () => dice.pick(NUMERIC)) : NUMERIC;
    const variable = (role: Variable["role"], name: string): Variable => {
      const kind = dice.chance(0.8) ? "numeric" : dice.pick(["bool", "handle"] as const);
      const element = kind === "numeric" ? dice.pick(numeric) : kind;
      const width = kind === "numeric" && dice.chance(0.35) ? dice.pick(widths) : 0;
      return { role, name, kind, element, width, writable: role === "field" };
    };
    this.fields = times(1 + dice.below(10), (i) => variable("field", `a${i}`));
    if (dice.chance(0.3)) this.fields[0].name = dice.pick(ODD_NAMES);
    if (searchable) {
      const field = { role: "field", writable: true } as const;
      this.fields.push({ ...field, name: POSITION, kind: "numeric", element: "f32", width: 2 });
      this.fields.push({ ...field, name: "link", kind: "handle", element: "handle", width: 0 });
    }
    if (isRich && dice.chance(0.4)) {
      const width = 1 + dice.below(5);
      this.fields.push({ role: "field", name: "links", kind: "handle", element: "handle", width, writable: false });
    }
    if (dice.chance(0.15)) {
      this.key = {
        ...variable("field", "id"),
        kind: "numeric",
        element: dice.pick(INTEGERS),
        width: 0,
        writable: false,
      };
      this.fields.splice(dice.below(this.fields.length), 0, this.key);
    }
    this.parameters = times(dice.below(5), (i) => variable("parameter", `p${i}`));
    const entries = this.fields.map((field) => [field.name, declared(field)]);
    if (dice.chance(0.2)) entries.splice(dice.below(entries.length), 0, ["label", "string"], ["thing", object()]);
    if (isRich && dice.chance(0.5)) {
      const within: Variable = {
        role: "field",
        name: "extra",
        kind: "bool",
        element: "bool",
        width: 0,
        writable: false,
      };
      within.members = times(dice.below(4), (i) => ({ ...variable("field", `extra.m${i}`), within }));
      const members = within.members.map((member, i) => [`m${i}`, declared(member)]);
      entries.splice(dice.below(entries.length), 0, [
        "extra",
        optional({ note: "string", ...Object.fromEntries(members) }),
      ]);
      this.optional = within;
    }
    this.schema = Object.fromEntries(entries);
  }

  /** The fields, with the optional one and its members. */
  get columns(): Variable[] {
    return this.optional ? [...this.fields, this.optional, ...this.optional.members] : this.fields;
  }

  get variables(): Variable[] {
    return [...this.fields, ...this.parameters];
  }

  get declarations() {
    return Object.fromEntries(this.parameters.map((parameter) => [parameter.name, declared(parameter)]));
  }

  /** An arena whose slots and generations are out of step with its rows. */
  arena(dice: Dice, count = dice.below(dice.pick([6, 40, 40, 80]))) {
    const arena = new Arena(this.schema, {
      capacity: 1 + dice.below(20),
      id: 1 + dice.below(1023),
      key: this.key?.name,
    });
    this.insert(dice, arena, dice.below(8));
    arena.removeMany([...arena].filter(() => dice.chance(0.5)));
    this.insert(dice, arena, count);
    if (dice.chance(0.3)) arena.shrinkToFit();
    return arena;
  }

  /** Moves the arena into a memory of its own. */
  isolate(arena): void {
    // A row is needed, to measure it.
    if (arena.capacity === 0) arena.reserve(1);
    const columns = Object.values(arena.columns);
    const rowBytes = columns.reduce((sum, column) => sum + column.byteLength, 0) / arena.capacity;
    arena.reserve(Math.ceil(SHARED_BYTES / (rowBytes + 8)) + 1);
  }

  insert(dice: Dice, arena, count: number): void {
    for (let left = count; left > 0; left--) {
      const id = this.key && numberOf(dice, this.key.element);
      if (!this.key) arena.insert();
      else if (arena.byKey(id) === undefined) arena.insert({ id });
    }
  }

  /** Fills every cell, also past the size, and now and then with what no checked write would store. */
  scramble(dice: Dice, arena, targets = [arena]): void {
    if (this.optional) for (const handle of arena) arena.set(handle, { extra: { note: `of ${handle}` } });
    for (const { name, kind, element, width } of this.columns.filter((field) => field !== this.key && !field.members)) {
      const column = arena.columns[name].subarray(0, (arena.size + ROWS_PAST_SIZE) * (width || 1));
      const cell = () => {
        if (name === POSITION) return dice.chance(0.03) ? NaN : dice.below(12) / 2 - 2.25;
        if (kind === "numeric") return numberOf(dice, element);
        if (kind === "bool") return dice.chance(0.2) ? dice.pick([2, 128, 254, 255]) : dice.below(2);
        const handle = someHandle(dice, dice.pick(targets), dice.below(4));
        return dice.chance(0.2) ? dice.pick([...RAW_HANDLES, handle + 0.5, handle + 2 ** 24, -handle]) : handle;
      };
      // A column of one value makes all lanes take the same branches.
      if (dice.chance(0.1)) column.fill(cell());
      else for (let i = 0; i < column.length; i++) column[i] = cell();
    }
    if (this.optional) for (const handle of arena) if (dice.chance(0.4)) arena.set(handle, { extra: null });
  }

  values(dice: Dice, ...arenas) {
    const value = ({ kind, element, width }: Variable) => {
      if (kind === "bool") return dice.chance(0.5);
      if (kind === "handle") return someHandle(dice, dice.pick(arenas), dice.below(4));
      return width ? times(width, () => numberOf(dice, element)) : numberOf(dice, element);
    };
    return Object.fromEntries(this.parameters.map((parameter) => [parameter.name, value(parameter)]));
  }
}

/** Null, or a handle of the arena. Those of its first rows come often, so that some are equal. */
function someHandle(dice: Dice, arena, row: number): number {
  return dice.chance(0.3) ? 0 : (arena.handleAt(dice.chance(0.5) ? row : dice.below(arena.size)) ?? 0);
}
