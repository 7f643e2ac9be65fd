// What a run must leave: the entities' own writes first, then the effects, and then the removals.
import type { Bindings } from "./bindings.js";
import type { Turn } from "./evaluate.js";
import { Frozen } from "./frozen.js";
import { arenasOf, type Bounds, cellsOf, type State, stateOf } from "./state.js";
import type { Variable } from "./tree.js";
import { INTEGER_RANGES } from "./values.js";

const nameOf = (of: Variable) => (of.same ?? of).name;
const total = (terms: number[]) => terms.reduce((sum, x) => sum + x, -0);

/** The nearest to `x` that a place of this type can hold. */
function nearest(x: number, element: string): number {
  if (!(element in INTEGER_RANGES)) return element === "f32" ? Math.fround(x) : x;
  const [low, high] = INTEGER_RANGES[element];
  return Math.min(Math.max(x, low), high) || 0;
}

/** How far the sum in another order may lie from the sum in this one. */
function slackOf(terms: number[]): number {
  const finite = terms.filter(Number.isFinite);
  const size = total(finite.map(Math.abs));
  if (terms.length <= 2) return 0;
  if (size > 2 ** 1023) return Infinity;
  // No partial sum is rounded if all are multiples of one unit, and none needs more than 53 bits of those.
  const unit = Math.max(2 ** (Math.ceil(Math.log2(size)) - 52), Number.MIN_VALUE);
  if (finite.length < terms.length || finite.every((x) => x % unit === 0)) return 0;
  return terms.length * size * Number.EPSILON;
}

export class Prediction {
  readonly before: State;
  readonly state: State;
  readonly bounds: Bounds = new Map();
  private readonly arenas;
  private readonly frozen = new Map<string, Frozen>();
  /** All that is written to each place, in the order of the rows. */
  private readonly places = new Map<string, { name; cell; element; operator; terms: number[] }>();
  /** As "arena row". */
  private readonly removed = new Set<string>();

  constructor(bindings: Bindings) {
    this.arenas = arenasOf(bindings);
    this.before = stateOf(bindings);
    this.state = Object.fromEntries(Object.entries(this.before).map(([name, cells]) => [name, cells.slice()]));
    for (const { name, scene } of this.arenas) {
      const columns = scene.columns.map((field) => [field.name, this.before[`${name}.${field.name}`]]);
      this.frozen.set(name, new Frozen(this.before[`${name} handles`], Object.fromEntries(columns)));
    }
  }

  turn(row: number, values): Turn {
    const { before, state } = this;
    const rowOf = (arena: string, handle: number) => before[`${arena} handles`].indexOf(handle);
    return {
      row,
      handle: before["own handles"][row],
      frozen: (of) => this.frozen.get(nameOf(of)),
      load(from) {
        if (from.role === "field") return cellsOf(state, from, row);
        return from.role === "parameter" ? [values[from.name]].flat().map(Number) : before[nameOf(from)];
      },
      store({ name, width }, index, value) {
        state[`own.${name}`][row * (width || 1) + index] = value;
      },
      contribute: ({ of, field, operator }, where, index, value) => {
        const name = field ? `${nameOf(of)}.${field.name}` : nameOf(of);
        const cell = field ? rowOf(nameOf(of), where) * (field.width || 1) + index : where;
        if (!(cell >= 0 && cell < state[name].length)) return;
        const key = `${name} ${cell}`;
        const { element } = field ?? of;
        if (!this.places.has(key)) this.places.set(key, { name, cell, element, operator, terms: [] });
        this.places.get(key).terms.push(operator === "-" ? -value : value);
      },
      blank(of, handle) {
        const arena = of ? nameOf(of) : "own";
        state[`${arena} notes`][rowOf(arena, handle)] = "";
      },
      remove: (of, handle) => void this.removed.add(`${nameOf(of)} ${rowOf(nameOf(of), handle)}`),
    };
  }

  finish(): void {
    for (const [key, { name, cell, element, operator, terms }] of this.places) {
      const old = this.state[name][cell];
      const isSum = operator === "+" || operator === "-";
      const result = isSum ? old + total(terms) : operator === "=" ? terms.at(-1) : Math[operator](old, ...terms);
      this.state[name][cell] = nearest(result, element);
      const slack = isSum ? slackOf(terms) : 0;
      const within = (sign) =>
        nearest(slack === Infinity ? sign * slack : old + (total(terms) + sign * slack), element);
      if (slack) this.bounds.set(key, [within(-1), within(1)]);
    }
    for (const { name, scene } of this.arenas) {
      if (scene.optional) this.blankAbsent(name, scene.optional);
      this.removeRows(name, scene.columns);
    }
  }

  private blankAbsent(arena: string, optional: Variable): void {
    for (const row of this.before[`${arena} handles`].keys()) {
      if (this.state[`${arena}.${optional.name}`][row]) continue;
      for (const { name, width } of optional.members) {
        for (let cell = row * (width || 1); cell < (row + 1) * (width || 1); cell++) {
          this.state[`${arena}.${name}`][cell] = 0;
          this.bounds.delete(`${arena}.${name} ${cell}`);
        }
      }
    }
  }

  /** From the lowest row up. The last row moves into the place of each. */
  private removeRows(arena: string, columns: Variable[]): void {
    const { state, bounds } = this;
    const rows = [...this.before[`${arena} handles`].keys()];
    const doomed = rows.filter((row) => this.removed.has(`${arena} ${row}`));
    if (doomed.length === 0) return;
    for (const row of doomed) {
      rows[rows.indexOf(row)] = rows.at(-1);
      rows.pop();
    }
    const lists = columns.map(({ name, width }) => [`${arena}.${name}`, width || 1]);
    for (const [name, width] of [...lists, [`${arena} handles`, 1], [`${arena} notes`, 1]]) {
      if (!state[name]) continue;
      const origins = rows.flatMap((row) => Array.from({ length: width }, (_, i) => row * width + i));
      state[name] = origins.map((origin) => state[name][origin]);
      const moved = origins.map((origin) => bounds.get(`${name} ${origin}`));
      for (const [cell, bound] of moved.entries()) bounds.set(`${name} ${cell}`, bound);
    }
  }
}
