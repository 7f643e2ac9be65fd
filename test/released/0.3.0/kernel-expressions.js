// Every operator and built-in function of a kernel, on every type of number, over rows of awkward values.
import { seeded, showColumn } from "../harness/text.js";

const INTS = [0, 1, -1, 2, -2, 3, 7, -7, 31, 32, 33, 255, 46341, -65537, 2 ** 24 + 1, 2 ** 31 - 1, -(2 ** 31)];
const FLOATS = [
  ...[0, -0, 1, -1, 2, 3, -3, 0.5, -0.5, 1.5, 2.5, -2.5, 0.1, 0.49999999999999994, 0.999, Math.PI, -27, 88.5, 9999.9],
  ...[2 ** 23 + 1, 2 ** 24 + 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32 + 5, 2 ** 53, 1e-42, 5e-324, 3e38, -1e300],
  ...[Infinity, -Infinity, NaN],
];
/** The types of the input fields. Each has three, as `f32a`, `f32b` and `f32c`. */
const INPUTS = { u8: INTS, i32: INTS, u32: INTS, f32: FLOATS, f64: FLOATS };
const ARRAYS = { u8: Uint8Array, i32: Int32Array, u32: Uint32Array, f32: Float32Array, f64: Float64Array };

/** The first rows have every pair of awkward values in `a` and `b`. The rest are ordinary, and end in a part of a SIMD group. */
const PAIRS = FLOATS.length ** 2;
const ROWS = PAIRS + 103;

function makeInputs() {
  const random = seeded(5);
  const columns = {};
  for (const [type, values] of Object.entries(INPUTS)) {
    const places = { a: (row) => row % FLOATS.length, b: (row) => row / FLOATS.length, c: () => random.below(999) };
    for (const [letter, place] of Object.entries(places)) {
      const ordinary = () => (random.below(2 ** 30) / 2 ** 30 - 0.4) * random.pick([2, 20, 200]);
      const value = (row) => (row < PAIRS ? values[Math.floor(place(row)) % values.length] : ordinary());
      columns[type + letter] = ARRAYS[type].from(random.list(ROWS, value));
    }
  }
  return columns;
}
const COLUMNS = makeInputs();

/** An operand of each type: int, long, a whole number, f32, a whole f32 and f64. */
const typed = (letter) =>
  ["i32#", "(i32# ** 2)", "u32#", "f32#", "floor(f32#)", "f64#"].map((text) => text.replace("#", letter));
const [A, B, C] = ["a", "b", "c"].map(typed);
const OPERANDS = [...A, "u8a", "(i32a / 4)", "round(f64a)", "dt", "n"];
const CONSTANTS = ["0", "2", "(-3)", "2.0", "0.1", "4294967295"];

const product = (lefts, rights) => lefts.flatMap((left) => rights.map((right) => [left, right]));
const PAIRINGS = [
  ...product(A, B),
  ...product(["i32a", "f32a", "floor(f32a)", "f64a"], CONSTANTS),
  ...product(["2", "0.1"], ["i32b", "f32b"]),
  ...[
    ["u8a", "u8b"],
    ["(i32a / 4)", "f32b"],
    ["round(f64a)", "i32b"],
    ["dt", "i32b"],
    ["f32a", "n"],
    ["dt", "n"],
  ],
  ...[
    ["7", "2"],
    ["65537", "65537"],
    ["(-1)", "0"],
    ["0.1", "3"],
  ],
];
const TRIPLES = [
  ...A.flatMap((a, index) => [0, 1, 3].map((step) => [a, B[(index + step) % 6], C[(index + 2 * step) % 6]])),
  ...A.flatMap((a) => [
    [a, "0", "1"],
    ["(-1)", "2.5", a],
  ]),
  ["1", "4", "0.3"],
];
/** Vectors of int, of whole numbers, of f32, of whole f32 and of f64. */
const vectors = (...letters) =>
  ["i32#", "u32#", "f32#", "floor(f32#)", "f64#"].map(
    (text) => `vec(${letters.map((letter) => text.replace("#", letter)).join(", ")})`,
  );
const [U, V] = [vectors("a", "b", "c"), vectors("c", "a", "a")];
const VECTOR_PAIRS = [...U.map((u, index) => [u, V[index]]), ...U.map((u, index) => [u, V[(index + 2) % 5]])];

const each = (names, make) => Object.fromEntries(names.split(" ").map((name) => [name, make(name)]));
const calls = (name, lists) => lists.map((list) => `${name}(${[list].flat().join(", ")})`);
const WITH_CONSTANTS = [...OPERANDS, "2", "(-2.5)", "0.3"];

const FAMILIES = {
  ...each("+ - * / % ** & | ^ << >> >>>", (operator) => PAIRINGS.map(([a, b]) => `${a} ${operator} ${b}`)),
  comparisons: PAIRINGS.map(([a, b]) =>
    ["<", "<=", "==", "!=", ">=", ">"].map((operator, bit) => `(${a} ${operator} ${b} ? ${1 << bit} : 0)`).join(" + "),
  ),
  conditions: [
    ...product(A, B).map(([a, b]) => `u8c & 1 ? ${a} : ${b}`),
    ...OPERANDS.map((a) => `(${a} ? 1 : 0) + (!${a} ? 2 : 0) + (${a} && f32b ? 4 : 0) + (${a} || i32b ? 8 : 0)`),
    "f32a === f32b ? 1 : f64a !== f64b ? 2 : 3",
  ],
  "unary operators": ["-", "+", "~"].flatMap((operator) => WITH_CONSTANTS.map((a) => operator + a)),
  ...each("abs sign floor ceil round trunc sqrt f32 f64", (name) => calls(name, WITH_CONSTANTS)),
  ...each("sin cos tan asin acos atan tanh exp log log2 cbrt", (name) => calls(name, [...A, "dt", "0.3"])),
  ...each("min max imul", (name) => calls(name, PAIRINGS)),
  ...each("pow atan2 hypot", (name) =>
    calls(
      name,
      PAIRINGS.filter((_, index) => index % 3 === 0 || index === 28),
    ),
  ),
  ...each("clamp mix smoothstep", (name) => calls(name, TRIPLES)),
  "three arguments": ["min", "max", "hypot"].flatMap((name) => calls(name, TRIPLES.slice(0, 18))),
  random: [...calls("random", ["i32a", "u8a", "n", "7"]), ...calls("random", product(["i32a", "n"], ["i32b", "1"]))],
  "vector functions": [
    ...calls("length", U),
    ...calls("normalize", U).map((call) => `${call}.y`),
    ...calls("dot", VECTOR_PAIRS),
    ...calls("distance", VECTOR_PAIRS),
    ...calls("cross", VECTOR_PAIRS).map((call, index) => `${call}[${index % 3}]`),
  ],
  "Math's names": [
    ...["PI", "E", "LN2", "LN10", "LOG2E", "LOG10E", "SQRT2", "SQRT1_2"].map((name) => `f32a * Math.${name}`),
    ...calls("Math.round", A),
    ...["Math.hypot(f32a, f32b)", "Math.imul(i32a, 0x9e3779b1)", "Math.pow(i32a, 3)", "Math.max(f64a, -Infinity, NaN)"],
  ],
  "precedence and literals": [
    ...["f32a + f32b * f32c - f32a / f32b % f32c", "f32a - f32b - f32c", "f32a * f32b + f32c", "f32a / 3 / f32b"],
    ...["i32a | i32b ^ i32c & u8a << 2 + 1", "u8a ** 2 ** 2", "-(f32a ** 2)", "i32a * 2000", "i32a * 2e3", "1 / -i32a"],
    ...[
      "f32a + 0",
      "f32a * 1",
      "f32a - f32a",
      "f32a * 0",
      "0 - f32a",
      "f32a / 1",
      "f32a ** 0.5",
      "f64a ** -1",
      "- -i32a",
    ],
    ...["0xff + 0b101 + 0o17 + .5 + 5. + 1e-2", "i32a + 2147483648", "i32a - 2147483647 - 1", "f32a + (0.1 + 0.2)"],
  ],
};

/** Has another value for each type of `x`, since an int wraps and an f32 rounds. */
const probe = (x) => `${x} * 16777259 + 1`;
const LARGEST_FAMILY = 80;

/** The arena of each build. All scenes share it, since a kernel overwrites the outputs that its scene reads. */
const arenas = new WeakMap();

function arenaOf(api) {
  if (!arenas.has(api)) {
    const schema = Object.fromEntries(Object.keys(COLUMNS).map((name) => [name, name.slice(0, -1)]));
    for (let i = 0; i < LARGEST_FAMILY; i++) Object.assign(schema, { [`value${i}`]: "f64", [`probe${i}`]: "f64" });
    const arena = new api.Arena(schema, { id: 41, capacity: ROWS });
    arena.insertMany(ROWS, COLUMNS);
    arenas.set(api, arena);
  }
  return arenas.get(api);
}

function* evaluate(api, expressions) {
  const arena = arenaOf(api);
  const lines = expressions.map((text, i) => `{ const x = ${text}; value${i} = x; probe${i} = ${probe("x")} }`);
  api.compile(arena, { dt: "f32", n: "i32" }, lines.join("\n"))({ dt: 0.7, n: -5 });
  for (const [i, name] of expressions.entries()) {
    yield { name, text: `${showColumn(arena.column(`value${i}`))}; ${showColumn(arena.column(`probe${i}`))}` };
  }
}

/** A small family is sampled whole. Every seventh of the pairings has two operands of one type. */
const isSampled = (index, count) => count < 15 || index % 7 === 0 || index % 7 === 3;

export const EXPRESSION_SCENES = Object.entries(FAMILIES).map(([name, expressions]) => {
  const sample = expressions.filter((_, index) => isSampled(index, expressions.length));
  const rest = expressions.filter((_, index) => !isSampled(index, expressions.length));
  return {
    name: `kernel expressions: ${name}`,
    quickSteps: sample.length,
    *play(api) {
      yield* evaluate(api, sample);
      if (rest.length > 0) yield* evaluate(api, rest);
    },
  };
});
