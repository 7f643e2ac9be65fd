// The grid behind `near`, as a binary of its own that only slot-arena/compile carries. It works in scratch memory.
export { setCells } from "./cells";
export { gather, keep, scatter, spread } from "./order";
export { search } from "./search";
export { prepare } from "./sift";
export { sort } from "./sort";
export { stepsTaken } from "./work";
