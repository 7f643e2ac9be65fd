// Both compilers read this file, so it holds plain constants and nothing else.
// A grid starts with a header, through which JavaScript, a kernel and the search talk. Offsets count bytes.

/** An f64, which the kernel works out. */
export const RADIUS = 0;
/** The address of a word for each bucket, and one more: where its entities start in the order of the buckets. */
export const TABLE = 8;
/** The table has 2 to this power of buckets. */
export const TABLE_BITS = 12;
/** The address of the sorted positions: an array of f32s for each axis, this many bytes apart. */
export const SORTED = 16;
export const SORTED_BYTES = 20;
/** 2 or 3. */
export const DIMENSIONS = 24;
/** The address of the list of what a search finds. */
export const LIST = 28;
/** Four f32s each: the width of a cell along each axis that there is; its inverse; and where cells start to widen. */
export const REACH = 32;
export const SCALE = 48;
export const LIMIT = 64;
/** Three pairs of words, for sorting: the address of an axis's f32 in row 0, and the bytes from row to row. */
export const AXES = 80;
/** For each axis, four f32s: the centres that a kernel's lanes search around. */
export const CENTRES = 112;
/** The addresses of room for a word for each four of entities that a search tests: its start, and its piece's end. */
export const FOURS = 104;
export const FOURS_ENDS = 108;
/** Four f32s: the radius squared. */
export const SQUARE = 160;
/** Twice four f32s: the least and the greatest corner of the box round the centres, or in a sort, round all. */
export const BOX = 176;
/** For each set of four entities, as bits: the places of those in it, less that of the first of the four. */
export const PICKS = 208;
/** The address of the records: what a kernel reads of each entity, in the order of the buckets. */
export const RECORDS = PICKS + 16 * 16;
/** Three words: what a cell's tile, y and z count for in its hash. */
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
export const LAST_FOUR = WAITING + 8;
/** Also for that set: the place at which it goes on in a crowd, or 0 between crowds. */
export const NEXT_PLACE = WAITING + 12;
/** How many entities its next batch tests, or 0 before the first. */
export const BATCH = WAITING + 16;
/** Not 0 if the fours that were listed last have a crowd among them. */
export const HAS_CROWD = WAITING + 20;
/** What a search finds: up to four runs, since each lane may search alone. */
export const RUNS = WAITING + 32;

/** Added to the four bits of the lanes, this asks `search` for the next batch rather than for a new search. */
export const RESUME = 16;

// A run is the mask of the lanes that it is for, and the start and end of its part of the list, which has the place
// of each entity that may be near. A place is four times an entity's number in the order of the buckets.
export const RUN_MASK = 0;
export const RUN_START = 16;
export const RUN_END = 20;
export const RUN_BYTES = 32;
export const HEADER_BYTES = RUNS + 4 * RUN_BYTES;

/** The most cells along an axis that one search covers. It is usually 3, but rounding adds some far from the origin. */
export const MAX_SPAN = 6;
/** The most cells along x that lanes search together. */
export const MAX_WIDTH = 16;
/** The most pieces that the entities of one search lie in, as a row of cells may break into three. */
export const MAX_PIECES = MAX_SPAN * MAX_SPAN * 3;
/** A piece of more entities than this is a crowd, which is searched in batches. */
export const MAX_PIECE = 256;
/** Batches double in size, so a loop that ends early has had about twice what it needed listed at most. */
export const FIRST_BATCH = 32;
export const MAX_BATCH = 1024;
/** The entities in a leaf of the tree. */
export const LEAF = 32;
/** A node of the tree is the least and the greatest corner of a box, as four f32s each. */
export const NODE_BYTES = 32;

// A cell's bucket is x plus the top bits of a hash of y, z and the tile of x, so that a row of cells is a run of buckets.
export const TILE_BITS = 12;
/** For cells that fill no box: with this many bits, these factors give the cells of one search different buckets. */
export const LEAST_TABLE_BITS = 12;
// Fractions of 2^32. The golden ratio and the powers of the plastic number lay the rows of a square or a cube side by
// side with the least overlap, whatever its size.
export const PLANE_Y = 0x9e3779b9;
export const SPACE_Y = 0xc13fa9a9;
export const SPACE_Z = 0x91e10da5;
export const TILE_X = 0x93c728dd;
