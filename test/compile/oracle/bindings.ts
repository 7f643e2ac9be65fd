// The arenas and tables that a random kernel is bound to.
import { Arena } from "slot-arena";
import { type Dice, times } from "./dice.js";
import type { Scene } from "./scene.js";
import type { Variable } from "./tree.js";
import { anyNumber, numberOf } from "./values.js";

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

/** A table of zeros that a program reads once. A long one leaves a kernel no room to run beside its arena. */
export const BALLAST = "ballast";

/** The arenas and tables that a program may name. "twin" is a clone of the kernel's own arena. */
export function boundIn(dice: Dice, scene: Scene, otherScene: Scene, looksUp: boolean): Variable[] {
  const isSmall = () => looksUp && dice.chance(0.6);
  const own = {
    role: "arena",
    name: "own",
    fields: scene.fields,
    optional: scene.optional,
    isOwn: true,
    isSmall: isSmall(),
  };
  const other = {
    role: "arena",
    name: "other",
    fields: otherScene.fields,
    optional: otherScene.optional,
    isSmall: isSmall(),
  };
  const twin = { ...own, name: "twin", isOwn: false };
  const table = (i) => ({ role: "table", name: `table${i}`, element: dice.pick(Object.keys(ARRAYS)), width: 0 });
  const arenas = dice.pick([[own], [other], [own, other], [own, other], [own, other, twin]]);
  return [...arenas, ...times(looksUp ? dice.below(4) : 0, table)];
}

/** Adds constants, the numbers of a record, plain arrays, and second names. */
export function withPlainValues(dice: Dice, bound: Variable[]): Variable[] {
  const number = { kind: "numeric", element: "f64", width: 0, writable: false };
  const bool = { ...number, kind: "bool", element: "bool" };
  const all = [
    { ...number, role: "constant", name: "K0", value: anyNumber(dice) },
    { ...number, role: "constant", name: "K1", value: dice.below(9) - 2 },
    { ...bool, role: "constant", name: "K2", value: dice.chance(0.5) },
    ...["stats.a", "stats.b", "stats.inner.c"].map((name) => ({ ...number, role: "record", name })),
    { ...bool, role: "record", name: "stats.inner.on" },
    { ...number, role: "table", name: "plain", isPlain: true },
    { ...number, role: "table", name: "KINDS", isPlain: true, property: "armour" },
  ];
  const first = [...bound, ...all.filter(() => dice.chance(0.5))];
  const doubled = first.filter(
    ({ role, property }) => ["arena", "table"].includes(role) && !property && dice.chance(0.15),
  );
  return [...first, ...doubled.map((same) => ({ ...same, name: `${same.name}Again`, same }))];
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
    const rows = dice.below(isSmall("own") ? 10 : hasLoops ? 24 : dice.pick([6, 40, 40, 80]));
    // So many rows fill an effect's log before the run ends.
    const isCrowded = scene.isRich && !isSmall("own") && dice.chance(0.15);
    this.own = scene.arena(dice, isCrowded ? 520 + dice.below(300) : rows);
    this.other = otherScene.arena(dice, dice.below(isSmall("other") ? 10 : dice.pick([2, 40, 40, 700])));
    for (const { role, name, element, same, value, isPlain } of bound) {
      if (same) this.parameters[name] = this.parameters[same.name];
      else if (role === "constant") this.parameters[name] = value;
      else if (role === "record") this.parameters.stats = { a: 0, b: 0, inner: { c: 0, on: false } };
      else if (isPlain) this.parameters[name] = name === "KINDS" ? [{ armour: 0 }] : [0];
      else if (role === "table") this.parameters[name] = this.table(ARRAYS[element]);
      else this.parameters[name] = name === "twin" ? this.own.clone() : this[name];
    }
    this.parameters[BALLAST] = new Uint8Array(1);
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
    for (const { name, element, isPlain, property } of this.bound.filter(({ role }) => role === "table")) {
      const table = parameters[name];
      if (isPlain) table.length = dice.below(dice.pick([3, 20]));
      for (let i = 0; i < table.length; i++) {
        table[i] = property ? { [property]: anyNumber(dice), unread: "text" } : numberOf(dice, element);
      }
    }
    const [a, b, c] = times(3, () => anyNumber(dice));
    Object.assign(parameters.stats ?? {}, { a, b, inner: { c, on: dice.chance(0.5) } });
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

  /** The same arenas, tables and records, with other places in memory, and other room beside them. */
  moved(): Bindings {
    const { dice } = this;
    const copies = new Map();
    const copy = (value) => {
      if (!copies.has(value)) copies.set(value, value instanceof Arena ? value.clone() : structuredClone(value));
      return copies.get(value);
    };
    const parameters = Object.fromEntries(Object.entries(this.parameters).map(([name, value]) => [name, copy(value)]));
    const [own, other] = [copy(this.own), copy(this.other)];
    for (const [scene, arena] of [
      [this.scene, own],
      [this.otherScene, other],
    ]) {
      if (dice.chance(0.5)) scene.isolate(arena);
      else arena.shrinkToFit();
    }
    if (dice.chance(0.6)) parameters[BALLAST] = new Uint8Array(70_000);
    return Object.assign(Object.create(Bindings.prototype), this, { own, other, parameters });
  }

  /** What a table holds, or the one number of a record. */
  numbersOf({ role, name, property }: Variable): number[] {
    if (role === "record") return [Number(name.split(".").reduce((record, key) => record[key], this.parameters))];
    return Array.from(this.parameters[name], (item) => (property ? item[property] : item));
  }

  /** A line for each arena and table that the source names. */
  describe(source: string): string[] {
    return this.bound
      .filter(({ name }) => source.includes(name))
      .map((variable) => {
        const { name, role, element, fields } = variable;
        const bound = this.parameters[name];
        if (role === "constant") return `  ${name} = ${bound}`;
        if (role !== "arena") {
          const numbers = this.numbersOf(variable);
          return `  ${name}: ${numbers.length} × ${element} = ${numbers.slice(0, 10).join(", ")}`;
        }
        const read = [...fields, ...(variable.optional?.members ?? [])].filter((field) =>
          source.includes(field.name.split(".").at(-1)),
        );
        const types = read.map((field) => `${field.name}: ${field.element}${field.width ? ` × ${field.width}` : ""}`);
        return `  ${name}: ${bound.size} rows of ${bound.capacity}, with ${types.join(", ")}`;
      });
  }
}
