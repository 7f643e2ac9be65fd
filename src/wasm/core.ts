/** The exports of assembly/index.ts, which documents them. Addresses and `arena` are positions in the instance's memory. */
export interface Core {
  readonly transfer: { readonly value: number };

  room(arena: number): number;
  insert(arena: number): number;
  insertAs(arena: number, slot: number, tag: number, previous: number): void;
  insertMany(arena: number, count: number): void;
  remove(arena: number, row: number): void;
  removeSlots(arena: number, count: number): void;
  removeMarked(arena: number, keepOrder: boolean): void;
  swap(arena: number, a: number, b: number): void;
  move(arena: number, from: number, to: number): void;
  relink(arena: number, from: number, to: number): void;
  freeSlot(arena: number, slot: number): void;
  appendFreeSlots(arena: number, count: number): void;
  retireSlot(arena: number, slot: number, previous: number): void;
  readHandles(arena: number, first: number, count: number): void;
  readMarked(arena: number, from: number, count: number): void;
  hashOrder(arena: number): number;

  differences(a: number, b: number, stride: number, count: number, found: number): number;
  mixIntoLanes(type: number, start: number, bytes: number): void;
  wipe(start: number, bytes: number): void;
  repeatCell(start: number, stride: number, count: number): void;
  gather(to: number, from: number, stride: number, order: number, count: number): void;
  rank(type: number, values: number, count: number, descending: boolean, order: number, spare: number): void;

  affine(type: number, target: number, count: number, factor: number, offset: number): void;
  clamp(type: number, target: number, count: number, low: number, high: number): void;
  addScaled(type: number, target: number, count: number, source: number, factor: number): void;
  multiply(type: number, target: number, count: number, source: number): void;
  sum(type: number, start: number, count: number): number;
  extreme(type: number, start: number, count: number, greatest: boolean): number;
  mark(
    arena: number,
    column: number,
    type: number,
    from: number,
    to: number,
    low: number,
    high: number,
    outside: boolean,
    into: number,
    among: number,
    besides: number,
  ): number;
}
