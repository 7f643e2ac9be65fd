// The operators that work out all their operands.
import type { Term } from "../builder.js";
import { COMPARISONS, UNARY } from "../operations.js";
import { power } from "./math.js";
import { BOOL, I32 } from "./numbers.js";
import type { Tools } from "./tools.js";
import { describeValue, isNothing, type JsValue, type Single, scalar, UNDEFINED } from "./values.js";

function typeOf(value: Single): string {
  if (value.kind === "unusable") throw value.mistake;
  if (value.kind === "object") return value.call ? "function" : "object";
  if (value.kind === "missing") return "number";
  return value.kind === "null" || value.kind === "literal" ? "object" : value.kind;
}

export function unary({ numbers, convert, flow }: Tools, operator: string, value: JsValue): JsValue {
  if (operator === "void") return UNDEFINED;
  if (operator === "typeof") return flow.split(value, (single) => ({ kind: "string", text: typeOf(single) }));
  if (operator === "!") return scalar(numbers.not(convert.truth(value)));
  const term = convert.numeric(value);
  if (operator === "+") return scalar(term);
  return scalar(operator === "~" ? numbers.apply(UNARY["~"], [term], I32) : numbers.apply(UNARY["-"], [term]));
}

function areSameObject({ numbers, convert }: Tools, a: Single, b: Single): Term {
  if (a.kind === "object" && b.kind === "object") {
    if (a.arena !== undefined && b.arena !== undefined && a.arena !== b.arena) return numbers.bool(false);
    if (a.handle && b.handle) return numbers.compare(a.handle(), "==", b.handle());
    const [first, second] = [a.pack(), b.pack()];
    if (first.shape === second.shape && first.parts.length === 0) return numbers.bool(true);
    if (a.call && b.call) return numbers.bool(false);
  }
  const advice = "Of objects, only entities compare. Compare their numbers, as in a.x === b.x";
  throw convert.mistake(`This compares ${describeValue(a)} with ${describeValue(b)}. ${advice}`);
}

function areEqual(tools: Tools, a: Single, b: Single, isStrict: boolean): Term {
  const { numbers, convert } = tools;
  for (const side of [a, b]) if (side.kind === "unusable") throw side.mistake;
  if (isNothing(a) && isNothing(b)) return numbers.bool(!isStrict || (a.kind === "null") === (b.kind === "null"));
  if (a.kind === "boolean" && b.kind === "boolean") return numbers.apply(COMPARISONS["=="], [a.term, b.term], BOOL);
  if ([a, b].every((side) => "term" in side || side.kind === "missing")) {
    if (isStrict && "term" in a && "term" in b && a.kind !== b.kind) return numbers.bool(false);
    return numbers.compare(convert.numeric(a), "==", convert.numeric(b));
  }
  if (isNothing(a) || isNothing(b)) return numbers.bool(false);
  if (a.kind === "string" && b.kind === "string") return numbers.bool(a.text === b.text);
  const objects = [a, b].filter(({ kind }) => kind === "object" || kind === "literal");
  if (objects.length === 2) return areSameObject(tools, a, b);
  if (isStrict) return numbers.bool(false);
  const advice = "Write ===, and for an entity's handle pass handleOf among the parameters";
  throw convert.mistake(`This compares ${describeValue(a)} with ${describeValue(b)}. ${advice}`);
}

/** A minifier writes `typeof x > "u"` for a test for undefined. */
function compareInOrder({ numbers, convert }: Tools, a: Single, operator: string, b: Single): Term {
  if (a.kind !== "string" || b.kind !== "string") {
    return numbers.compare(convert.numeric(a), operator, convert.numeric(b));
  }
  return numbers.compare(Number(a.text > b.text), operator, Number(a.text < b.text));
}

/** Any operator but `&&`, `||` and `??`. */
export function binary(tools: Tools, left: JsValue, operator: string, right: JsValue): JsValue {
  const { numbers, convert, flow } = tools;
  const eachPair = (compare: (a: Single, b: Single) => Term): Term =>
    convert.termOf(flow.split(left, (a) => flow.split(right, (b) => scalar(compare(a, b)))));
  if (/^[=!]==?$/.test(operator)) {
    const equal = eachPair((a, b) => areEqual(tools, a, b, operator.length === 3));
    return scalar(operator[0] === "!" ? numbers.not(equal) : equal);
  }
  if (operator in COMPARISONS) return scalar(eachPair((a, b) => compareInOrder(tools, a, operator, b)));
  const [a, b] = [convert.numeric(left), convert.numeric(right)];
  return scalar(operator === "**" ? power(tools, a, b) : numbers.binary(a, operator, b));
}
