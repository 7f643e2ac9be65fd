// Both compilers read this file, so it holds plain constants and nothing else.

// The block starts with a header of addresses, which JavaScript writes. These are their positions, in words.
/** Three pairs: the address of an axis's f32 in row 0, and the bytes from row to row. In 2D, z is one zero with no stride. */
export const AXES = 0;
/** The records, in the order of their cells. */
export const RECORDS = 6;
/** As much room again, for the records that are being sorted. */
export const SPARE = 7;
/** A word for each record that is being sorted: the address of its cell's entry in the table. */
export const ENTRIES = 8;
/** The outermost grid, which the others follow. */
export const ROOT = 9;
/** What a query finds: an i32 for each row, and an f64 for its squared distance. They share the room of the two above. */
export const FOUND_ROWS = ENTRIES;
export const FOUND_SQUARES = SPARE;
/** A word that stays 0. */
export const ZERO = 10;
/** A word for each record, which tells of the dead (dead.ts). It shares the spare room too, and JavaScript clears it. */
export const SKIPS = 11;
export const HEADER_BYTES = 64;

export const RECORD_BYTES = 16;
/** The byte of a record at which its row lies. */
export const ROW = 12;

// A grid starts with a header. These are bytes of it, and each of the first six is a vector with a lane for each axis.
/** The least and the greatest corner of the box round its records. */
export const LOW = 0;
export const HIGH = 16;
/** A point's cell is `(point - ORIGIN) * SCALE`, rounded, from 0 to LAST. */
export const ORIGIN = 32;
export const SCALE = 48;
export const LAST = 64;
/** The bytes from a cell's entry in the table to that of its neighbour. */
export const STEPS = 80;
/** The address of a list of the inner grids, which `innerEntry` in cells.ts finds its way in. 0 with no crowded cell. */
export const INNER = 96;
/** The width of a cell along y, as an f32. */
export const CELL_HEIGHT = 100;
/** For each cell, and one more, the address of its first record. */
export const TABLE = 112;

/** A cell with more bytes of records than this gets a grid of its own. */
export const CELL_LIMIT = 32 * RECORD_BYTES;
/** All the grids that hold one record may take this many bytes for it. That bounds the memory, the depth and the time. */
export const GRID_BYTES_A_RECORD = 24;
/** What the outermost grid may need besides, however few records it has. */
export const ROOT_BYTES = 256;
