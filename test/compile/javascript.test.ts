// Random kernels whose values are all whole, against the same text run as JavaScript. The evaluator takes no part.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { Dice, times } from "./oracle/dice.js";

const ROWS = 23;
/** The type of each input, and the greatest size of its values. */
const INPUTS = {
  a: ["u8", 12],
  b: ["i16", 32_767],
  c: ["i32", 2 ** 31 - 1],
  d: ["u32", 2 ** 32 - 1],
  x: ["f32", 5000],
  y: ["f32", 2 ** 26],
  z: ["f64", 2 ** 40],
};
const OUTPUTS = { wide: "f64", signed: "i32", unsigned: "u32", single: "f32" };
const sum = (values) => values.reduce((total, value) => total + value);
const LIBRARY = {
  ...Object.fromEntries("floor ceil round trunc sign abs min max".split(" ").map((name) => [name, Math[name]])),
  // The last bits of Math.pow are each engine's own.
  pow: (base, exponent) => Number(BigInt(base) ** BigInt(exponent)),
  clamp: (x, low, high) => Math.min(Math.max(x, low), high),
  vec: (...parts) => parts,
  dot: (u, v) => sum(u.map((part, i) => part * v[i])),
  cross: (u, v) => [1, 2, 0].map((i) => u[i] * v[(i + 1) % 3] - u[(i + 1) % 3] * v[i]),
};

/** A source whose ints never wrap and are never divided by 0, the two things in which the languages differ by design. */
function sourceOf(dice) {
  /** `most` bounds its size. */
  const term = (text, most, mayBeInt = false) => ({ text, most, mayBeInt });
  const joined = (text, most, parts) =>
    term(
      text,
      most,
      parts.every(({ mayBeInt }) => mayBeInt),
    );
  const largest = (parts) => Math.max(...parts.map(({ most }) => most));
  const list = (parts) => parts.map(({ text }) => text).join(", ");
  const rounding = () => dice.pick(["floor", "ceil", "round", "trunc"]);
  const locals = [];

  const leaf = () => {
    const [name, [type, most]] = dice.pick(Object.entries(INPUTS));
    const constant = dice.below(10 ** (1 + dice.below(10)));
    return dice.weighted([
      [6, () => (type[0] === "f" ? term(`${rounding()}(${name})`, most) : term(name, most, type !== "u32"))],
      [2, () => term(`${rounding()}(${dice.pick("xy")} / 16)`, 2 ** 22)],
      [2, () => term(`${constant}${dice.pick(["", "", ".0", "e0"])}`, constant, true)],
      [locals.length && 3, () => dice.pick(locals)],
    ]);
  };
  const arithmetic = (left, operator, right) => {
    const most = operator === "*" ? left.most * right.most : left.most + right.most;
    const mayWrap = left.mayBeInt && right.mayBeInt && most >= 2 ** 31;
    const text = `(${mayWrap ? "1.0 * " : ""}${left.text} ${operator} ${right.text})`;
    return mayWrap ? term(text, most) : joined(text, most, [left, right]);
  };
  const condition = (depth) => `${whole(depth).text} ${dice.pick(["<", "<=", "==", "!=", ">"])} ${whole(depth).text}`;
  const whole = (depth) => {
    if (depth === 0 || dice.chance(0.1)) return leaf();
    const parts = times(6, (i) => (i < 2 ? whole(depth - 1) : leaf()));
    const [p, q] = parts;
    const [two, three] = [parts.slice(0, 2), parts.slice(0, 3)];
    const vectors = `vec(${list(three)}), vec(${list(parts.slice(3))})`;
    const products = 3 * largest(three) * largest(parts.slice(3));
    const exponent = dice.below(6);
    // Wherever it might be an int, a result that may be too large for one is made a number.
    const exact = (text, most) => (most < 2 ** 31 ? term(text, most, true) : term(`(1.0 * ${text})`, most));
    return dice.weighted([
      [10, () => arithmetic(p, dice.pick("+-*"), q)],
      [2, () => joined(`(${p.text} % (${q.text} || 7))`, p.most, two)],
      [
        1,
        () => joined(`${dice.pick(["-", "abs", "sign", rounding()])}(${p.text})`.replace(/^-.*/, "($&)"), p.most, [p]),
      ],
      [2, () => joined(`${dice.pick(["min", "max"])}(${list(two)})`, largest(two), two)],
      [1, () => joined(`clamp(${list(three)})`, largest(three), three)],
      [2, () => joined(`(${condition(depth - 1)} ? ${p.text} : ${q.text})`, largest(two), two)],
      [1, () => term(`((${p.text} ${dice.pick(["&", "|", "^", "<<"])} ${q.text}) >> 1)`, 2 ** 30, true)],
      [1, () => term(`(${p.text} >>> 0)`, 2 ** 32, true)],
      [p.most ** 2 < 2 ** 53 ? 1 : 0, () => exact(`(${p.text} ** 2)`, p.most ** 2)],
      [p.most ** exponent < 2 ** 53 ? 1 : 0, () => exact(`pow(${p.text}, ${exponent})`, p.most ** exponent)],
      [p.most <= 12 ? 2 : 0, () => term(`floor(pow(${p.text}, a))`, 12 ** 12)],
      [products < 2 ** 53 ? 2 : 0, () => exact(dice.pick([`dot(${vectors})`, `cross(${vectors})[1]`]), products)],
    ]);
  };

  const declarations = times(dice.below(4), (i) => {
    const [name, first, second] = [`t${i}`, whole(dice.below(3)), whole(2)];
    const isConst = dice.chance(0.5);
    const change = isConst ? "" : ` if (${condition(1)}) ${name} = ${second.text};`;
    const values = isConst ? [first] : [first, second];
    locals.push(joined(name, largest(values), values));
    return `${isConst ? "const" : "let"} ${name} = ${first.text};${change}`;
  });
  return [...declarations, ...Object.keys(OUTPUTS).map((name) => `${name} = ${whole(1 + dice.below(3)).text};`)].join(
    "\n",
  );
}

test.each([1, 301])("whole kernels from seed %i give what JavaScript gives", (first) => {
  const arena = new Arena({
    ...Object.fromEntries(Object.entries(INPUTS).map(([name, [type]]) => [name, type])),
    ...OUTPUTS,
  });
  arena.insertMany(ROWS);
  const names = [...Object.keys(INPUTS), ...Object.keys(OUTPUTS)];
  for (let seed = first; seed < first + runs(25, 300); seed++) {
    const dice = new Dice(seed);
    const source = sourceOf(dice);
    for (const [name, [type, most]] of Object.entries(INPUTS)) {
      const size = () => dice.fraction() * (dice.chance(0.5) ? most : Math.min(most, 20));
      arena.column(name).set(times(ROWS, () => size() * (type[0] === "u" ? 1 : dice.pick([1, -1]))));
    }
    const run = new Function(...Object.keys(LIBRARY), ...names, `${source}\nreturn { ${Object.keys(OUTPUTS)} };`);
    const rows = times(ROWS, (row) => run(...Object.values(LIBRARY), ...names.map((name) => arena.column(name)[row])));
    compile(arena, {}, source)();
    for (const name of Object.keys(OUTPUTS)) {
      const column = arena.column(name);
      // Adding 0 makes the two zeros alike, since an int has only one.
      const [actual, expected] = [column, column.map((_, row) => rows[row][name])].map((values) =>
        [...values].map((x) => x + 0),
      );
      expect(actual, `${name}, with seed ${seed}:\n${source}`).toEqual(expected);
    }
  }
});
