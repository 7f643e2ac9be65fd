// From the entries of a log to the results.
import {
  ADD,
  ASSIGN,
  COMBINING,
  CURSOR,
  ENTRY_BYTES,
  FEWEST_ENTRIES,
  HEADER_BYTES,
  IS_DENSE,
  LENGTH,
  LIMIT,
  MAX,
  MIN,
  PLACES,
  PLACES_AN_ENTRY,
  REMOVE,
  RESULTS,
  ROWS,
  VALUES,
  WRITERS,
} from "./layout";

/** The result that leaves a place as it is. For a sum that is -0, since adding 0 would change a -0. */
export function neutral(combining: i32): f64 {
  return combining === MAX ? -Infinity : combining === MIN ? Infinity : reinterpret<f64>((<u64>1) << 63);
}

function fill(start: usize, bytes: usize, value: v128): void {
  for (let at = start; at < start + bytes; at += 64) {
    v128.store(at, value);
    v128.store(at, value, 16);
    v128.store(at, value, 32);
    v128.store(at, value, 48);
  }
}

function resetAll(log: usize): void {
  const combining = load<i32>(log, COMBINING);
  const places = load<usize>(log, LENGTH) + 4;
  if (combining === REMOVE) fill(load<usize>(log, RESULTS), (places + 7) >> 3, i32x4.splat(0));
  else if (combining === ASSIGN) fill(load<usize>(log, WRITERS), places * 4, i32x4.splat(-1));
  else fill(load<usize>(log, RESULTS), places * 8, f64x2.splat(neutral(combining)));
}

/** Without a branch, a lane that writes nothing goes to a spare place. Each has its own, so none waits for another. */
function placeOf(entry: usize, lane: usize, length: u32): usize {
  return <usize>min<u32>(load<u32>(entry + lane * 4, PLACES), length + <u32>lane);
}

function add(results: usize, entry: usize, lane: usize, length: u32): void {
  const at = results + placeOf(entry, lane, length) * 8;
  store<f64>(at, load<f64>(at) + load<f64>(entry + lane * 8, VALUES));
}

/** Combines the entries with the results of their places, which must have been reset. */
export function combine(log: usize): void {
  const combining = load<i32>(log, COMBINING);
  const length = load<u32>(log, LENGTH);
  const results = load<usize>(log, RESULTS);
  const writers = load<usize>(log, WRITERS);
  const end = load<usize>(log, CURSOR);
  if (combining === ADD) {
    for (let entry = log + HEADER_BYTES; entry < end; entry += ENTRY_BYTES) {
      inline.always(add(results, entry, 0, length));
      inline.always(add(results, entry, 1, length));
      inline.always(add(results, entry, 2, length));
      inline.always(add(results, entry, 3, length));
    }
    return;
  }
  for (let entry = log + HEADER_BYTES; entry < end; entry += ENTRY_BYTES) {
    for (let lane: usize = 0; lane < 4; lane++) {
      const place = inline.always(placeOf(entry, lane, length));
      const value = load<f64>(entry + lane * 8, VALUES);
      const at = results + place * 8;
      if (combining === MAX) store<f64>(at, max(load<f64>(at), value));
      else if (combining === MIN) store<f64>(at, min(load<f64>(at), value));
      else if (combining === REMOVE) {
        const byte = results + (place >> 3);
        store<u8>(byte, <u32>load<u8>(byte) | (1 << (<u32>place & 7)));
      } else {
        const row = load<i32>(entry + lane * 4, ROWS);
        if (row < load<i32>(writers + place * 4)) continue;
        store<i32>(writers + place * 4, row);
        store<f64>(at, value);
      }
    }
  }
}

/** Empties the log into the results of all places, and returns the new cursor. */
export function fold(log: usize): usize {
  if (!load<bool>(log, IS_DENSE)) resetAll(log);
  combine(log);
  store<i32>(log, 1, IS_DENSE);
  store<usize>(log, log + HEADER_BYTES, CURSOR);
  store<usize>(log, log + HEADER_BYTES + FEWEST_ENTRIES * ENTRY_BYTES, LIMIT);
  return log + HEADER_BYTES;
}

/** Ends the run. If it wrote much, this folds what is left, so that every place has its final result. */
export function isDense(log: usize): bool {
  const entries = (load<usize>(log, CURSOR) - log - HEADER_BYTES) / ENTRY_BYTES;
  const isMuch = entries * PLACES_AN_ENTRY > load<usize>(log, LENGTH);
  if (isMuch || load<bool>(log, IS_DENSE)) fold(log);
  return load<bool>(log, IS_DENSE);
}
