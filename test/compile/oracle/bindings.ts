// The arenas and tables that a random kernel is bound to.
import { type Dice, times } from "./dice.js";
import { Frozen } from "./frozen.js";
import type { Scene } from "./scene.js";
import type { Variable } from "./tree.js";
import { numberOf } from "./values.js";

export const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The arenas and tables that a program may name. "twin" is a clone of the kernel's own arena. */
export function boundIn(dice: Dice, scene: Scene, otherScene: Scene, looksUp: boolean): Variable[] {
  const isSmall = () => looksUp && dice.chance(0.6);
  const own = { role: "arena", name: "own", fields: scene.fields, isOwn: true, isSmall: isSmall() };
  const other = { role: "arena", name: "other", fields: otherScene.fields, isSmall: isSmall() };
  const twin = { ...own, name: "twin", isOwn: false };
  const table = (i) => ({ role: "table", name: `table${i}`, element: dice.pick(Object.keys(ARRAYS)), width: 0 });
  const arenas = dice.pick([[own], [other], [own, other], [own, other], [own, other, twin]]);
  return [...arenas, ...times(looksUp ? dice.below(4) : 0, table)];
}

export class Bindings {
  readonly own;
  readonly other;
  readonly parameters = {};

  constructor(
    readonly dice: Dice,
    readonly scene: Scene,
    readonly otherScene: Scene,
    readonly bound: Variable[],
  ) {
    const isSmall = (name) => bound.some((variable) => variable.name === name && variable.isSmall);
    const hasLoops = bound.some((variable) => variable.isSmall);
    this.own = scene.arena(dice, dice.below(isSmall("own") ? 10 : hasLoops ? 24 : dice.pick([6, 40, 40, 80])));
    this.other = otherScene.arena(dice, dice.below(isSmall("other") ? 10 : dice.pick([2, 40, 40, 700])));
    for (const { role, name, element } of bound) {
      if (role === "table") this.parameters[name] = this.table(ARRAYS[element]);
      else this.parameters[name] = name === "twin" ? this.own.clone() : this[name];
    }
    this.isolateSome(0.15);
  }

  /** A view of the middle of a buffer, whose other bytes are not 0. */
  table(Type) {
    const { dice } = this;
    const length = dice.below(dice.pick([2, 9, 20, 600]));
    const start = dice.below(4);
    return new Type(length + 8).fill(77).subarray(start, start + length);
  }

  /** Where the arenas lie matters only to a program that looks up. */
  isolateSome(chance: number): void {
    if (!this.scene.searchable) return;
    if (this.dice.chance(chance)) this.otherScene.isolate(this.other);
    if (this.dice.chance(chance / 2)) this.scene.isolate(this.own);
  }

  scramble(): void {
    const { dice, own, other, parameters } = this;
    const targets = this.bound.some(({ name }) => name === "other") ? [own, other] : [own];
    this.scene.scramble(dice, own, targets);
    this.otherScene.scramble(dice, other, targets);
    if (parameters.twin) this.scene.scramble(dice, parameters.twin, targets);
    for (const { name, element } of this.bound.filter(({ role }) => role === "table")) {
      parameters[name].set(times(parameters[name].length, () => numberOf(dice, element)));
    }
  }

  /** What may happen to the arenas between two runs. */
  change(): void {
    const { dice, own, other } = this;
    const most = this.bound.some(({ isSmall }) => isSmall) ? 4 : 20;
    for (const [scene, arena] of [
      [this.scene, own],
      [this.otherScene, other],
    ]) {
      if (dice.chance(0.4)) scene.insert(dice, arena, dice.below(most));
      if (dice.chance(0.2)) arena.removeMany([...arena].filter(() => dice.chance(0.4)));
      if (dice.chance(0.2)) arena.shrinkToFit();
    }
    this.isolateSome(0.03);
  }

  /** Copies of all that is bound. */
  freeze() {
    const [frozen, tables] = [new Map<Variable, Frozen>(), new Map<Variable, number[]>()];
    for (const variable of this.bound) {
      const source = this.parameters[variable.name];
      if (variable.role === "table") {
        tables.set(variable, [...source]);
        continue;
      }
      const handles = [...source];
      // A key has no column.
      const copy = (name) =>
        name === "id" ? handles.map((handle) => source.get(handle).id) : source.column(name).slice();
      frozen.set(
        variable,
        new Frozen(handles, Object.fromEntries(variable.fields.map(({ name }) => [name, copy(name)]))),
      );
    }
    return { frozen, tables };
  }

  changedTable(copies: Map<Variable, number[]>): boolean {
    return [...copies].some(([{ name }, copy]) => copy.some((x, i) => !Object.is(x, this.parameters[name][i])));
  }

  /** A line for each arena and table that the source names. */
  describe(source: string): string[] {
    return this.bound
      .filter(({ name }) => source.includes(name))
      .map(({ name, role, element, fields }) => {
        const bound = this.parameters[name];
        if (role === "table") return `  ${name}: ${bound.length} × ${element} = ${bound.subarray(0, 10).join(", ")}`;
        const read = fields.filter((field) => source.includes(field.name));
        const types = read.map((field) => `${field.name}: ${field.element}${field.width ? ` × ${field.width}` : ""}`);
        return `  ${name}: ${bound.size} rows of ${bound.capacity}, with ${types.join(", ")}`;
      });
  }
}
