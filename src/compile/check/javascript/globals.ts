// The few names that a function sees beside its own, and what to say about any other.
import { Mistake } from "../../mistake.js";
import type { Signature } from "../../signature.js";
import type { Term } from "../builder.js";
import { FUNCTIONS } from "../operations.js";
import { suggestion } from "../suggestion.js";
import { MATH_FUNCTIONS } from "./math.js";
import type { Numbers } from "./numbers.js";
import type { Tools } from "./tools.js";
import { fixedObject, type JsObject, type JsValue, nameOf, scalar, UNDEFINED } from "./values.js";

const MATH_CONSTANTS = ["E", "LN10", "LN2", "LOG10E", "LOG2E", "PI", "SQRT1_2", "SQRT2"] as const;
const NUMBER_CONSTANTS = [
  ...["EPSILON", "MAX_SAFE_INTEGER", "MAX_VALUE", "MIN_SAFE_INTEGER", "MIN_VALUE"],
  ...["NaN", "NEGATIVE_INFINITY", "POSITIVE_INFINITY"],
] as const;

function isWholeUpTo(numbers: Numbers, x: Term, greatest: number): Term {
  return numbers.and(isUpTo(numbers, x, greatest), numbers.compare(numbers.apply(FUNCTIONS.floor, [x]), "==", x));
}

function isUpTo(numbers: Numbers, x: Term, greatest: number): Term {
  return numbers.compare(numbers.apply(FUNCTIONS.abs, [x]), "<=", greatest);
}

const NUMBER_TESTS: Readonly<Record<string, (numbers: Numbers, x: Term) => Term>> = {
  isNaN: (numbers, x) => numbers.compare(x, "!=", x),
  isFinite: (numbers, x) => isUpTo(numbers, x, Number.MAX_VALUE),
  isInteger: (numbers, x) => isWholeUpTo(numbers, x, Number.MAX_VALUE),
  isSafeInteger: (numbers, x) => isWholeUpTo(numbers, x, Number.MAX_SAFE_INTEGER),
};

const RANDOM = 'Import random from "slot-arena/compile", pass it among the parameters, and call random(entity, frame)';
const LOGGING = "A kernel cannot log. Write the number to a field or a record, and log that after the run";

/** For the globals that would be of no use as parameters. */
const INSTEAD: Readonly<Record<string, string>> = {
  console: LOGGING,
  isNaN: "Write Number.isNaN(x)",
  isFinite: "Write Number.isFinite(x)",
  Boolean: "Write !!x",
  Date: 'Pass the time at each run, with a parameter such as { now: "f64" }',
  performance: 'Pass the time at each run, with a parameter such as { now: "f64" }',
  Object: "Name each property, as in pos.x = other.x",
  Array: "Pass an array among the parameters, or write a short one as [a, b]",
  arguments: "Give each argument a name",
};

type Call = (args: readonly JsValue[]) => JsValue;

export function functionObject(shape: string, call: Call): JsObject {
  return fixedObject(`function ${shape}`, { description: "a function", call });
}

function namespace({ convert }: Tools, name: string, members: ReadonlyMap<string, JsValue>, call?: Call): JsObject {
  return fixedObject(name, {
    description: name,
    ...(call && { call }),
    get(key) {
      const wanted = nameOf(key) ?? "[…]";
      const member = members.get(wanted);
      if (member) return member;
      if (`${name}.${wanted}` === "Math.random") throw convert.mistake(`A kernel has no Math.random. ${RANDOM}`);
      const advice = suggestion(wanted, members.keys()) || ` It has ${[...members.keys()].join(", ")}`;
      throw convert.mistake(`A kernel has no ${name}.${wanted}.${advice}`);
    },
  });
}

export function globalsOf(tools: Tools): ReadonlyMap<string, JsValue> {
  const { numbers, convert, flow } = tools;
  const number = (value: number): JsValue => scalar(numbers.constant(value));
  const math = new Map(MATH_CONSTANTS.map((name): [string, JsValue] => [name, number(Math[name])]));
  for (const [name, [arity, build]] of Object.entries(MATH_FUNCTIONS)) {
    const call = (args: readonly JsValue[]): JsValue => {
      const terms = Array.from({ length: arity ?? args.length }, (_, i) => convert.numeric(args[i] ?? UNDEFINED));
      return scalar(build(tools, ...terms));
    };
    math.set(name, functionObject(`Math.${name}`, call));
  }
  const ofNumber = new Map(NUMBER_CONSTANTS.map((name): [string, JsValue] => [name, number(Number[name as "NaN"])]));
  for (const [name, test] of Object.entries(NUMBER_TESTS)) {
    const call = ([value = UNDEFINED]: readonly JsValue[]): JsValue =>
      flow.split(value, (single) => {
        if (single.kind === "unusable") throw single.mistake;
        return scalar(single.kind === "number" ? test(numbers, single.term) : numbers.bool(false));
      });
    ofNumber.set(name, functionObject(`Number.${name}`, call));
  }
  const toNumber = ([value = number(0)]: readonly JsValue[]): JsValue => scalar(convert.numeric(value));
  return new Map([
    ["Math", namespace(tools, "Math", math)],
    ["Number", namespace(tools, "Number", ofNumber, toNumber)],
    ["Infinity", number(Number.POSITIVE_INFINITY)],
    ["NaN", number(Number.NaN)],
    ["undefined", UNDEFINED],
  ]);
}

export function parameterNames({ parameters, arenas, tables, records, constants, functions }: Signature): string[] {
  const bound = [...arenas, ...tables, ...records, ...constants, ...functions];
  return [...new Set([...parameters.names, ...bound.map(({ name }) => name)])];
}

/** The names that bundlers give to a module, whose properties are what the source imported. */
const MODULE = /^(__vi(te)?_(ssr_)?import_\d+__|import_\w+|_\w*WEBPACK_IMPORTED_MODULE_\w+|\w+_(js_)?\d+|exports)$/;

export interface OutsideUse {
  readonly name: string;
  readonly at: number;
  /** The `b` of `a.b`, where the name is `a`. */
  readonly member: string | undefined;
  readonly isAssigned: boolean;
  /** The function among the parameters in which it stands. Undefined in the kernel's own. */
  readonly within: string | undefined;
}

export function outsideName(signature: Signature, { name, at, member, isAssigned, within }: OutsideUse): Mistake {
  if (Object.hasOwn(INSTEAD, name)) return new Mistake(at, `A kernel has no ${name}. ${INSTEAD[name]}`);
  const meant = member !== undefined && MODULE.test(name) ? member : name;
  const isPassed = parameterNames(signature).includes(meant);
  const cause = `"${meant}" is a variable from outside the function, which a kernel cannot see`;
  const imported = member === undefined ? "" : `, which is ${member} if a bundler made this of an import`;
  const renamed =
    !isPassed && meant.length <= 2 ? `. A minifier may have renamed it: use its name in your source${imported}` : "";
  if (isAssigned) {
    const example = `compile(arena, { totals }, (entity, { totals }) => { totals.${meant} += 1; })`;
    return new Mistake(at, `${cause}. For a result, pass a record, as in ${example}${renamed}`);
  }
  const example = `compile(arena, { ${meant} }, (entity, { ${meant} }) => …)`;
  const passIt = `Make it a parameter, as in ${example}`;
  if (within !== undefined) {
    const handOn = `it to ${within} as an argument, as in ${within}(…, ${meant})`;
    return new Mistake(at, `${cause}. ${isPassed ? "Pass" : `${passIt}, and pass`} ${handOn}${renamed}`);
  }
  const takeIt = `It is among the parameters, so take it from the second argument: (entity, { ${meant} }) => …`;
  const ifItChanges =
    member === undefined ? `. For a number that changes, write { ${meant}: "f64" } and pass it to each run` : "";
  return new Mistake(at, `${cause}. ${isPassed ? takeIt : passIt + ifItChanges}${renamed}`);
}
