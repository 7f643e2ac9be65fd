// Instructions to the bytes of a module, which imports its memory and the functions that it calls, and exports one function, `run`.
// Its subroutines follow that.
import { tooLarge } from "../mistake.js";
import { type Assembler, type Instruction, type Register, SET_SECOND_RESULT, type Subroutine } from "./assembler.js";
import { I32_TYPE, pushOpcode, pushUnsigned, V128_TYPE } from "./opcodes.js";
import { fitsStack } from "./stack.js";

/** For each register, the last instruction during which it must keep its value. */
function lastUses(instructions: readonly Instruction[]): number[] {
  const [first, last]: number[][] = [[], []];
  /** The open blocks and loops. A loop lists the registers from before it that it uses. */
  const open: { start: number; carried: Set<Register> | undefined }[] = [];
  const loops: typeof open = [];
  instructions.forEach(({ opcode, args, result }, at) => {
    for (const register of result ? [...args, result] : args) {
      first[register.id] ??= register === result ? at : -1;
      last[register.id] = at;
      loops.find(({ start }) => start > first[register.id])?.carried?.add(register);
    }
    if (opcode === "block" || opcode === "loop") {
      open.push({ start: at, carried: opcode === "loop" ? new Set() : undefined });
      if (opcode === "loop") loops.push(open[open.length - 1]);
    } else if (opcode === "end") {
      const carried = open.pop()?.carried;
      if (carried) loops.pop();
      for (const register of carried ?? []) last[register.id] = at;
    }
  });
  return last;
}

/** Gives each register a local, which another gets once it is done with. Returns the locals' types. */
function allocate(instructions: readonly Instruction[], parameters: readonly Register[], locals: number[]): number[] {
  const last = lastUses(instructions);
  const types = parameters.map(({ type }) => type);
  parameters.forEach(({ id }, local) => {
    locals[id] = local;
  });
  const free: Record<number, number[]> = { [I32_TYPE]: [], [V128_TYPE]: [] };
  const ending = new Map<number, Register[]>();
  instructions.forEach(({ result }, at) => {
    if (result && locals[result.id] === undefined) {
      locals[result.id] = free[result.type].pop() ?? types.push(result.type) - 1;
      const others = ending.get(last[result.id]);
      if (others) others.push(result);
      else ending.set(last[result.id], [result]);
    }
    for (const { id, type } of ending.get(at) ?? []) free[type].push(locals[id]);
    ending.delete(at);
  });
  return types;
}

function functionBody({ code, parameters, results }: Subroutine, indices: ReadonlyMap<Subroutine, number>): number[] {
  const instructions = [...code.prologue, ...code.body].filter((instruction) => instruction !== undefined);
  // What is left on the stack is returned.
  instructions.push({
    opcode: undefined,
    args: results,
    immediates: results[1] ? SET_SECOND_RESULT : [],
    result: undefined,
  });
  const locals: number[] = [];
  const types = allocate(instructions, parameters, locals);
  if (!fitsStack(instructions, types.length)) throw tooLarge(code.at);

  const bytes = pushUnsigned([], types.length - parameters.length);
  for (const type of types.slice(parameters.length)) bytes.push(1, type);
  for (const { opcode, args, immediates, result, callee } of instructions) {
    for (const { id } of args) {
      pushOpcode(bytes, "local.get");
      pushUnsigned(bytes, locals[id]);
    }
    if (opcode) pushOpcode(bytes, opcode);
    if (callee) pushUnsigned(bytes, indices.get(callee) as number);
    for (const byte of immediates) bytes.push(byte);
    if (!result) continue;
    pushOpcode(bytes, "local.set");
    pushUnsigned(bytes, locals[result.id]);
  }
  pushOpcode(bytes, "end");
  return bytes;
}

/** Bytes behind their number. */
function sized(bytes: readonly number[]): number[] {
  return pushUnsigned([], bytes.length).concat(bytes);
}

function name(text: string): number[] {
  return sized(Array.from(text, (letter) => letter.charCodeAt(0)));
}

const SECTIONS = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 };
const [FUNCTION_TYPE, FUNCTION, MEMORY] = [0x60, 0, 2];

function section(id: keyof typeof SECTIONS, ...entries: number[][]): number[] {
  return [SECTIONS[id]].concat(sized(pushUnsigned([], entries.length).concat(...entries)));
}

function functionType(parameters: readonly number[], results: readonly number[]): number[] {
  return [FUNCTION_TYPE, ...sized(parameters), ...sized(results)];
}

/** A mutable global that starts as zeros. */
function vectorGlobal(): number[] {
  const bytes = [V128_TYPE, 1];
  pushOpcode(bytes, "v128.const");
  bytes.push(...new Uint8Array(16));
  pushOpcode(bytes, "end");
  return bytes;
}

export function encode(code: Assembler, parameters: readonly Register[], returned?: Register): ArrayBuffer {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const { imports } = code;
  // Each function has a type of its own, with the same number. Those that are imported come first.
  const callees = new Set([...code.prologue, ...code.body].flatMap((instruction) => instruction?.callee ?? []));
  const functions: Subroutine[] = [{ code, parameters, results: returned ? [returned] : [] }, ...callees];
  const indices = new Map(functions.map((own, i) => [own, imports.length + i]));
  const typesOf = (registers: readonly Register[]): number[] => registers.map(({ type }) => type);
  const bytes = header.concat(
    section(
      "type",
      ...imports.map((imported) => functionType(imported.parameters, [imported.result])),
      ...functions.map((own) => functionType(typesOf(own.parameters), typesOf(own.results.slice(0, 1)))),
    ),
    section(
      "import",
      // A memory of at least 0 pages, with no maximum.
      [...name("env"), ...name("memory"), MEMORY, 0, 0],
      ...imports.map((imported, i) => pushUnsigned([...name("env"), ...name(imported.name), FUNCTION], i)),
    ),
    section("function", ...Array.from(indices.values(), (index) => pushUnsigned([], index))),
    callees.size > 0 ? section("global", vectorGlobal()) : [],
    section("export", pushUnsigned([...name("run"), FUNCTION], imports.length)),
    section("code", ...functions.map((own) => sized(functionBody(own, indices)))),
  );
  return new Uint8Array(bytes).buffer;
}
