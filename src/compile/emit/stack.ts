// How much of the stack an engine may need for a function. The specification allows 50,000 locals, but at 16 bytes
// each no browser has room for them: Firefox refuses a frame over 512 KiB, and a worker in Chromium has less in all.
import type { Instruction } from "./assembler.js";

/** 256 KiB, which leaves about as much to the callers. */
const MAX_VALUES = 16_384;

/** How many values are worked out more than once. An optimising engine keeps each from the first time, local or not. */
function repeatedValues(instructions: readonly Instruction[]): number {
  /** By register. A value's number is the position of the first instruction that gives it. */
  const held: number[] = [];
  const numbers = new Map<string, number>();
  const repeated = new Set<number>();
  instructions.forEach(({ opcode, args, immediates, result, callee }, at) => {
    // An engine does not merge two calls, even with the same arguments.
    if (!result || callee) return;
    const operands = args.map(({ id }) => held[id] ?? ~id);
    if (!opcode) {
      held[result.id] = operands[0];
      return;
    }
    // Sorted, since an engine may know that a × b is b × a.
    const key = `${opcode} ${operands.sort()} ${immediates}`;
    const known = numbers.get(key);
    if (known === undefined) numbers.set(key, at);
    else repeated.add(known);
    held[result.id] = known ?? at;
  });
  return repeated.size;
}

export function fitsStack(instructions: readonly Instruction[], locals: number): boolean {
  // The first test spares all but huge kernels the count.
  return locals + instructions.length <= MAX_VALUES || locals + repeatedValues(instructions) <= MAX_VALUES;
}
