// The spatial index behind slot-arena/spatial. It is a binary of its own, and keeps all that lasts in one block.
//
// It is a grid that fits itself to the entities, with finer grids inside it where they crowd. To build it:
//  1. Each entity with no NaN in its position becomes a record: x, y, z and its row (records.ts).
//  2. A box that holds most of them is cut into cells, one for every few records. The cells along its edges reach
//     outwards without end, so a stray entity does not stretch the others (cells.ts).
//  3. A counting sort puts the records in the order of their cells, and a table keeps where each cell starts. The cells
//     of one line along x are consecutive, and so are their records (build.ts).
//  4. The records of a cell that has too many get a grid of their own, from step 2.
// To answer a query (search.ts):
//  5. Find the cells within reach. Two reads of the table give the records of each line of them, which are tested
//     (query.ts).
//  6. If there are many lines, or a line has many records, halve that part. Take the nearer half first, and skip one that
//     is empty or out of reach. A single cell with too many records is searched through its own grid.
//  7. A search for the nearest keeps the best so far in a heap, and its reach shrinks to the worst of them (heap.ts).
//  8. Where all the records of a part are equally far, it only compares their rows (candidates.ts). If asked to, it
//     leaves out the dead, and skips a part that it knows to hold nobody else (dead.ts).
//
// The terms of this folder:
//   space      As a parameter, the address of the block's header (layout.ts).
//   grid       As a parameter, the address of one grid's header. Its table follows.
//   record     Sixteen bytes. In 2D, z is 0.
//   line       The cells that differ only in x.
//   span       The records of consecutive cells, as the address of the first and of the end.
//   bound      The greatest squared distance that a query still takes.
export { stepsTaken } from "../work";
export { build } from "./build";
export { inBox, near, nearest } from "./search";
