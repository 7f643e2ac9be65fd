// Both compilers read this file, so it holds plain constants and nothing else.

// A log starts with a header of 32-bit words, at these byte offsets. The first two are the ones that the kernel uses.
/** The address of the next entry. */
export const CURSOR = 0;
/** When the cursor has come to this address, the kernel calls `fold`. */
export const LIMIT = 4;
export const COMBINING = 8;
/** How many places the target has. */
export const LENGTH = 12;
/** The address of an f64 for each place, or for REMOVE a bit. Four spare places follow. */
export const RESULTS = 16;
/** For ASSIGN, the address of a word for each place: the row whose value it has, or -1. */
export const WRITERS = 20;
/** 1 once every place has a result. Until then the results are garbage. */
export const IS_DENSE = 24;
/** The address at which `list` has left the results of the places that it listed. */
export const LISTED = 28;
/** The entries follow the header. */
export const HEADER_BYTES = 64;

// An entry is one write by the four lanes of a group.
/** Four words. A lane that writes nothing has a negative one, or one past the target's end. */
export const PLACES = 0;
/** Four f64, but not for REMOVE. */
export const VALUES = 16;
/** For ASSIGN, four words with the lanes' own rows. */
export const ROWS = 48;
export const ENTRY_BYTES = 64;

/** Once the results are dense, the kernel uses only so many entries, which stay in the fastest cache. */
export const FEWEST_ENTRIES = 128;
/** So many lie beyond the limit, so that the kernel need not look at it after each write. */
export const SPARE_ENTRIES = 32;
/** With an entry for every so many places, going through all places costs no more than going by the entries. */
export const PLACES_AN_ENTRY = 32;

// The ways of combining.
export const ADD = 0;
export const MAX = 1;
export const MIN = 2;
export const ASSIGN = 3;
export const REMOVE = 4;
