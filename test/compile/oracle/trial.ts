// Runs one random program through the compiler and through the evaluator, and compares every byte of every column.
import { compile } from "slot-arena/compile";
import { Bindings, boundIn } from "./bindings.js";
import { Dice } from "./dice.js";
import { evaluate, inferLocals } from "./evaluate.js";
import { Generator, generate } from "./generate.js";
import { LookupGenerator } from "./generate-lookups.js";
import { print } from "./print.js";
import { ROWS_PAST_SIZE, Scene } from "./scene.js";
import { shrink } from "./shrink.js";
import type { Statement, Variable } from "./tree.js";

const RUNS = 3;

const show = (x) => (Object.is(x, -0) ? "-0" : Array.isArray(x) ? `[${x.map(show).join(", ")}]` : String(x));
const bytesOf = (column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength);

function copyColumns(arena) {
  const rows = Math.min(arena.size + ROWS_PAST_SIZE, arena.capacity);
  const copy = (column) => column.slice(0, (column.length / arena.capacity) * rows);
  return Object.fromEntries(Object.entries(arena.columns).map(([name, column]) => [name, copy(column)]));
}

/** The first cell whose bytes differ, unless it was written and both hold a NaN. */
function firstDifference(actual, expected, written = new Set()) {
  for (const name of Object.keys(expected)) {
    const [ours, theirs] = [bytesOf(actual[name]), bytesOf(expected[name])];
    for (let byte = 0; byte < theirs.length; byte++) {
      if (ours[byte] === theirs[byte]) continue;
      const cell = Math.floor(byte / expected[name].BYTES_PER_ELEMENT);
      const bothNaN = Number.isNaN(actual[name][cell]) && Number.isNaN(expected[name][cell]);
      if (!bothNaN || !written.has(`${name} ${cell}`)) return { name, cell };
    }
  }
}

function someRange(dice: Dice, size: number) {
  const [from, to] = [dice.below(size + 1), dice.below(size + 1)].sort((a, b) => a - b);
  return dice.pick([undefined, undefined, { from }, { to }, { from, to }, { from, to }]);
}

/** Runs the kernel once, and describes its first departure from the evaluator, if there is one. */
function compareRun(dice: Dice, scene: Scene, body: Statement[], kernel, bindings: Bindings): string | undefined {
  const { own: arena, other } = bindings;
  const values = scene.values(dice, arena, other);
  const { frozen, tables } = bindings.freeze();
  const range = someRange(dice, arena.size);
  const handles = [...arena];
  const keys = () => handles.map((handle) => scene.key && arena.get(handle).id);
  const keysBefore = keys();
  const [before, expected, otherBefore] = [arena, arena, other].map(copyColumns);
  const cellsOf = (columns, field: Variable, row: number): number[] => {
    const width = field.width || 1;
    return field === scene.key ? [keysBefore[row]] : [...columns[field.name].subarray(row * width, (row + 1) * width)];
  };

  const types = inferLocals(body);
  const written = new Set();
  for (let row = range?.from ?? 0; row < (range?.to ?? arena.size); row++) {
    evaluate(body, types, {
      handle: handles[row],
      row,
      load(from) {
        if (from.role === "table") return tables.get(from);
        return from.role === "field" ? cellsOf(expected, from, row) : [values[from.name]].flat().map(Number);
      },
      frozen: (of) => frozen.get(of),
      store({ name, width }, index, value) {
        const cell = row * (width || 1) + index;
        expected[name][cell] = value;
        written.add(`${name} ${cell}`);
      },
    });
  }
  kernel(values, range);

  if (firstDifference(other.columns, otherBefore)) return "Changed another arena";
  if (bindings.changedTable(tables)) return "Changed a table";
  if (`${[...arena]} ${keys()}` !== `${handles} ${keysBefore}`) return "Changed a handle or a key";
  const difference = firstDifference(arena.columns, expected, written);
  if (!difference) return;
  const { name, cell } = difference;
  const width = scene.fields.find((field) => field.name === name).width || 1;
  const row = Math.floor(cell / width);
  const source = print(body);
  const inputs = scene.variables
    .filter((variable) => variable.name === name || source.includes(variable.name))
    .map((variable) => {
      const value = variable.role === "field" ? cellsOf(before, variable, row) : values[variable.name];
      return `  ${variable.name}: ${variable.element}${variable.width ? ` × ${variable.width}` : ""} = ${show(value)}`;
    });
  return [
    `Differs: ${name}[${cell % width}] is ${show(arena.columns[name][cell])}, not ${show(expected[name][cell])},`,
    `in row ${row} of ${arena.size}, with the range ${JSON.stringify(range)}, from`,
    ...inputs,
    ...bindings.describe(source),
  ].join("\n");
}

/** Runs one kernel several times, while the arenas grow, shrink and move. */
function compare(seed: number, { scene, otherScene, bound, body }: Program, source: string): string | undefined {
  const dice = new Dice(~seed);
  const bindings = new Bindings(dice, scene, otherScene, bound);
  try {
    const kernel = compile(bindings.own, { ...scene.declarations, ...bindings.parameters }, source);
    for (let run = 0; run < RUNS; run++) {
      bindings.scramble();
      const fault = compareRun(dice, scene, body, kernel, bindings);
      if (fault) return fault;
      bindings.change();
    }
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

type Program = ReturnType<typeof programOf>;

/** The scenes, the program and the source that belong to a seed. `looksUp` adds look-ups, functions and loops. */
export function programOf(seed: number, looksUp = false) {
  const dice = new Dice(seed);
  const [scene, otherScene] = [new Scene(dice, looksUp), new Scene(dice, looksUp)];
  const bound = looksUp || dice.chance(0.5) ? boundIn(dice, scene, otherScene, looksUp) : [];
  const { variables } = scene;
  const body = generate(looksUp ? new LookupGenerator(dice, variables, bound) : new Generator(dice, variables));
  return { scene, otherScene, bound, body, source: print(body, dice) };
}

/** What a fault's report begins with, less its numbers and names. */
const kindOf = (fault = "") => (fault.startsWith("Differs") ? "Differs" : fault.split("\n")[0].replace(/\d+/g, ""));

/** A report, with the program made small, if the compiler and the evaluator disagree on this seed. */
export function disagreement(seed: number, looksUp = false): string | undefined {
  const program = programOf(seed, looksUp);
  const { body, source } = program;
  const fault = compare(seed, program, source);
  if (!fault) return;
  const plainFault = () => compare(seed, program, print(body));
  const failsAlike = () => kindOf(plainFault()) === kindOf(fault);
  // The fault may lie in the spelling, which shrinking does not keep.
  if (!failsAlike()) return `Seed ${seed}\n${source}\n${fault}`;
  shrink(body, failsAlike);
  return `Seed ${seed}\n${print(body)}${plainFault()}`;
}
