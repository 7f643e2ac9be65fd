// Writes to what is not the kernel's own. ../effects.ts tells from the value how each combines with the others.
import { Mistake } from "../../mistake.js";
import { scalarOf, type Term } from "../builder.js";
import type { Value } from "../checked.js";
import { type Identities, withoutCopies } from "../identities.js";
import { type Assignment, checkIsNoContest } from "../lost-writes.js";
import { FUNCTIONS, SELECT } from "../operations.js";
import type { Place } from "../places.js";
import { operandsIf } from "./numbers.js";
import type { Surroundings } from "./surroundings.js";
import { type JsObject, type JsValue, type Key, UNDEFINED } from "./values.js";

/** How many `? :` deep a value is searched for `Math.max` and `Math.min`. */
const DEPTH = 6;

/** `width` is 0 for a scalar. */
export function storedTerm(
  { convert }: Surroundings,
  value: JsValue,
  family: Place["family"],
  width: number,
  subject: string,
): Term {
  if (width === 0 || family === "bool") return convert.toStored(value, family, subject);
  return convert.toVector(value, width, family, subject);
}

/** The value without the choices that are settled here. `other.hp` is one, if `other` might have been undefined. */
function settled({ flow }: Surroundings, value: Value): Value {
  for (let rest = withoutCopies(value); ; ) {
    const [test, yes, no] = operandsIf(rest, SELECT) ?? [];
    const outcome = test && flow.state.outcomeOf(test);
    if (outcome === undefined) return rest;
    rest = withoutCopies(outcome ? yes : no);
  }
}

function mayBeExtreme(value: Value, depth: number): boolean {
  const plain = withoutCopies(value);
  if (operandsIf(plain, FUNCTIONS.max) || operandsIf(plain, FUNCTIONS.min)) return true;
  const sides = depth > 0 ? operandsIf(plain, SELECT)?.slice(1) : undefined;
  return sides?.some((side) => mayBeExtreme(side, depth - 1)) ?? false;
}

/** Refuses `p ||= x` and `p &&= x`, however they are spelt. Each entity would find the same old `p`, so the last `x` would win. */
function checkIsNoVote({ builder, flow }: Surroundings, { text, family, spots }: Place, term: Term): void {
  if (family !== "bool" || term.isUniform || flow.state.outcomeOf(term.parts[0]) !== undefined) return;
  const test = flow.state.tests.at(-1);
  if (!test || !spots.some((spot) => spot.isReadBy(withoutCopies(test), builder.identities.likely))) return;
  const cause = `This tests ${text} as it stood when the run began, so the last row's value would win`;
  throw new Mistake(builder.at, `${cause}. Write if (x) ${text} = true, or if (!x) ${text} = false`);
}

/** A minifier makes one assignment of `if (c) p = Math.max(p, a); else p = Math.max(p, b)`. This takes it apart again. */
function assign(around: Surroundings, place: Place, term: Term): JsValue {
  const plain = withoutCopies(term.parts[0]);
  const isNumber = place.family === "number" && !term.isVector;
  const choice = isNumber && mayBeExtreme(plain, DEPTH) ? operandsIf(plain, SELECT) : undefined;
  if (!choice) {
    around.effects.write(place, "", term);
    return UNDEFINED;
  }
  const [test, yes, no] = choice.map(scalarOf);
  const side = (value: Term) => (): JsValue => assign(around, place, around.numbers.double(value));
  return around.flow.branch(test, side(yes), side(no));
}

/** The operator is "" for `=`, and "+" for `+=`. */
export function writePlace(around: Surroundings, place: Place, operator: string, value: JsValue): void {
  const { effects, convert } = around;
  effects.checkOperator(place, operator);
  if (operator !== "") {
    if (place.isVector) {
      const advice = `Write each component, as in ${place.text}.x ${operator}= dx`;
      throw new Mistake(around.builder.at, `${place.text} is an object, so it takes no ${operator}=. ${advice}`);
    }
    effects.write(place, operator, convert.toNumber(value));
    return;
  }
  const term = storedTerm(around, value, place.family, place.isVector ? place.spots.length : 0, place.text);
  const spots = place.spots.map((spot) => ({
    ...spot,
    isReadBy: (read: Value, identities: Identities) => spot.isReadBy(settled(around, read), identities),
  }));
  const { at, calls, identities } = around.builder;
  for (const [i, spot] of spots.entries()) {
    const assignment: Assignment = { place, spot, at, calls, sourceKind: "function", isUniform: term.isUniform };
    checkIsNoContest(term.parts[term.isVector ? i : 0], assignment, around.flow.state.tests, identities);
  }
  checkIsNoVote(around, { ...place, spots }, term);
  assign(around, { ...place, spots }, term);
}

/** The writes of an object whose properties are places. */
export function writesTo(around: Surroundings, placeOf: (key: Key) => Place): Pick<JsObject, "set" | "combine"> {
  return {
    set: (key, value) => writePlace(around, placeOf(key), "", value),
    combine: (key, operator, value) => writePlace(around, placeOf(key), operator, value),
  };
}
