// Counted loops, endless ones, and loops over all the rows of an arena. The lanes go round together until the last has finished.
import type { CountedLoop } from "../ir/program.js";
import type { Register } from "./assembler.js";
import { laneOf, splatOf } from "./gather.js";
import type { Lanes, Simd } from "./lanes.js";

/** The lanes that are running. Undefined if all are. */
export type Mask = Lanes | undefined;

export interface LoopLanes {
  /** The lanes that come to the loop. */
  readonly mask: Mask;
  /** The lanes that have left it, if any can. */
  readonly left: Lanes | undefined;
}

export function both(simd: Simd, a: Mask, b: Lanes): Lanes {
  return a ? simd.bits("and", a, b) : b;
}

function staying(simd: Simd, { mask, left }: LoopLanes): Mask {
  if (!left) return mask;
  return mask ? simd.bits("andnot", mask, left) : simd.bits("not", simd.copy(left));
}

/** How often each lane goes round, as an int that may be negative. The bounds are in f64, where nothing wraps. */
export function roundsOf(simd: Simd, { isInclusive, stride }: CountedLoop, from: Lanes, to: Lanes): Lanes {
  const span = simd.add(simd.sub(to, from), Number(isInclusive));
  return simd.saturate(stride === 1 ? span : simd.apply("ceil", simd.apply("div", span, stride)));
}

/** For a number of rounds that all lanes share. `visit` gets the number of the round, from 0. */
export function repeatAlike(
  simd: Simd,
  rounds: Lanes,
  lanes: LoopLanes,
  visit: (mask: Mask, round: Register) => void,
): void {
  const { code } = simd;
  const [round, end] = [code.copy(code.integer(0)), laneOf(simd, rounds, 0)];
  code.repeat(
    () => {
      const goesOn = code.compute("i32.lt_s", [round, end]);
      return lanes.left ? code.compute("i32.and", [goesOn, simd.any(staying(simd, lanes) as Lanes)]) : goesOn;
    },
    () => {
      visit(staying(simd, lanes), round);
      code.move(round, code.withInteger("i32.add", round, 1));
    },
  );
}

/** For a number of rounds that differs from lane to lane. */
export function repeatEach(simd: Simd, rounds: Lanes, lanes: LoopLanes, visit: (mask: Mask) => void): void {
  const { code } = simd;
  const round = code.copy(code.integer(0));
  const running = simd.copy(rounds);
  code.repeat(
    () => {
      simd.assign(running, both(simd, staying(simd, lanes), simd.compare("gt", rounds, splatOf(simd, round))));
      return simd.any(running);
    },
    () => {
      visit(running);
      code.move(round, code.withInteger("i32.add", round, 1));
    },
  );
}

/** Only the lanes that came to the loop count, so what the others hold cannot keep it going. */
export function repeatUntilLeft(simd: Simd, lanes: LoopLanes, visit: (mask: Mask) => void): void {
  const goesOn = (): Register => {
    const running = staying(simd, lanes);
    return running ? simd.any(running) : simd.code.integer(1);
  };
  simd.code.repeat(goesOn, () => visit(staying(simd, lanes)));
}
