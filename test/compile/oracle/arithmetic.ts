// What each operator and exact function of the kernel language gives, in plain JavaScript numbers.
import { times } from "./dice.js";

const WIDENING = ["int", "long", "number", "f32", "f64"];

export interface Value {
  /** One of WIDENING, "bool" or "handle". */
  type: string;
  /** A bool is 0 or 1. */
  items: number[];
  vector: boolean;
  /** Whether the language takes it to have no fraction, which does not depend on the row. */
  whole: boolean;
  /** Whether a fraction or `f32()` has gone into it since it was last made whole. */
  rounded: boolean;
  constant: boolean;
  /** For a constant that comes from a `const` or from a literal with a point or an exponent. */
  keepsType?: boolean;
}

export const isNumeric = (value: Value) => WIDENING.includes(value.type);
export const isTrue = (value: Value) => Boolean(value.items[0]);

export function widest(...types: string[]): string {
  return types.reduce((a, b) => (WIDENING.indexOf(b) > WIDENING.indexOf(a) ? b : a));
}

export function convert(x: number, type: string): number {
  if (type === "f32") return Math.fround(x);
  if (type === "long") return x || 0;
  return type === "int" ? x | 0 : x;
}

/** The type that a value computes in: an f32 that is made of whole numbers alone is not rounded. */
export function heldAs({ type, rounded }: Pick<Value, "type" | "rounded">): string {
  return type === "f32" && !rounded ? "f64" : type;
}

export function scalar(type: string, x: number, constant = false): Value {
  return { type, items: [x], vector: false, whole: false, rounded: true, constant };
}

/** `kept` is the type that the operation would give, for constants that keep theirs. */
export function constant(items: number[], vector = false, kept?: string | false): Value {
  const isInt = items.every((x) => Object.is(x, x | 0)) && (!kept || widest(kept, "long") === "long");
  const whole = items.every((x) => Object.is(x, Math.trunc(x)));
  return {
    type: isInt ? "int" : "number",
    items,
    vector,
    whole,
    rounded: !whole,
    constant: true,
    keepsType: Boolean(kept),
  };
}

/** The sum of the products of whole numbers, where it is promised to be exact and the plain `sum` may not be. */
function exactSum(sum: number, a: number[], b: number[]): number {
  const size = a.reduce((total, x, i) => total + Math.abs(x * b[i]), 0);
  if (!(size >= 2 ** 53 && size < 2 ** 76)) return sum;
  const exact = Number(a.reduce((total, x, i) => total + BigInt(x) * BigInt(b[i]), 0n));
  return Math.abs(exact) <= 2 ** 53 ? exact : sum;
}

/** The steps from which the rest is made, each rounded or wrapped in one type. */
function stepsIn(type: string, isExact: boolean) {
  const inType = (x) => convert(x, type);
  const add = (a, b) => inType(a + b);
  const subtract = (a, b) => inType(a - b);
  const multiply = (a, b) => (type === "int" ? Math.imul(a, b) : inType(a * b));
  const divide = (a, b) => inType(a / b);
  const dot = (a, b) => a.map((x, i) => multiply(x, b[i])).reduce(add);
  const length = (v) => inType(Math.sqrt(dot(v, v)));
  const corrected = (sum, a, b) => (isExact ? exactSum(sum, a, b) : sum);
  /** Scales by a power of two, so that no square overflows or underflows. */
  const hypot = (all) => {
    const most = Math.max(0, ...all.map((x) => Math.abs(x) || 0));
    const limit = type === "f32" ? 2 ** 50 : 2 ** 400;
    const scale = most > limit ? 1 / limit / limit : most < 1 / limit ? limit * limit : 1;
    return most === Infinity ? most : divide(length(all.map((x) => multiply(x, scale))), scale);
  };
  return { add, subtract, multiply, divide, dot, length, corrected, hypot };
}

interface Rule {
  /** Works on one element of each operand. */
  each?: (steps: ReturnType<typeof stepsIn>, ...operands: number[]) => number;
  /** Works on whole vectors, and gives a vector or a scalar. */
  across?: (steps: ReturnType<typeof stepsIn>, ...operands: number[][]) => number[] | number;
  /** The narrowest type in which it computes. */
  least?: string;
  /** The result's type, where the operands are not first converted to their widest. */
  gives?: string;
  /** Left out, the result is whole if all operands are. */
  whole?: boolean;
}

const bits = (operate, gives = "int"): Rule => ({ each: (_, a, b) => operate(a, b), gives, whole: true });
const rounding = (round): Rule => ({ each: (_, x) => round(x), whole: true });

const RULES: Record<string, Rule> = {
  "+": { each: (s, a, b) => s.add(a, b) },
  "-": { each: (s, a, b) => s.subtract(a, b) },
  "*": { each: (s, a, b) => s.multiply(a, b) },
  "/": { each: (s, a, b) => s.divide(a, b), least: "number", whole: false },
  "%": { each: (_, a, b) => a % b },
  "&": bits((a, b) => a & b),
  "|": bits((a, b) => a | b),
  "^": bits((a, b) => a ^ b),
  "<<": bits((a, b) => a << b),
  ">>": bits((a, b) => a >> b),
  ">>>": bits((a, b) => a >>> b, "number"),
  imul: bits(Math.imul),
  "unary ~": bits((a) => ~a),
  "unary -": { each: (_, a) => -a },
  "unary +": { each: (_, a) => a },
  abs: { each: (_, x) => Math.abs(x) },
  sign: rounding(Math.sign),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  round: rounding(Math.round),
  trunc: rounding(Math.trunc),
  sqrt: { each: (_, x) => Math.sqrt(x), least: "number", whole: false },
  min: { each: (_, ...all) => Math.min(...all) },
  max: { each: (_, ...all) => Math.max(...all) },
  clamp: { each: (_, x, low, high) => Math.min(Math.max(x, low), high) },
  mix: { each: (s, a, b, t) => s.add(a, s.multiply(s.subtract(b, a), t)), least: "number" },
  hypot: { each: (s, ...all) => s.hypot(all), least: "number", whole: false },
  smoothstep: {
    each(s, low, high, x) {
      const t = Math.min(Math.max(s.divide(s.subtract(x, low), s.subtract(high, low)), 0), 1);
      return s.multiply(s.multiply(t, t), s.subtract(3, s.multiply(2, t)));
    },
    least: "number",
    whole: false,
  },
  vec: { across: (_, ...parts) => parts.flat() },
  dot: { across: (s, a, b) => s.corrected(s.dot(a, b), a, b), least: "long" },
  length: { across: (s, v) => s.length(v), least: "number", whole: false },
  distance: {
    across: (s, a, b) => s.length(a.map((x, i) => s.subtract(x, b[i]))),
    least: "number",
    whole: false,
  },
  normalize: {
    across(s, v) {
      const length = s.length(v);
      return length === 0 ? v : v.map((x) => s.divide(x, length));
    },
    least: "number",
    whole: false,
  },
  cross: {
    across: (s, a, b) =>
      times(3, (i) => {
        const [j, k] = [(i + 1) % 3, (i + 2) % 3];
        const difference = s.subtract(s.multiply(a[j], b[k]), s.multiply(a[k], b[j]));
        return s.corrected(difference, [a[j], -a[k]], [b[k], b[j]]);
      }),
    least: "long",
  },
};

const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** `test` is the condition of a choice, which takes no part in the type. */
function byRule(rule: Rule, operands: Value[], test?: Value): Value {
  const inputs = test ? [test, ...operands] : operands;
  const folds = inputs.every((operand) => operand.constant);
  const type = rule.gives ?? widest(rule.least ?? "int", ...operands.map((x) => x.type));
  const rounds = rule.whole === false || operands.some((operand) => operand.rounded);
  const within = folds ? "number" : heldAs({ type, rounded: rounds });
  const lists = operands.map(({ items }) => (rule.gives ? items : items.map((x) => convert(x, within))));
  const steps = stepsIn(within, !folds && !rounds);
  const each = (index) => rule.each(steps, ...lists.map((items, at) => items[operands[at].vector ? index : 0]));
  const width = operands.find((operand) => operand.vector)?.items.length;
  const result = rule.across ? rule.across(steps, ...lists) : width ? times(width, each) : each(0);
  const vector = Array.isArray(result);
  const items = [result].flat().map((x) => convert(x, within));
  if (folds) return constant(items, vector, inputs.some((input) => input.keepsType) && type);
  const whole = rule.whole ?? operands.every((operand) => operand.whole);
  return { type, items, vector, whole, rounded: rounds && !rule.whole, constant: false };
}

const CONSTANT_POWER: Rule = { each: (_, a, b) => a ** b, least: "number" };

function cast(type: string, value: Value, rounded = value.rounded): Value {
  const items = value.items.map((x) => convert(x, heldAs({ type, rounded })));
  return { ...value, type, rounded, items, constant: false };
}

const isTwo = ({ constant, vector, items }: Value) => constant && !vector && items[0] === 2;

function square(base: Value, exponent: Value): Value {
  if (!isTwo(exponent)) throw new RangeError("Only a square is exact");
  return byRule({ ...RULES["*"], least: "long" }, [base, base]);
}

/** The result of an operator or a function. A unary operator's name begins with "unary ". */
export function apply(name: string, operands: Value[]): Value {
  const [a, b] = operands;
  const folds = operands.every((operand) => operand.constant);
  const keepsType = operands.some((operand) => operand.keepsType);
  const bool = (truth: boolean) => ({ ...scalar("bool", Number(truth), folds), keepsType });
  if (name in COMPARISONS) {
    const type = heldAs({ type: widest(a.type, b.type), rounded: a.rounded || b.rounded });
    return bool(COMPARISONS[name](convert(a.items[0], type), convert(b.items[0], type)));
  }
  if (name === "unary !") return bool(!isTrue(a));
  if (name === "f32" || name === "f64") return cast(name, a, a.rounded || name === "f32");
  if (name === "**") return folds && !isTwo(b) ? byRule(CONSTANT_POWER, operands) : square(a, b);
  if (name === "hypot")
    return byRule(
      RULES.hypot,
      operands.map((operand) => ({ ...operand, constant: false })),
    );
  if (name === "pow") return square(folds ? a : cast("f32", a), b);
  if (name === "?:") {
    const branches = operands.slice(1);
    if (!isNumeric(b)) return { ...branches[isTrue(a) ? 0 : 1], constant: folds, keepsType };
    return byRule({ each: (_, yes, no) => (isTrue(a) ? yes : no) }, branches, a);
  }
  if ((name === "&&" || name === "||") && !operands.every(isNumeric)) {
    const taken = isTrue(a) === (name === "&&") ? b : a;
    return a.type === "handle" && b.type === "handle" ? { ...taken, constant: folds, keepsType } : bool(isTrue(taken));
  }
  // The condition is the operand as it is, before it is rounded to the type of the result.
  if (name === "&&" || name === "||") {
    return byRule({ each: (_, left, right) => (isTrue(a) === (name === "&&") ? right : left) }, operands);
  }
  return byRule(RULES[name], operands);
}

function scramble(x: number): number {
  const first = Math.imul(x ^ (x >>> 16), 0x7feb352d);
  const second = Math.imul(first ^ (first >>> 15), 0x846ca68b);
  return second ^ (second >>> 16);
}

/** What `random(n, stream)` gives the entity. */
export function randomOf(handle: number, n: number, stream: number): number {
  const ofEntity = scramble(scramble((handle % 2 ** 24) + 0x9e3779b9) ^ Math.floor(handle / 2 ** 24));
  return (scramble(scramble(ofEntity + (n | 0)) ^ stream) >>> 8) / 2 ** 24;
}
