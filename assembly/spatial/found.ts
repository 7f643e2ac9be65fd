// The nearest entities so far, as two arrays: of rows, and of squared distances. As a heap they have the worst first.

let rows: usize = 0;
let squares: usize = 0;
export let count: usize = 0;
let wanted: usize = 0;

export function begin(rowsAt: usize, squaresAt: usize, most: usize): void {
  rows = rowsAt;
  squares = squaresAt;
  count = 0;
  wanted = most;
}

function squareAt(index: usize): f64 {
  return load<f64>(squares + index * 8);
}

function rowAt(index: usize): i32 {
  return load<i32>(rows + index * 4);
}

function put(index: usize, square: f64, row: i32): void {
  store<f64>(squares + index * 8, square);
  store<i32>(rows + index * 4, row);
}

/** Of two at one distance, the higher row is the worse. */
function isWorse(index: usize, square: f64, row: i32): bool {
  const own = squareAt(index);
  return <bool>(<i32>(own > square) | (<i32>(own === square) & <i32>(rowAt(index) > row)));
}

/** Puts an entity into a heap of `size`, at `index` or below it. */
function sink(index: usize, size: usize, square: f64, row: i32): void {
  for (let child = index * 2 + 1; child < size; child = index * 2 + 1) {
    if (child + 1 < size) child += <usize>inline.always(isWorse(child + 1, squareAt(child), rowAt(child)));
    if (!inline.always(isWorse(child, square, row))) break;
    put(index, squareAt(child), rowAt(child));
    index = child;
  }
  put(index, square, row);
}

function makeHeap(): void {
  for (let index = count / 2; index-- > 0; ) sink(index, count, squareAt(index), rowAt(index));
}

/** Takes an entity that is within the bound, and returns the bound from now on. */
export function offer(square: f64, row: i32, bound: f64): f64 {
  if (count < wanted) {
    put(count++, square, row);
    if (count < wanted) return bound;
    makeHeap();
  } else if (inline.always(isWorse(0, square, row))) sink(0, count, square, row);
  return squareAt(0);
}

/** Puts the nearest first. */
export function sort(): void {
  if (count < wanted) makeHeap();
  for (let size = count; size-- > 1; ) {
    const square = squareAt(size);
    const row = rowAt(size);
    put(size, squareAt(0), rowAt(0));
    sink(0, size, square, row);
  }
}
