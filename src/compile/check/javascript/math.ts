// The functions of `Math`. Those whose last bits differ between engines are made from the kernel's approximations.
import type { Term } from "../builder.js";
import { FUNCTIONS, LEADING_ZEROS, type Operation, POWER } from "../operations.js";
import { F32, I32, type Numeric } from "./numbers.js";
import type { Tools } from "./tools.js";
import { constantOf, scalar } from "./values.js";

type Build = (tools: Tools, ...args: Term[]) => Term;

/** A whole exponent with no more bits than this is multiplied out. Beyond them, even 2 overflows. */
const EXPONENT_BITS = 11;
const APPROXIMATE_POWER: Operation = { ...POWER, fold: undefined };
const TO_F32: Operation = { ...FUNCTIONS.f32, fold: Math.fround };

function either({ flow, convert }: Tools, test: Term, yes: () => Term, no: () => Term): Term {
  const sides = [yes, no].map((side) => () => scalar(side()));
  return convert.termOf(flow.branch(test, sides[0], sides[1]));
}

function exact(name: keyof typeof FUNCTIONS): Build {
  return ({ numbers }, x) => numbers.apply(FUNCTIONS[name], [x]);
}

function approximate(name: keyof typeof FUNCTIONS): Build {
  return ({ numbers }, ...args) => numbers.apply(FUNCTIONS[name], args, F32);
}

const [abs, floor, round, sign, sqrt] = (["abs", "floor", "round", "sign", "sqrt"] as const).map(exact);
const [exp, log, tanh] = (["exp", "log", "tanh"] as const).map(approximate);

/** By squaring, in f64. A constant exponent gives the same bits as one that varies, since a minifier may make it one. */
function wholePower(tools: Tools, base: Term, exponent: Term): Term {
  const { numbers } = tools;
  const size = abs(tools, exponent);
  const bits = constantOf(size)?.toString(2).length ?? EXPONENT_BITS;
  let [product, square] = [numbers.constant(1), base];
  for (let bit = 0; bit < bits; bit++) {
    if (bit > 0) square = numbers.binary(square, "*", square);
    const next = constantOf(product) === 1 ? square : numbers.binary(product, "*", square);
    product = numbers.select(numbers.truth(numbers.binary(size, "&", 1 << bit)), next, product);
  }
  return numbers.select(numbers.compare(exponent, "<", 0), numbers.binary(1, "/", product), product);
}

export function power(tools: Tools, base: Term, exponent: Term): Term {
  const { numbers } = tools;
  const isSmall = numbers.compare(abs(tools, exponent), "<", 2 ** EXPONENT_BITS);
  const isWhole = numbers.and(isSmall, numbers.compare(floor(tools, exponent), "==", exponent));
  const root = (): Term =>
    numbers.select(numbers.compare(base, "==", -Infinity), Infinity, abs(tools, sqrt(tools, base)));
  const other = (): Term => numbers.apply(APPROXIMATE_POWER, [base, exponent], F32);
  const fractional = (): Term => either(tools, numbers.compare(exponent, "==", 0.5), root, other);
  return either(tools, isWhole, () => wholePower(tools, base, exponent), fractional);
}

/** Near 0 the plain formulas below would cancel, so each has another for there. */
function nearZero(tools: Tools, x: Term, near: Numeric, far: Numeric): Term {
  return tools.numbers.select(tools.numbers.compare(abs(tools, x), "<", 0.25), near, far);
}

function expm1(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const t = tanh(tools, n.binary(x, "/", 2));
  return nearZero(tools, x, n.binary(n.binary(t, "*", 2), "/", n.binary(1, "-", t)), n.binary(exp(tools, x), "-", 1));
}

/** Near 0 it is 2 atanh(s) for s = x / (2 + x), by four terms of the series. */
function log1p(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const s = n.binary(x, "/", n.binary(2, "+", x));
  const square = n.binary(s, "*", s);
  const series = [2 / 5, 2 / 3, 2].reduce((sum: Numeric, c) => n.binary(n.binary(sum, "*", square), "+", c), 2 / 7);
  return nearZero(tools, x, n.binary(s, "*", series), log(tools, n.binary(1, "+", x)));
}

/** For a function with f(-x) = -f(x). */
function odd(build: Build): Build {
  return (tools, x) => tools.numbers.binary(sign(tools, x), "*", build(tools, abs(tools, x)));
}

function sinh(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const grown = expm1(tools, x);
  const shrunk = n.select(n.compare(grown, "==", Infinity), 1, n.binary(grown, "/", n.binary(grown, "+", 1)));
  return n.binary(n.binary(grown, "+", shrunk), "/", 2);
}

function cosh(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const grown = exp(tools, abs(tools, x));
  return n.binary(n.binary(grown, "+", n.binary(1, "/", grown)), "/", 2);
}

function asinh(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const root = sqrt(tools, n.binary(n.binary(x, "*", x), "+", 1));
  const rest = nearZero(tools, x, n.binary(n.binary(x, "*", x), "/", n.binary(root, "+", 1)), n.binary(root, "-", 1));
  return log1p(tools, n.binary(x, "+", rest));
}

function acosh(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const excess = n.binary(x, "-", 1);
  return log1p(tools, n.binary(excess, "+", n.binary(sqrt(tools, excess), "*", sqrt(tools, n.binary(x, "+", 1)))));
}

function atanh(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  return n.binary(log1p(tools, n.binary(n.binary(x, "*", 2), "/", n.binary(1, "-", x))), "/", 2);
}

/** It is exact for a power of ten, so that `Math.floor(Math.log10(1000))` is 3. */
function log10(tools: Tools, x: Term): Term {
  const { numbers: n } = tools;
  const near = n.binary(log(tools, x), "*", Math.LOG10E);
  const whole = n.binary(round(tools, near), "|", 0);
  return n.select(n.compare(wholePower(tools, n.constant(10), whole), "==", x), whole, near);
}

function extreme(name: "min" | "max"): Build {
  return ({ numbers }, ...args) =>
    args.length === 0 ? numbers.constant(Math[name]()) : args.reduce((a, b) => numbers.apply(FUNCTIONS[name], [a, b]));
}

function hypot(tools: Tools, ...args: Term[]): Term {
  if (args.length < 2) return abs(tools, args[0] ?? tools.numbers.constant(0));
  if (args.length > 64) throw tools.convert.mistake("Math.hypot takes at most 64 numbers here. Nest several calls");
  return tools.numbers.apply(FUNCTIONS.hypot, args);
}

/** How many arguments each takes, which is undefined for any number, and its steps. */
export const MATH_FUNCTIONS: Readonly<Record<string, readonly [arity: number | undefined, build: Build]>> = {
  ...Object.fromEntries([
    ...(["abs", "sign", "floor", "ceil", "trunc", "round", "sqrt"] as const).map((name) => [name, [1, exact(name)]]),
    ...(["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "tanh", "exp", "log", "log2", "cbrt"] as const).map(
      (name) => [name, [FUNCTIONS[name].arity, approximate(name)]],
    ),
  ]),
  min: [undefined, extreme("min")],
  max: [undefined, extreme("max")],
  hypot: [undefined, hypot],
  pow: [2, power],
  imul: [2, ({ numbers }, a, b) => numbers.apply(FUNCTIONS.imul, [a, b], I32)],
  clz32: [1, ({ numbers }, x) => numbers.apply(LEADING_ZEROS, [x], I32)],
  fround: [1, ({ numbers }, x) => numbers.apply(TO_F32, [x], F32)],
  expm1: [1, expm1],
  log1p: [1, log1p],
  log10: [1, log10],
  sinh: [1, odd(sinh)],
  cosh: [1, cosh],
  asinh: [1, odd(asinh)],
  acosh: [1, acosh],
  atanh: [1, odd(atanh)],
};
