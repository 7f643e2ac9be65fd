import { STATIC_BYTES } from "./layout";

export { gather, repeatCell, transfer, wipe } from "./cells";
export { mixIntoLanes } from "./checksum";
export { removeMarked } from "./compact";
export { differences, hashOrder } from "./compare";
export { addScaled, affine, clamp, multiply } from "./kernels/arithmetic";
export { extreme } from "./kernels/extreme";
export { sum } from "./kernels/sum";
export { mark } from "./mark";
export { move, swap } from "./reorder";
export { insert, insertAs, insertMany, remove, removeSlots, room } from "./rows";
export { appendFreeSlots, freeSlot, readHandles, readMarked, relink, retireSlot } from "./slots";
export { rank } from "./sort";

assert(__heap_base <= <usize>STATIC_BYTES, "static data reaches into the first block");
