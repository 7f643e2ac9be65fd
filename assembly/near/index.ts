// The uniform grid behind `near`. It is a binary of its own, which only slot-arena/compile carries, and it works in
// scratch memory. A kernel runs four entities at once, one in each SIMD lane, and asks here who may be near them.
//
// Each time a kernel runs:
//  1. Space is cut into square or cubic cells, one radius wide (cells.ts).
//  2. Each cell is given a bucket, such that cells side by side along x have consecutive buckets (buckets.ts).
//  3. The entities are sorted by bucket, and a table keeps where each bucket starts (sort.ts).
//  4. What the loop reads of each entity is copied into that order (order.ts).
// Then, for each four entities that search:
//  5. Take the bounding box of their centres, and the cells within one radius of it (lanes.ts).
//  6. If that is too many cells, split the lanes into smaller sets and start again with each (search.ts).
//     In 2D there is mostly a quicker way to do that step and the next two, for each lane alone (apart.ts).
//  7. Each row of those cells is a stretch of the sorted entities, which two reads of the table find (pieces.ts).
//  8. Test those entities four at a time, and list the ones within one radius of the box (filter.ts).
//  9. The kernel goes through that list, and makes the exact test of distance for each lane.
// 10. A very long stretch is listed in batches, so that a `break` saves the rest (crowds.ts, tree.ts).
//
// An example, with a radius of 10. The buckets are simplified to x + 4y of the cell; real rows of cells have a margin.
//
//   entity   position   cell     bucket       sorted    B  D  A  C  E
//   A        (12, 14)   (1, 1)   5            index     0  1  2  3  4
//   B        ( 3,  2)   (0, 0)   0            offset    0  4  8 12 16
//   C        (21, 15)   (2, 1)   6
//   D        (35,  5)   (3, 0)   3            bucket    0  1  2  3  4  5  6  7  8  9 10 11 12
//   E        (38, 25)   (3, 2)   11           table     0  1  1  1  2  2  3  4  4  4  4  4  5
//
// One lane searches round A. It reaches from (2, 4) to (22, 24), which is cells 0 to 2 along both axes. The first row
// of cells is buckets 0 to 2, so its entities go from table[0] = 0 up to table[3] = 1: B. The second row goes from
// table[4] = 2 up to table[7] = 4: A and C. The third is empty. B is 15 away and is dropped, so the list is 8, 12: the
// offsets of A and C. The kernel skips A, which is the searcher itself, and runs the loop's body for C.
//
// The terms of this folder:
//   grid       As a parameter, the address of the header that holds all of a grid's state (layout.ts).
//   cell       A square or cube of space. A "row of cells" goes along x; any other "row" is an arena's.
//   bucket     An entry of the table. Cells that lie far apart may share one.
//   tile       4,096 cells along x. Each tile is hashed apart, so a very wide world spreads over the table.
//   reach      The radius, and a little more to allow for rounding.
//   centre     The point that a lane searches round. `lanes` is a set of lanes, with a bit for each.
//   record     The copy of what the loop reads of one entity. It starts with the position.
//   offset     Four times an entity's index in sorted order: its byte offset in an array of sorted coordinates.
//   piece      The stretch of sorted entities that lies in one row of cells. In the example, A and C are one.
//   four       Up to four consecutive entities of a piece, which one SIMD test covers. It is stored as two offsets:
//              that of its first entity, and that at which its piece ends.
//   crowd      A piece of more than MAX_PIECE entities.
//   batch      The entities of a search with a crowd that are tested before the kernel gets its next turn.
//   candidate  An entity that passed step 8. The "list" holds the offsets of the candidates.
//   run        A stretch of the list, with the set of lanes that it is for. A search returns up to four.

export { stepsTaken } from "../work";
export { setCells } from "./cells";
export { prepare } from "./filter";
export { gather, gatherWords, scatter, spread } from "./order";
export { search } from "./search";
export { sort } from "./sort";
