// Lists the places that were written, for a target that is to be touched only there.
import { combine, fold, neutral } from "./fold";
import {
  ASSIGN,
  COMBINING,
  CURSOR,
  ENTRY_BYTES,
  HEADER_BYTES,
  IS_DENSE,
  LENGTH,
  LISTED,
  PLACES,
  REMOVE,
  RESULTS,
  WRITERS,
} from "./layout";

function reset(log: usize, place: usize): void {
  const combining = load<i32>(log, COMBINING);
  if (combining === ASSIGN) store<i32>(load<usize>(log, WRITERS) + place * 4, -1);
  else store<f64>(load<usize>(log, RESULTS) + place * 8, neutral(combining));
}

/** Appends the place and its result to the lists, unless it is as after a reset. Returns their new length. */
function take(log: usize, place: usize, places: usize, count: usize): usize {
  const combining = load<i32>(log, COMBINING);
  const result = load<u64>(load<usize>(log, RESULTS) + place * 8);
  if (combining === ASSIGN) {
    if (load<i32>(load<usize>(log, WRITERS) + place * 4) < 0) return count;
  } else if (result === reinterpret<u64>(neutral(combining))) return count;
  store<usize>(places + count * 4, place);
  store<u64>(load<usize>(log, LISTED) + count * 8, result);
  return count + 1;
}

/** Writes the places of all the lanes that wrote, some of them more than once. Returns the address after the last. */
function collect(log: usize, places: usize): usize {
  const length = load<usize>(log, LENGTH);
  let end = places;
  for (let entry = log + HEADER_BYTES; entry < load<usize>(log, CURSOR); entry += ENTRY_BYTES) {
    for (let lane: usize = 0; lane < 4; lane++) {
      const place = load<usize>(entry + lane * 4, PLACES);
      store<usize>(end, place);
      end += place < length ? 4 : 0;
    }
  }
  return end;
}

function listByEntries(log: usize, places: usize): usize {
  const end = collect(log, places);
  for (let at = places; at < end; at += 4) inline.always(reset(log, load<usize>(at)));
  combine(log);
  // The entries are done with, so the results take their room.
  store<usize>(log, log + HEADER_BYTES, LISTED);
  let count: usize = 0;
  for (let at = places; at < end; at += 4) {
    const place = load<usize>(at);
    count = inline.always(take(log, place, places, count));
    inline.always(reset(log, place));
  }
  return count;
}

function listByPlaces(log: usize, places: usize): usize {
  const length = load<usize>(log, LENGTH);
  store<usize>(log, load<usize>(log, RESULTS), LISTED);
  let count: usize = 0;
  for (let place: usize = 0; place < length; place++) count = inline.always(take(log, place, places, count));
  return count;
}

function listBits(log: usize, places: usize): usize {
  const length = load<usize>(log, LENGTH);
  const results = load<usize>(log, RESULTS);
  let count: usize = 0;
  for (let first: usize = 0; first < length; first += 64) {
    for (let bits = load<u64>(results + (first >> 3)); bits !== 0; bits &= bits - 1) {
      const place = first + <usize>ctz(bits);
      if (place < length) store<usize>(places + count++ * 4, place);
    }
  }
  return count;
}

/**
 * Lists the places to remove, in ascending order. Entities that remove themselves are mostly logged in that order, and
 * then the log is the list. Otherwise the removals are sorted by setting a bit for each and scanning all the bits,
 * which is slower. The benchmark case "expire: remove" shows the gain.
 */
function listRemovals(log: usize, places: usize): usize {
  if (!load<bool>(log, IS_DENSE)) {
    const end = collect(log, places);
    let at = places + 4;
    while (at < end && load<usize>(at - 4) < load<usize>(at)) at += 4;
    if (at >= end) return (end - places) >> 2;
    fold(log);
  }
  return listBits(log, places);
}

/** Call it once, after `isDense`. It writes each such place once as a word, and returns their number. */
export function list(log: usize, places: usize): usize {
  if (load<i32>(log, COMBINING) === REMOVE) return listRemovals(log, places);
  return load<bool>(log, IS_DENSE) ? listByPlaces(log, places) : listByEntries(log, places);
}
