// Which lanes have jumped out of what. A jump only adds lanes to masks; the steps that follow leave those lanes alone.
import type { Exit, Label } from "../ir/program.js";
import type { Lanes, Simd } from "./lanes.js";
import type { Mask } from "./loops.js";

/** What a jump ends: `return` the entity's turn, `break` a loop, `continue` one round of it, and a label its block. */
export type Target = Exit | Label;

interface Enclosure {
  readonly target: Target;
  /** The lanes that have left it. */
  readonly left: Lanes;
  /** How many of the jumps so far leave it. */
  jumps: number;
}

export class Exits {
  readonly #simd: Simd;
  readonly #open: Enclosure[] = [];

  constructor(simd: Simd) {
    this.#simd = simd;
  }

  get innermost(): Readonly<Enclosure> {
    return this.#open[this.#open.length - 1];
  }

  /** `content` gets the mask of the lanes that have left, which starts empty each time that the code runs. */
  enclose(target: Target, content: (left: Lanes) => void): void {
    const left = this.#simd.copy(this.#simd.splat("i32x4", 0));
    this.#open.push({ target, left, jumps: 0 });
    content(left);
    this.#open.pop();
  }

  /** The lanes leave the innermost enclosure with that target, and all within it. */
  jump(target: Target, mask: Mask): void {
    for (const enclosure of [...this.#open].reverse()) {
      this.#simd.assign(enclosure.left, this.#simd.bits("or", enclosure.left, mask ?? -1));
      enclosure.jumps++;
      if (enclosure.target === target) return;
    }
  }
}
