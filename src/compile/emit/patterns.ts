// How a value differs between the four lanes of a group, which decides how many loads it takes as an index.

import type { Value } from "../ir/program.js";

export class Patterns {
  readonly #same = new Set<Value>();
  /** For a value that goes up by one from lane to lane: itself. For the row at such an index: the index. */
  readonly #runs = new Map<Value, Value>();
  readonly #rowsAreConsecutive: boolean;

  constructor(rowsAreConsecutive: boolean) {
    this.#rowsAreConsecutive = rowsAreConsecutive;
  }

  /** Whether all four lanes hold one value, masked off or not. */
  isSame(value: Value): boolean {
    return value.step === "constant" || this.#same.has(value);
  }

  runOf(value: Value): Value | undefined {
    return this.#runs.get(value);
  }

  noteSame(counter: Value): void {
    this.#same.add(counter);
  }

  /** Its operands have been noted. */
  note(value: Value): void {
    if (this.#followsSame(value)) this.#same.add(value);
    const run = this.#findRun(value);
    if (run) this.#runs.set(value, run);
  }

  #followsSame(value: Value): boolean {
    switch (value.step) {
      case "parameter":
      case "size":
      case "length":
      case "candidate":
        return true;
      case "compute":
        return value.args.every((arg) => this.isSame(arg));
      case "find":
        return this.isSame(value.handle);
      case "rowAt":
      case "element":
        return this.isSame(value.index);
      case "load":
        return this.isSame(value.row);
      default:
        return false;
    }
  }

  #findRun(value: Value): Value | undefined {
    const ascends = (operand: Value): boolean => this.#runs.get(operand) === operand;
    if (value.step === "row") return this.#rowsAreConsecutive ? value : undefined;
    if (value.step === "rowAt") return ascends(value.index) ? value.index : undefined;
    if (value.step !== "compute" || value.within !== "i32") return undefined;
    const { operation, args } = value;
    const [a, b] = args;
    if (operation === "copy") return ascends(a) ? value : this.#runs.get(a);
    if (operation !== "add" && operation !== "subtract") return undefined;
    const isShifted = (ascends(a) && this.isSame(b)) || (operation === "add" && this.isSame(a) && ascends(b));
    return isShifted ? value : undefined;
  }
}
