// Both compilers read this file, so it holds plain constants and nothing else.

// A handle is `tag × 2^24 + slot`, and a tag is `arena id × 2^19 + generation`.
export const SLOT_BITS = 24;
export const GENERATION_BITS = 19;
export const ID_BITS = 10;
export const MAX_SLOTS = 1 << SLOT_BITS;
export const SLOT_MASK = MAX_SLOTS - 1;
export const LAST_GENERATION = (1 << GENERATION_BITS) - 1;
export const MAX_ID = (1 << ID_BITS) - 1;

// A block starts with a header of 32-bit words. The first STATE_WORDS go with the entities into another block.
export const SIZE = 0;
/** Slots used so far: live, free and retired. The entries beyond them are zero. */
export const SLOT_COUNT = 1;
/** The slot that the next insertion takes, plus one; zero if none is free. */
export const FREE_HEAD = 2;
export const RETIRED = 3;
export const ID = 4;
export const MAX_SIZE = 5;
export const STATE_WORDS = 6;

// The other words describe this block. Offsets count bytes from its start.
export const CAPACITY = 6;
export const SLOT_CAPACITY = 7;
export const SLOTS_OFFSET = 8;
/** One bit a row, with which a call picks rows. It means nothing between calls. */
export const MARKS_OFFSET = 9;
export const COLUMN_COUNT = 10;
/** How many columns from the first on have a stride of four. They lie evenly apart, so a row of them needs no table. */
export const WORD_COLUMNS = 11;
export const WORD_COLUMN_GAP = 12;
/** Two words a column start here: its offset, and its stride (the bytes of one row). */
export const COLUMNS = 13;

/** The first column holds the slot of each row, so it moves as the fields do. */
export const OWNERS = 0;
/** Compaction moves 32 four-byte rows at a time, so it may write this far into a column's padding. */
export const COLUMN_ALIGNMENT = 128;
/** The widest row of one column: 64 elements of f64. */
export const MAX_STRIDE = 512;

// A slot's entry is two words. The tag is that of its live handle, or else of its highest. The link is `row + 1` while the entity
// lives, and otherwise minus the FREE_HEAD that follows this slot, so only a live slot has a positive link.
export const TAG = 0;
export const LINK = 1;

/** The start of each memory is kept for static data, and blocks follow. */
export const STATIC_BYTES = 16384;
/** Each instance has a transfer buffer of this many words, for data that is needed during one call. */
export const TRANSFER_WORDS = 3072;
/** So many handles, and after them as many rows, fill the transfer buffer. */
export const MARKED_BATCH = 1024;
/** A checksum takes in a stripe at a time, a word for each of its lanes. They lie this far into the transfer buffer. */
export const LANES_AT = 8192;
export const STRIPE_BYTES = 64;

// Element types.
export const I8 = 0;
export const U8 = 1;
export const I16 = 2;
export const U16 = 3;
export const I32 = 4;
export const U32 = 5;
export const F32 = 6;
export const F64 = 7;
/** Only a checksum tells a bool from a U8. */
export const BOOL = 8;
