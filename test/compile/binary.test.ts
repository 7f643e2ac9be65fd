// The bytes of a kernel, against what WebAssembly specifies and what engines have room for.
import binaryen from "assemblyscript/binaryen";
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test, vi } from "vitest";
import { Assembler, memoryOperand } from "../../src/compile/emit/assembler.js";
import { encode } from "../../src/compile/emit/binary.js";
import { I32_TYPE, PLAIN, VECTOR } from "../../src/compile/emit/opcodes.js";
import { COPY_ALL, FIELDS } from "./every-field.js";
import { times } from "./oracle/dice.js";

vi.mock("../../src/compile/emit/binary.js", { spy: true });

/** The instructions of a module, as binaryen reads them. */
function disassembled(bytes) {
  const module = binaryen.readBinary(new Uint8Array(bytes));
  const text = module.emitStackIR();
  module.dispose();
  return text.match(/(?<=^ +)\w.*/gm);
}

const nameOf = (line) => line.split(" ")[0];

/** Each operator and function, on two numbers. */
const operationsOn = (a, b) => [
  ..."+ - * / % ** & | ^ << >> >>>".split(" ").map((operator) => `${a} ${operator} ${b}`),
  ..."== != < <= > >=".split(" ").map((operator) => `(${a} ${operator} ${b} ? 1 : 2)`),
  ..."- ~ abs sign floor ceil round trunc sqrt f32 f64 sin cos exp log".split(" ").map((name) => `${name}(${a})`),
  ..."min max atan2".split(" ").map((name) => `${name}(${a}, ${b})`),
  `clamp(${a}, 0, 1)`,
  `(${a} ? 1 : 2)`,
];

test("each opcode is emitted by some kernel, and binaryen reads it under the same name", () => {
  const arena = new Arena(FIELDS);
  const arithmetic = ["i32", "f32", "f64"].flatMap((type) => operationsOn(`${type}_0`, `${type}_1.x`));
  const sources = [
    arithmetic.map((expression) => `f64_0 = ${expression};`).join(""),
    `for (const other of arena.near("f32_2", f32_2, 1)) { ${COPY_ALL} if (flag) break }`,
    "f64_0 = u32_0; link = this",
    "const other = arena.get(link); if (other) other.f64_0 += 1",
  ];
  // Binaryen leaves out a block that nothing jumps out of.
  const isKept = (name) => name && !/^(block|end|local\.[gs]et)$/.test(name);
  const seen = new Set();
  for (const source of sources) {
    compile(arena, { arena }, source);
    const [{ prologue, body }] = encode.mock.lastCall;
    const meant = [...prologue, ...body].map((instruction) => instruction?.opcode);
    const read = disassembled(encode.mock.results.at(-1).value).map(nameOf);
    expect(read.filter(isKept)).toEqual(meant.filter(isKept));
    for (const name of read) seen.add(name);
  }
  expect([...seen].sort()).toEqual(Object.keys({ ...PLAIN, ...VECTOR }).sort());
});

test("constants and offsets keep their values on each side of every length of LEB128", () => {
  const sizes = times(31, (bits) => [2 ** bits, 2 ** (bits + 1) - 1]).flat();
  const constants = [0, ...sizes, ...sizes.map((size) => ~size)];
  const code = new Assembler();
  const base = code.register(I32_TYPE, true);
  for (const constant of constants) code.integer(constant);
  for (const size of sizes) code.fetch("i32.load", [base], memoryOperand(size));
  expect(disassembled(encode(code, [base])).filter((line) => line.startsWith("i32"))).toEqual([
    ...[...new Set(constants)].map((constant) => `i32.const ${constant}`),
    ...sizes.map((size) => `i32.load offset=${size} align=1`),
  ]);
});

// The specification leaves the sign and the payload of a NaN to the engine.
test.each([
  ["f32", Uint32Array.of(0x7fc00000, 0xffc00000, 0x7f800001, 0xffffffff, 0x7fc12345)],
  ["f64", BigUint64Array.of(0x7ff8n << 48n, 0xfff8n << 48n, (0x7ffn << 52n) + 1n, -1n, (0x7ff8n << 48n) + 0x12345n)],
])("the bits inside a NaN of type %s change no result", (type, patterns) => {
  const expressions = [...operationsOn("nan", "other"), ...operationsOn("other", "nan")];
  const results = Object.fromEntries(expressions.map((_, i) => [`result${i}`, "f64"]));
  const arena = new Arena({ nan: type, ...results });
  arena.insertMany(patterns.length);
  const { buffer, byteOffset } = arena.column("nan");
  new patterns.constructor(buffer, byteOffset).set(patterns);
  const source = expressions.map((expression, i) => `result${i} = ${expression};`).join("");
  const kernel = compile(arena, { other: type }, source);
  for (const other of [0, -0, 1, -1, 3, -2.5, Infinity, -Infinity, Number.NaN]) {
    kernel({ other });
    const varying = expressions.filter((_, i) =>
      arena.column(`result${i}`).some((value, _row, [first]) => !Object.is(value, first)),
    );
    expect(varying, `with ${other}`).toEqual([]);
  }
});
