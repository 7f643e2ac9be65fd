// Cuts the query's list down to the nearest few. Once it has that many they form a heap, with the worst first.
import { Query } from "./query";

let wanted: usize = 0;
let isHeap = false;

export function begin(most: usize): void {
  wanted = most;
  isHeap = false;
  Query.count = 0;
}

function squareAt(index: usize): f64 {
  return load<f64>(Query.squares + index * 8);
}

function rowAt(index: usize): i32 {
  return load<i32>(Query.rows + index * 4);
}

function put(index: usize, square: f64, row: i32): void {
  store<f64>(Query.squares + index * 8, square);
  store<i32>(Query.rows + index * 4, row);
}

/** 1 or 0. Of two at one distance, the higher row is the worse. */
function isWorse(square: f64, row: i32, thanSquare: f64, thanRow: i32): usize {
  // Squares are not negative, so their bits compare as they do.
  return <usize>(reinterpret<i64>(square) + <i64>(row > thanRow) > reinterpret<i64>(thanSquare));
}

/** Puts an entity into a heap of `size`, at `index` or below it. */
function sink(index: usize, size: usize, square: f64, row: i32): void {
  for (let child = index * 2 + 1; child < size; child = index * 2 + 1) {
    if (child + 1 < size) child += isWorse(squareAt(child + 1), rowAt(child + 1), squareAt(child), rowAt(child));
    if (!isWorse(squareAt(child), rowAt(child), square, row)) break;
    put(index, squareAt(child), rowAt(child));
    index = child;
  }
  put(index, square, row);
}

function makeHeap(size: usize): void {
  for (let index = size / 2; index-- > 0; ) sink(index, size, squareAt(index), rowAt(index));
  isHeap = true;
}

/**
 * Keeps only the nearest, which is what most queries want. It uses `select`, because the branches of a heap are hard
 * for the processor to predict. The benchmark case "index-nearest" shows the gain.
 */
function keepOne(): void {
  let bits = load<i64>(Query.squares);
  let row = rowAt(0);
  for (let index: usize = 1; index < Query.count; index++) {
    const otherBits = load<i64>(Query.squares + index * 8);
    const otherRow = rowAt(index);
    const isNearer = bits + <i64>(row > otherRow) > otherBits;
    bits = select(otherBits, bits, isNearer);
    row = select(otherRow, row, isNearer);
  }
  put(0, reinterpret<f64>(bits), row);
}

function keepSeveral(): void {
  if (!isHeap) makeHeap(wanted);
  for (let index = wanted; index < Query.count; index++) {
    if (isWorse(squareAt(0), rowAt(0), squareAt(index), rowAt(index))) sink(0, wanted, squareAt(index), rowAt(index));
  }
}

/** If the list has enough, drops the rest, and shrinks the bound to the worst that stays. */
export function keepNearest(): void {
  if (Query.count < wanted) return;
  if (wanted === 1) keepOne();
  else keepSeveral();
  Query.count = wanted;
  Query.bound = squareAt(0);
}

/** Whether an entity within the bound is better than the worst so far. This and the next two need a list that is cut down. */
export function wouldTake(square: f64, row: i32): bool {
  return Query.count < wanted || isWorse(squareAt(0), rowAt(0), square, row) !== 0;
}

/** The row that an entity at this squared distance, which is within the bound, must be below. */
export function rowToBeat(square: f64): i32 {
  return Query.count < wanted || square < squareAt(0) ? i32.MAX_VALUE : rowAt(0);
}

export function add(square: f64, row: i32): void {
  put(Query.count++, square, row);
  keepNearest();
}

/** Puts the nearest first. */
export function sort(): void {
  if (!isHeap) makeHeap(Query.count);
  for (let size = Query.count; size-- > 1; ) {
    const square = squareAt(size);
    const row = rowAt(size);
    put(size, squareAt(0), rowAt(0));
    sink(0, size, square, row);
  }
}
