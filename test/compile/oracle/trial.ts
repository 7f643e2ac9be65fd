// Runs one random program through the compiler and through the evaluator, and compares every cell of all that is bound.
import { compile } from "slot-arena/compile";
import { BALLAST, Bindings, boundIn, withPlainValues } from "./bindings.js";
import { Dice, times } from "./dice.js";
import { evaluate, inferLocals } from "./evaluate.js";
import { Generator, generate } from "./generate.js";
import { EffectGenerator } from "./generate-effects.js";
import { LookupGenerator } from "./generate-lookups.js";
import { Prediction } from "./prediction.js";
import { print } from "./print.js";
import { Scene } from "./scene.js";
import { shrink } from "./shrink.js";
import { cellsOf, firstDifference, stateOf } from "./state.js";
import type { Statement } from "./tree.js";

/** How much of the language a program uses. Each level has all of the one before. */
export const [PLAIN, LOOKUPS, EFFECTS] = [0, 1, 2];
export const REFUSED = "Refused";
const RUNS = 3;

const show = (x) => (Object.is(x, -0) ? "-0" : Array.isArray(x) ? `[${x.map(show).join(", ")}]` : String(x));

function someRange(dice: Dice, size: number) {
  const [from, to] = [dice.below(size + 1), dice.below(size + 1)].sort((a, b) => a - b);
  return dice.pick([undefined, undefined, { from }, { to }, { from, to }, { from, to }]);
}

/** What the evaluator says that a run leaves. */
function predict(body: Statement[], bindings: Bindings, values, range): Prediction {
  const prediction = new Prediction(bindings);
  const types = inferLocals(body);
  for (let row = range?.from ?? 0; row < (range?.to ?? bindings.own.size); row++) {
    evaluate(body, types, prediction.turn(row, values));
  }
  prediction.finish();
  return prediction;
}

function compileFor(bindings: Bindings, source: string) {
  return compile(bindings.own, { ...bindings.scene.declarations, ...bindings.parameters }, source);
}

/** Runs the kernel once, and describes its first departure from the evaluator or from a run elsewhere, if there is one. */
function compareRun(dice: Dice, program: Program, source: string, kernel, bindings: Bindings): string | undefined {
  const { scene, body, level } = program;
  const values = scene.values(dice, bindings.own, bindings.other);
  const range = someRange(dice, bindings.own.size);
  const prediction = predict(body, bindings, values, range);
  const moved = level === EFFECTS && dice.chance(0.5) && bindings.moved();
  kernel(values, range);
  const state = stateOf(bindings);
  let difference = firstDifference(state, prediction.state, prediction.bounds);
  if (moved && !difference) {
    compileFor(moved, source)(values, range);
    difference = firstDifference(stateOf(moved, 0), stateOf(bindings, 0));
    if (difference) difference.name += " in another place";
  }
  if (!difference) return;

  const { name, cell, actual, expected } = difference;
  const plain = print(body);
  const width = scene.columns.find((field) => `own.${field.name}` === name)?.width || 1;
  const row = name.startsWith("own.") ? Math.floor(cell / width) : (range?.from ?? 0);
  const inputs = [...scene.columns, ...scene.parameters]
    .filter((variable) => plain.includes(variable.name))
    .map((variable) => {
      const value = variable.role === "field" ? cellsOf(prediction.before, variable, row) : values[variable.name];
      return `  ${variable.name}: ${variable.element}${variable.width ? ` × ${variable.width}` : ""} = ${show(value)}`;
    });
  return [
    `Differs: cell ${cell} of ${name} is ${show(actual)}, not ${show(expected)},`,
    `with the range ${JSON.stringify(range)}. Row ${row} of ${prediction.before["own handles"].length} began with`,
    ...inputs,
    ...bindings.describe(plain),
  ].join("\n");
}

/** Runs one kernel several times, while the arenas grow, shrink and move. */
function compare(seed: number, program: Program, text: string): string | undefined {
  const { scene, otherScene, bound, level } = program;
  const source = level === EFFECTS ? `if (${BALLAST}[0]) return;\n${text}` : text;
  const dice = new Dice(~seed);
  const bindings = new Bindings(dice, scene, otherScene, bound);
  try {
    const kernel = compileFor(bindings, source);
    for (let run = 0; run < RUNS; run++) {
      bindings.scramble();
      const fault = compareRun(dice, program, source, kernel, bindings);
      if (fault) return fault;
      bindings.change();
    }
  } catch (error) {
    // The generator does not follow a place's value through locals and calls, so a few of its assignments are refused.
    // Nor does it keep a test from comparing the place with the value that is assigned.
    if (level === EFFECTS && /only one would count|the last row to pass/.test(error.message)) return REFUSED;
    return `${error.name}: ${error.message}`;
  }
}

type Program = ReturnType<typeof programOf>;

/** The scenes, the program and the source that belong to a seed. */
export function programOf(seed: number, level = PLAIN) {
  const dice = new Dice(seed);
  const looksUp = level >= LOOKUPS;
  const [scene, otherScene] = times(2, () => new Scene(dice, looksUp, level === EFFECTS));
  let bound = looksUp || dice.chance(0.5) ? boundIn(dice, scene, otherScene, looksUp) : [];
  if (level === EFFECTS) bound = withPlainValues(dice, bound);
  const variables = [...scene.variables, ...bound.filter(({ role }) => role === "constant" || role === "record")];
  const Looking = level === EFFECTS ? EffectGenerator : LookupGenerator;
  const generator = looksUp ? new Looking(dice, variables, bound) : new Generator(dice, variables);
  if (level === EFFECTS) generator.optional = scene.optional;
  const body = generate(generator);
  return { level, scene, otherScene, bound, body, source: print(body, dice) };
}

/** What a fault's report begins with, less its numbers and names. */
const kindOf = (fault = "") => (fault.startsWith("Differs") ? "Differs" : fault.split("\n")[0].replace(/\d+/g, ""));

/** A report, with the program made small, if the compiler and the evaluator disagree on this seed. It may be REFUSED. */
export function disagreement(seed: number, level = PLAIN): string | undefined {
  const program = programOf(seed, level);
  const { body, source } = program;
  const fault = compare(seed, program, source);
  if (!fault || fault === REFUSED) return fault;
  const plainFault = () => compare(seed, program, print(body));
  const failsAlike = () => kindOf(plainFault()) === kindOf(fault);
  // The fault may lie in the spelling, which shrinking does not keep.
  if (!failsAlike()) return `Seed ${seed}\n${source}\n${fault}`;
  shrink(body, failsAlike);
  return `Seed ${seed}\n${print(body)}${plainFault()}`;
}
