// Finds `other.hp = other.hp - 1`, however many locals the value goes through. Every entity would read the same old
// value, so of ten hits one would count.

import { Mistake } from "../mistake.js";
import type { SourceKind } from "../signature.js";
import type { Step, Value, Variable } from "./checked.js";
import { type Identities, withoutCopies } from "./identities.js";
import { AND, COMPARISONS, NOT, OR, SELECT } from "./operations.js";
import type { Place, Spot } from "./places.js";

/** A write to a place with `=`, and where it stands in the source. */
export interface Assignment {
  readonly place: Place;
  readonly spot: Spot;
  readonly at: number;
  readonly calls: readonly number[];
  readonly sourceKind: SourceKind;
  /** Whether every entity writes the same value. */
  readonly isUniform: boolean;
}

/** How each kind of source spells what the advice names. */
export const WORDINGS = {
  text: { max: "max", min: "min", self: "this" },
  function: { max: "Math.max", min: "Math.min", self: "entity" },
} as const;

/** A value, or any one of several. */
type Origin = Value | readonly Origin[];

/** What was last written to each variable, in each of the blocks that enclose a step. The innermost is last. */
type Written = readonly Map<Variable, Origin>[];

function originOf(variable: Variable, written: Written): Origin {
  for (let i = written.length - 1; i >= 0; i--) {
    const origin = written[i].get(variable);
    if (origin) return origin;
  }
  return [];
}

function madeFrom(origin: Origin, reads: ReadonlyMap<Value, Origin>, sourceKind: SourceKind): readonly Origin[] {
  if (!("step" in origin)) return origin;
  if (origin.step === "compute") {
    // A minifier turns `if (p > 0) p = a; else p = b` into `p = p > 0 ? a : b`, so a function's test may read the place.
    return sourceKind === "function" && origin.operation === SELECT ? origin.args.slice(1) : origin.args;
  }
  if (origin.step === "read") return [reads.get(origin) ?? []];
  if (origin.step === "find") return [origin.handle];
  if (origin.step === "load") return [origin.row];
  return origin.step === "rowAt" || origin.step === "element" ? [origin.index] : [];
}

function lostWrite({ place: { text, family }, at, calls, sourceKind }: Assignment): Mistake {
  const wording = WORDINGS[sourceKind];
  const advice =
    family === "number"
      ? `Write ${text} += x or ${text} -= x, which all count, or ${text} = ${wording.max}(${text}, x)`
      : `Assign under a condition, as in if (…) ${text} = ${family === "bool" ? "true" : wording.self}`;
  const cause = `This value is made from ${text} as it stood when the run began, so of several writes only one would count`;
  return new Mistake(at, `${cause}. ${advice}`, calls);
}

function foundTwice({ place: { text }, at, calls, sourceKind }: Assignment): Mistake {
  const cause = `This value seems to be made from ${text}, whose index or entity is worked out twice, so of several writes only one would count`;
  const advice = `Keep that in a const, and write ${text} += x or ${text} = ${WORDINGS[sourceKind].max}(${text}, x)`;
  return new Mistake(at, `${cause}. ${advice}`, calls);
}

const ORDERINGS = ["<", "<=", ">", ">="];

/**
 * Refuses `if (x > p) p = x`. Each entity would compare with the same old `p`, so the last to pass would win, not the
 * greatest. `tests` are those on the way to the assignment.
 */
export function checkIsNoContest(
  value: Value,
  { place: { text, family }, spot, at, calls, sourceKind, isUniform }: Assignment,
  tests: readonly Value[],
  { likely }: Identities,
): void {
  if (family !== "number" || isUniform) return;
  const compares = (old: Value, rival: Value): boolean =>
    spot.isReadBy(withoutCopies(old), likely) && likely.of(rival) === likely.of(value);
  const isContest = tests.some(
    (test) =>
      test.step === "compute" &&
      ORDERINGS.some((operator) => test.operation === COMPARISONS[operator]) &&
      (compares(test.args[0], test.args[1]) || compares(test.args[1], test.args[0])),
  );
  if (!isContest) return;
  const { max, min } = WORDINGS[sourceKind];
  const cause = `This value was compared with ${text} as it stood when the run began, so the last row to pass that test would win`;
  throw new Mistake(at, `${cause}. Write ${text} = ${max}(${text}, x), or ${min}, with no test`, calls);
}

/** The test, and those that `!`, `&&` and `||` make it of. */
function testsIn(test: Value): Set<Value> {
  const tests = new Set([withoutCopies(test)]);
  for (const each of tests) {
    if (each.step !== "compute" || ![NOT, AND, OR].includes(each.operation)) continue;
    for (const arg of each.args) tests.add(withoutCopies(arg));
  }
  return tests;
}

/** `assignments` are by their steps. A value that only a later round of a loop would see is not followed. */
export function checkNoneIsLost(
  program: readonly Step[],
  assignments: ReadonlyMap<Step, Assignment>,
  identities: Identities,
): void {
  const reads = new Map<Value, Origin>();
  /** The tests on the way to a step: those around it, and those before it that lead to an exit. */
  const tests: Value[] = [];

  function check(value: Value, assignment: Assignment): void {
    // A function has been through this check as it was read, with all that was known there.
    if (assignment.sourceKind === "text") checkIsNoContest(value, assignment, tests, identities);
    const origins = new Set<Origin>([value]);
    for (const origin of origins) {
      if ("step" in origin && assignment.spot.isReadBy(origin, identities)) throw lostWrite(assignment);
      if ("step" in origin && assignment.spot.isReadBy(origin, identities.likely)) throw foundTwice(assignment);
      for (const earlier of madeFrom(origin, reads, assignment.sourceKind)) origins.add(earlier);
    }
  }

  function walk(steps: readonly Step[], outer: Written): ReadonlyMap<Variable, Origin> {
    const here = new Map<Variable, Origin>();
    const written = [...outer, here];
    const outerTests = tests.length;
    for (const step of steps) {
      const assignment = assignments.get(step);
      if (assignment && step.step === "effect") check(step.value, assignment);
      else if (step.step === "read") reads.set(step, originOf(step.variable, written));
      else if (step.step === "declare" || step.step === "write") here.set(step.variable, step.value);
      else if ("body" in step) {
        const earlierTests = tests.length;
        if (step.step === "when") for (const test of testsIn(step.test)) tests.push(test);
        for (const [variable, origin] of walk(step.body, written)) {
          here.set(variable, [origin, originOf(variable, written)]);
        }
        if (step.body.at(-1)?.step !== "exit") tests.length = earlierTests;
      }
    }
    tests.length = outerTests;
    return here;
  }

  walk(program, []);
}
