// Both compilers read this file, so it holds plain constants and nothing else.
// A grid starts with a header, through which JavaScript, a kernel and the search talk. The constants up to RUNS say at
// which byte of it each value lies. A word is 32 bits, and index.ts defines the other terms.

/** The radius as an f64, which the kernel works out. */
export const RADIUS = 0;
/** The address of the table: for each bucket, and one more, a word with the sorted index of its first entity. */
export const TABLE = 8;
/** The table has 2 to this power of buckets. */
export const TABLE_BITS = 12;
/** The address of the sorted positions: an array of f32s for each axis, this many bytes apart. */
export const SORTED = 16;
export const SORTED_BYTES = 20;
/** 2 or 3. */
export const DIMENSIONS = 24;
/** The address of the list of candidates. */
export const LIST = 28;
/** Four f32s each: the width of a cell (0 along an unused axis), 1 over that width, and the limit of `cellsOf`. */
export const REACH = 32;
export const SCALE = 48;
export const LIMIT = 64;
/** Three pairs of words, for sorting: the address of an axis's f32 in row 0, and the bytes from row to row. */
export const AXES = 80;
/** For each axis, four f32s: the centres that a kernel's lanes search around. */
export const CENTRES = 112;
/** The addresses of two arrays with a word for each four: the offset of its first entity, and of its piece's end. */
export const FOURS = 104;
export const FOURS_ENDS = 108;
/** Four f32s: the radius squared. */
export const SQUARE = 160;
/** Twice four f32s: the least and the greatest corner of the box round the centres, or in a sort, round all. */
export const BOX = 176;
/** For each 4-bit mask, a vector that starts with the offsets of its set bits: 0b1010 has 4, 12. It packs the list. */
export const PACKED_OFFSETS = 208;
/** The address of the records: what a kernel reads of each entity, in sorted order. */
export const RECORDS = PACKED_OFFSETS + 16 * 16;
/** Three words: what a cell's tile, y and z are multiplied by in its hash. */
export const FACTORS = RECORDS + 16;
/** The size of a record. */
export const RECORD_BYTES = RECORDS + 4;
/** The address of the tree of bounding boxes, and the number of its leaves, which is 0 until it is built. */
export const TREE = RECORDS + 8;
export const TREE_LEAVES = RECORDS + 12;
/** A queue of the sets of lanes that have met a crowd, four bits each, lowest first. 0 once a search has listed all. */
export const WAITING = FACTORS + 16;
/** For the first set in the queue: the address of its next four, and of the end of its fours. */
export const NEXT_FOUR = WAITING + 4;
export const FOURS_STOP = WAITING + 8;
/** Also for that set: the offset at which it goes on in a piece, or 0 between pieces. */
export const NEXT_OFFSET = WAITING + 12;
/** How many entities its next batch tests, or 0 before the first. */
export const BATCH = WAITING + 16;
/** Not 0 if the last call of `listBox` met a crowd. */
export const HAS_CROWD = WAITING + 20;
/** What a search finds: up to four runs, since each lane may search alone. */
export const RUNS = WAITING + 32;

/** Added to the four bits of the lanes, this asks `search` for the next batch rather than for a new search. */
export const RESUME = 16;

// A run is the mask of the lanes that it is for, and the start and end of its part of the list, which has the offset
// of each candidate. These are the bytes of a run at which the three lie.
export const RUN_MASK = 0;
export const RUN_START = 16;
export const RUN_END = 20;
export const RUN_BYTES = 32;
export const HEADER_BYTES = RUNS + 4 * RUN_BYTES;

/** The most cells along an axis that one search covers. It is usually 3, but rounding adds some far from the origin. */
export const MAX_SPAN = 6;
/** The most cells along x that lanes search together. */
export const MAX_WIDTH = 16;
/** The most pieces in one search: a row of cells may break at a tile's edge and the table's end. */
export const MAX_PIECES = MAX_SPAN * MAX_SPAN * 3;
/** A piece of more entities than this is a crowd, which is searched in batches. */
export const MAX_PIECE = 256;
/** In entities. Batches double in size, so a loop that ends early pays for at most about twice what it needed. */
export const FIRST_BATCH = 32;
export const MAX_BATCH = 1024;
/** The entities in a leaf of the tree. */
export const LEAF = 32;
/** A node of the tree is the least and the greatest corner of a box, as four f32s each. */
export const NODE_BYTES = 32;

// A cell's bucket is x plus the top bits of a hash of y, z and the tile of x, so a row of cells has consecutive
// buckets.
export const TILE_BITS = 12;
/**
 * Where cells are hashed, a table of this many bits and the factors below give those of one search different buckets.
 */
export const LEAST_TABLE_BITS = 12;
// Fractions of 2^32. The golden ratio and the powers of the plastic number lay the rows of a square or a cube side by
// side with the least overlap, whatever its size.
export const PLANE_Y = 0x9e3779b9;
export const SPACE_Y = 0xc13fa9a9;
export const SPACE_Z = 0x91e10da5;
export const TILE_X = 0x93c728dd;
