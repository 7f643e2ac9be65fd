// A change of order, as runs of items that move together, so that its size follows the change and not the list.

export interface Reordering {
  /** The length of the list before the patch, and a hash of its order, by which a patch knows that the moves apply. */
  readonly size: number;
  readonly hash: number;
  /** Three words a run: where it goes, where it comes from, and its length. They go to ascending places. */
  readonly moves: Int32Array;
}

/** Lengthens the last of the runs, if this one carries on where that ends. */
export function extendLastRun(runs: number[], to: number, from: number, length: number): boolean {
  const last = runs.length - 3;
  const carriesOn = last >= 0 && runs[last] + runs[last + 2] === to && runs[last + 1] + runs[last + 2] === from;
  if (carriesOn) runs[last + 2] += length;
  return carriesOn;
}

export class MoveList {
  readonly words: number[] = [];

  /** `to` must ascend from call to call. */
  add(to: number, from: number): void {
    if (!extendLastRun(this.words, to, from, 1) && to !== from) this.words.push(to, from, 1);
  }
}

/** Starts and ends by turns, of the stretches that the runs cover. Undefined if they overlap or leave the list. */
function covered(runs: readonly (readonly [start: number, length: number])[], size: number): number[] | undefined {
  const bounds: number[] = [];
  for (const [start, length] of runs) {
    const last = bounds.at(-1);
    if (start < (last ?? 0) || length <= 0 || start + length > size) return undefined;
    if (start === last) bounds.pop();
    else bounds.push(start);
    bounds.push(start + length);
  }
  return bounds;
}

/** Whether the moves lose and repeat no item of a list of that size. */
export function isPermutation(moves: Int32Array, size: number): boolean {
  const runsBy = (word: number): [number, number][] =>
    Array.from({ length: moves.length / 3 }, (_, run) => [moves[run * 3 + word], moves[run * 3 + 2]]);
  const targets = covered(runsBy(0), size);
  const sources = covered(
    runsBy(1).sort(([a], [b]) => a - b),
    size,
  );
  return targets !== undefined && targets.length === sources?.length && targets.every((at, i) => at === sources[i]);
}

function longestRun(moves: Int32Array): number {
  let longest = 0;
  for (let run = 3; run < moves.length; run += 3) if (moves[run + 2] > moves[longest + 2]) longest = run;
  return longest;
}

/** How many cells `moveCells` puts aside. */
export function liftedCount(moves: Int32Array): number {
  const longest = longestRun(moves);
  let count = 0;
  for (let run = 0; run < moves.length; run += 3) if (run !== longest) count += moves[run + 2];
  return count;
}

export function moveItems(items: unknown[], moves: Int32Array): void {
  const lifted: unknown[] = [];
  for (let run = 0; run < moves.length; run += 3) {
    for (let i = 0; i < moves[run + 2]; i++) lifted.push(items[moves[run + 1] + i]);
  }
  for (let run = 0, next = 0; run < moves.length; run += 3) {
    for (let i = 0; i < moves[run + 2]; i++) items[moves[run] + i] = lifted[next++];
  }
}

/** Below this many bytes, a loop is faster than making a view. */
const SHORT = 48;

export function copyBytes(to: Uint8Array, at: number, from: Uint8Array, start: number, length: number): void {
  if (length > SHORT) to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i];
}

/**
 * The longest run slides to its place in one copy, while the others wait in `spare`. If it went through `spare` too, a
 * shift of many rows would copy each of them twice.
 * The benchmark case "apply: a removal in the middle, keeping order" shows the gain.
 */
export function moveCells(cells: Uint8Array, stride: number, moves: Int32Array, spare: Uint8Array): void {
  const longest = longestRun(moves);
  for (let run = 0, at = 0; run < moves.length; run += 3) {
    if (run === longest) continue;
    copyBytes(spare, at, cells, moves[run + 1] * stride, moves[run + 2] * stride);
    at += moves[run + 2] * stride;
  }
  const [to, from, length] = moves.subarray(longest, longest + 3);
  cells.copyWithin(to * stride, from * stride, (from + length) * stride);
  for (let run = 0, at = 0; run < moves.length; run += 3) {
    if (run === longest) continue;
    copyBytes(cells, moves[run] * stride, spare, at, moves[run + 2] * stride);
    at += moves[run + 2] * stride;
  }
}
