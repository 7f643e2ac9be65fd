// Finds `other.hp = other.hp - 1`, however many locals the value goes through. Every entity would read the same old
// value, so of ten hits one would count.

import { Mistake } from "../mistake.js";
import type { SourceKind } from "../signature.js";
import type { Step, Value, Variable } from "./checked.js";
import type { Identities } from "./identities.js";
import { SELECT } from "./operations.js";
import type { Place, Spot } from "./places.js";

/** A write to a place with `=`, and where it stands in the source. */
export interface Assignment {
  readonly place: Place;
  readonly spot: Spot;
  readonly at: number;
  readonly calls: readonly number[];
  readonly sourceKind: SourceKind;
}

/** How each kind of source spells what the advice names. */
export const WORDINGS = {
  text: { max: "max", self: "this" },
  function: { max: "Math.max", self: "entity" },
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

/** `assignments` are by their steps. A value that only a later round of a loop would see is not followed. */
export function checkNoneIsLost(
  program: readonly Step[],
  assignments: ReadonlyMap<Step, Assignment>,
  identities: Identities,
): void {
  const reads = new Map<Value, Origin>();

  function check(value: Value, assignment: Assignment): void {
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
    for (const step of steps) {
      const assignment = assignments.get(step);
      if (assignment && step.step === "effect") check(step.value, assignment);
      else if (step.step === "read") reads.set(step, originOf(step.variable, written));
      else if (step.step === "declare" || step.step === "write") here.set(step.variable, step.value);
      else if ("body" in step) {
        for (const [variable, origin] of walk(step.body, written)) {
          here.set(variable, [origin, originOf(variable, written)]);
        }
      }
    }
    return here;
  }

  walk(program, []);
}
