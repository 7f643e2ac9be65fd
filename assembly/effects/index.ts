// Combines what a kernel writes to other entities, tables and records. The terms of this folder:
//   target   One field of an arena, a table, a number of a record, or the rows of an arena that may be removed.
//   place    One element of a target, by its index.
//   log      The writes to one target, in the order in which the kernel made them (layout.ts). As a parameter, its address.
//   result   All the writes to one place, combined: their sum, the greatest, the least, or that of the highest row.
//
// The kernel only appends to the logs. Each result is made from the entries in that order, so its bits do not depend on
// when a log is folded. A log has room in proportion to its target, and that chooses between two ways:
//
//  - Few writes never fill it. Then `list` makes results only for the places that the entries name, and the cost does
//    not depend on the target's size.
//  - Many writes fill it, and the kernel calls `fold`. The first call gives every place a result, which those writes pay
//    for. At the end, `apply` goes through the whole target.
export { apply } from "./apply";
export { fold, isDense } from "./fold";
export { list } from "./list";
