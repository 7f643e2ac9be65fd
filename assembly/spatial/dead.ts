// Remembers which records are of dead entities, so that a search for the nearest pays for each of them only once.
//
// Each record has a word at SKIPS. It is 0, or else the record is known to be dead and the word is a number of bytes:
// all the records from this one up to that far on are dead too. With records 1 to 3 dead, it may hold 0, 48, 16, 16, 0.
import { countSteps } from "../work";
import { isLive } from "./env";
import { RECORD_BYTES, RECORDS, ROW, SKIPS } from "./layout";

let records: usize = 0;
let skips: usize = 0;

export function begin(space: usize): void {
  records = load<usize>(space, RECORDS * 4);
  skips = load<usize>(space, SKIPS * 4);
}

function skipOf(record: usize): usize {
  return skips + (record - records) / (RECORD_BYTES / 4);
}

/** The first record from this one on that is not known to be dead. Each call joins the skips that it takes, in pairs. */
export function skipKnown(record: usize): usize {
  for (let skip = load<usize>(skipOf(record)); skip !== 0; skip = load<usize>(skipOf(record))) {
    countSteps(1);
    skip += load<usize>(skipOf(record + skip));
    store<usize>(skipOf(record), skip);
    record += skip;
  }
  return record;
}

/** Asks JavaScript, unless the record is known to be dead. */
export function isDead(record: usize): bool {
  if (load<usize>(skipOf(record)) !== 0) return true;
  if (isLive(load<i32>(record, ROW))) return false;
  store<usize>(skipOf(record), RECORD_BYTES);
  return true;
}
