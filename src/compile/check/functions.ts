// The functions of the language. Those of vectors are spelt out in operations on scalars.
import { Mistake } from "../mistake.js";
import { type Builder, constantsOf, describe, type Term } from "./builder.js";
import { isRounded, NUMBER, numberType } from "./numbers.js";
import {
  BINARY,
  COMPARISONS,
  CORRECT_DIFFERENCE,
  CORRECT_SUM,
  FUNCTIONS,
  LONG_PRODUCT,
  NATURAL_POWER,
  type Operation,
  POWER,
  RANDOM,
  TO_SINGLE,
} from "./operations.js";

interface Definition {
  /** How it is called, for messages. */
  readonly usage: string;
  readonly least: number;
  readonly most: number;
  readonly build: (builder: Builder, ...args: Term[]) => Term;
}

const MAX_WIDTH = 64;

function define(usage: string, least: number, most: number, build: Definition["build"]): Definition {
  return { usage, least, most, build };
}

function checkVectors(builder: Builder, name: string, terms: readonly Term[]): void {
  const scalar = terms.find(({ isVector }) => !isVector);
  if (scalar) throw new Mistake(builder.at, `${name} takes vectors, not ${describe(scalar)}. Make one with vec(x, y)`);
}

export function dot(builder: Builder, a: Term, b: Term): Term {
  const products = builder.apply(LONG_PRODUCT, a, b);
  return products.parts
    .map((_, i) => builder.element(products, i))
    .reduce((sum, x) => builder.apply(BINARY["+"], sum, x));
}

/** `dot`, which for whole vectors is exact also where large products cancel. */
function exactDot(builder: Builder, a: Term, b: Term): Term {
  const sum = dot(builder, a, b);
  const factors = a.parts.flatMap((_, i) => [builder.element(a, i), builder.element(b, i)]);
  return corrected(builder, CORRECT_SUM, sum, factors);
}

function corrected(builder: Builder, correction: Operation, sum: Term, factors: readonly Term[]): Term {
  if (constantsOf(sum) || isRounded(sum.type)) return sum;
  return builder.apply(correction, sum, ...factors);
}

function length(builder: Builder, v: Term): Term {
  return builder.apply(FUNCTIONS.sqrt, dot(builder, v, v));
}

/** A function of vectors whose result is no int, so its steps must not wrap. */
function ofRealVectors(name: string, arity: number, build: Definition["build"]): Definition {
  return define(`${name}(${arity === 1 ? "v" : "a, b"})`, arity, arity, (builder, ...args) => {
    checkVectors(builder, name, args);
    return build(builder, ...builder.unified(args, numberType(NUMBER, true)));
  });
}

function ofMany(name: "min" | "max"): Definition {
  return define(`${name}(a, b, …)`, 1, Infinity, (builder, ...args) =>
    builder.unified(args).reduce((a, b) => builder.apply(FUNCTIONS[name], a, b)),
  );
}

function isTwo(term: Term): boolean {
  return !term.isVector && constantsOf(term)?.[0] === 2;
}

export function power(builder: Builder, base: Term, exponent: Term): Term {
  if (isTwo(exponent)) return builder.apply(LONG_PRODUCT, base, base);
  const isNatural = constantsOf(exponent)?.every((value) => value >= 0);
  return builder.apply(isNatural ? NATURAL_POWER : POWER, base, exponent);
}

function clamp(builder: Builder, x: Term, low: Term, high: Term): Term {
  return builder.apply(FUNCTIONS.min, builder.apply(FUNCTIONS.max, x, low), high);
}

function smoothstep(builder: Builder, ...args: Term[]): Term {
  const [low, high, x] = builder.unified(args, numberType(NUMBER, true));
  const minus = (a: Term, b: Term): Term => builder.apply(BINARY["-"], a, b);
  const times = (a: Term, b: Term): Term => builder.apply(BINARY["*"], a, b);
  const share = builder.apply(BINARY["/"], minus(x, low), minus(high, low));
  const t = clamp(builder, share, builder.number(0), builder.number(1));
  return times(times(t, t), minus(builder.number(3), times(builder.number(2), t)));
}

/** How messages show the calls for which `name(x)` would be wrong or would not help. */
const USAGES: Readonly<Record<string, string>> = {
  atan: "atan(x) or atan2(y, x)",
  atan2: "atan2(y, x)",
  imul: "imul(a, b)",
};

const ELEMENTWISE = Object.entries(FUNCTIONS).map(([name, operation]): [string, Definition] => {
  const { arity } = operation;
  const usage = USAGES[name] ?? `${name}(x)`;
  return [name, define(usage, arity, arity, (builder, ...args) => builder.apply(operation, ...args))];
});

const DEFINITIONS: Readonly<Record<string, Definition>> = {
  ...Object.fromEntries(ELEMENTWISE),
  min: ofMany("min"),
  max: ofMany("max"),
  hypot: define("hypot(a, b, …), or length(v) for a vector", 2, MAX_WIDTH, (builder, ...args) =>
    builder.apply(FUNCTIONS.hypot, ...args),
  ),
  pow: define("pow(x, y)", 2, 2, (builder, x, y) =>
    power(builder, isTwo(y) && !constantsOf(x) ? builder.apply(TO_SINGLE, x) : x, y),
  ),
  clamp: define("clamp(x, low, high)", 3, 3, (builder, ...args) => {
    const [x, low, high] = builder.unified(args);
    return clamp(builder, x, low, high);
  }),
  smoothstep: define("smoothstep(low, high, x)", 3, 3, smoothstep),
  mix: define("mix(a, b, t)", 3, 3, (builder, ...args) => {
    const [a, b, t] = builder.unified(args, numberType(NUMBER, false));
    return builder.apply(BINARY["+"], a, builder.apply(BINARY["*"], builder.apply(BINARY["-"], b, a), t));
  }),
  vec: define("vec(a, b, …)", 1, Infinity, (builder, ...args) => {
    const width = args.reduce((sum, { parts }) => sum + parts.length, 0);
    if (width > MAX_WIDTH) throw new Mistake(builder.at, `A vector has at most ${MAX_WIDTH} elements, not ${width}`);
    return builder.vector(args);
  }),
  dot: define("dot(a, b)", 2, 2, (builder, a, b) => {
    checkVectors(builder, "dot", [a, b]);
    return exactDot(builder, a, b);
  }),
  length: ofRealVectors("length", 1, length),
  distance: ofRealVectors("distance", 2, (builder, a, b) => length(builder, builder.apply(BINARY["-"], a, b))),
  normalize: ofRealVectors("normalize", 1, (builder, v) => {
    const size = length(builder, v);
    const isZero = builder.apply(COMPARISONS["=="], size, builder.number(0));
    // Dividing by 1 changes nothing, and spares choosing for each element.
    return builder.apply(BINARY["/"], v, builder.select(isZero, builder.number(1), size));
  }),
  cross: define("cross(a, b)", 2, 2, (builder, a, b) => {
    checkVectors(builder, "cross", [a, b]);
    if (builder.width([a, b]) !== 3) {
      throw new Mistake(builder.at, "cross takes vectors of 3. In a plane, write a.x * b.y - a.y * b.x");
    }
    const [u, v] = builder.unified([a, b]);
    const element = (i: number): Term => {
      const factors = [i, i + 1, i + 1, i].map((index, at) => builder.element(at % 2 ? v : u, index % 3));
      const [left, right] = [0, 2].map((at) => builder.apply(LONG_PRODUCT, factors[at], factors[at + 1]));
      return corrected(builder, CORRECT_DIFFERENCE, builder.apply(BINARY["-"], left, right), factors);
    };
    return builder.vector([1, 2, 3].map(element));
  }),
  random: define(
    "random(n) or random(n, stream), with integers such as the frame's number",
    1,
    2,
    (builder, ...args) => {
      for (const arg of args) builder.requireWhole(arg, "random takes integers");
      return builder.apply(RANDOM, builder.self(), args[0], args[1] ?? builder.number(0));
    },
  ),
};

export const FUNCTION_NAMES: readonly string[] = Object.keys(DEFINITIONS);

/** `name` is one of FUNCTION_NAMES. */
export function call(builder: Builder, name: string, args: readonly Term[]): Term {
  const { usage, least, most, build } = DEFINITIONS[name];
  if (args.length < least || args.length > most) {
    throw new Mistake(builder.at, `${name} cannot take ${args.length} arguments. Write ${usage}`);
  }
  builder.checkNumbers(name, args);
  return build(builder, ...args);
}

/** What to write for a function of JavaScript or GLSL that kernels lack. */
export function substituteFor(name: string): string | undefined {
  if (/^([iubd]?vec|float)[234]$/.test(name)) return "vec(a, b, …), which takes its width from its arguments";
  const substitutes: Record<string, string> = {
    float: "f32(x)",
    fround: "f32(x)",
    int: "trunc(x)",
    lerp: "mix(a, b, t)",
    fract: "x - floor(x)",
    mod: "a - floor(a / b) * b",
    lengthSq: "dot(v, v)",
    log10: "log(x) * Math.LOG10E",
    saturate: "clamp(x, 0, 1)",
    step: "x < edge ? 0 : 1",
    inversesqrt: "1 / sqrt(x)",
    isNaN: "x != x",
  };
  return Object.hasOwn(substitutes, name) ? substitutes[name] : undefined;
}
