// The memory for what a run writes to one target. assembly/effects/ has the terms.
import {
  ASSIGN,
  COMBINING,
  CURSOR,
  ENTRY_BYTES,
  FEWEST_ENTRIES,
  HEADER_BYTES,
  IS_DENSE,
  LENGTH,
  LIMIT,
  LISTED,
  PLACES_AN_ENTRY,
  REMOVE,
  RESULTS,
  SPARE_ENTRIES,
  WRITERS,
} from "../../../assembly/effects/layout.js";
import type { Memory } from "./memory.js";
import { roundedUp } from "./scratch.js";

/** A total is one entry at the end of a call, whatever the limit, and a kernel that searches is called twice. */
const TOTAL_ENTRIES = 2;

/** Its parts lie in this order: the header, the entries, the results, the writers, the list of places, the elements. */
export class Log {
  /** One of those in assembly/effects/layout.ts. */
  readonly combining: number;
  address = 0;
  length = 0;
  // These count from `address`.
  private resultsAt = 0;
  private writersAt = 0;
  private placesAt = 0;
  private elementsAt = 0;
  private readonly isTotal: boolean;

  constructor(combining: number, isTotal = false) {
    this.combining = combining;
    this.isTotal = isTotal;
  }

  /** Returns the bytes for so many places, and for a copy of their elements. */
  plan(length: number, elementBytes: number): number {
    const isRemoval = this.combining === REMOVE;
    // With the spare places. A multiple of 16 keeps the larger parts aligned, for `fill` in fold.ts.
    const places = roundedUp(length + 4, 16);
    const entries = roundedUp(length, PLACES_AN_ENTRY) / PLACES_AN_ENTRY;
    this.length = length;
    this.resultsAt =
      HEADER_BYTES + (this.isTotal ? TOTAL_ENTRIES : Math.max(entries, FEWEST_ENTRIES) + SPARE_ENTRIES) * ENTRY_BYTES;
    this.writersAt = this.resultsAt + (isRemoval ? roundedUp(places / 8, 64) : places * 8);
    this.placesAt = this.writersAt + (this.combining === ASSIGN ? places * 4 : 0);
    this.elementsAt = this.placesAt + places * 4;
    return this.elementsAt + roundedUp(places * elementBytes + 16, 64);
  }

  /** Starts it empty at that address. */
  open({ words }: Memory, address: number): void {
    const at = address >> 2;
    this.address = address;
    words[at + CURSOR / 4] = address + HEADER_BYTES;
    words[at + LIMIT / 4] = this.results - SPARE_ENTRIES * ENTRY_BYTES;
    words[at + COMBINING / 4] = this.combining;
    words[at + LENGTH / 4] = this.length;
    words[at + RESULTS / 4] = this.results;
    words[at + WRITERS / 4] = address + this.writersAt;
    words[at + IS_DENSE / 4] = 0;
  }

  get results(): number {
    return this.address + this.resultsAt;
  }

  get places(): number {
    return this.address + this.placesAt;
  }

  get elements(): number {
    return this.address + this.elementsAt;
  }

  /** The address of the results of the places that have been listed. */
  listedResults({ words }: Memory): number {
    return words[(this.address + LISTED) >> 2];
  }
}
