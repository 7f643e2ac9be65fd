// The refs that one arena has given out. Each is made when it is first asked for, and kept until its entity goes.
// The slot map tells of every row that moves, so a ref never has to ask where its entity is.
import { SLOT_MASK } from "../../assembly/layout.js";
import { outOfLine } from "../out-of-line.js";
import type { Field } from "../schema/shape.js";
import type { RowWatcher, SlotMap } from "../wasm/slot-map.js";
import type { FieldArrays, Owner } from "./owner.js";
import { attach, type RefClass, refClassFor } from "./ref.js";
import { type Keeper, Target } from "./target.js";

const makeRef = /* @__PURE__ */ outOfLine((refs: KeptRefs, slot: number): object => refs.make(slot));

/** Visits the slots below `count` that have another generation or another row in one than in the other. */
function forEachDifferingSlot(a: SlotMap, b: SlotMap, count: number, visit: (slot: number) => void): void {
  const shared = Math.min(count, a.slotCapacity, b.slotCapacity);
  // Both words of a slot in one comparison. A free slot may read as NaN, and so be visited needlessly.
  const ours = new Float64Array(a.slots.buffer, a.slots.byteOffset, shared);
  const theirs = new Float64Array(b.slots.buffer, b.slots.byteOffset, shared);
  for (let slot = 0; slot < shared; slot++) if (ours[slot] !== theirs[slot]) visit(slot);
  for (let slot = shared; slot < count; slot++) visit(slot);
}

export class KeptRefs implements Keeper, RowWatcher {
  readonly owner: Owner;
  readonly vectorFields: readonly Field[];
  /** By slot, so that sorting moves nothing here. The three lists are as long as the highest slot that has had a ref. */
  readonly bySlot: (object | undefined)[] = [undefined];
  private readonly targets: (Target | undefined)[] = [undefined];
  private readonly handles: number[] = [Number.NaN];
  /** Changes whenever a row may have another entity than before, or lie in another slot map. */
  revision = 0;
  private count = 0;
  private readonly refClass: RefClass;
  private arrays: FieldArrays;

  constructor(owner: Owner) {
    this.owner = owner;
    this.refClass = refClassFor(owner.shape);
    this.vectorFields = this.refClass.vectorFields;
    if (owner.keyIndex >= 0) this.refClass.allowKey(owner.shape.fields[owner.keyIndex]);
    this.arrays = owner.fieldArrays();
    owner.slotMap.watcher = this;
  }

  /** The ref of this handle, if it is live and has one. */
  find(handle: number): object | undefined {
    const slot = handle & SLOT_MASK;
    return slot < this.handles.length && this.handles[slot] === handle ? this.bySlot[slot] : undefined;
  }

  /** The ref of a live slot. */
  inSlot(slot: number): object {
    return this.bySlot[slot] ?? makeRef(this, slot);
  }

  /** Sees to it that every entity has its ref, unless more than `most` lack one. */
  makeAll(most: number): boolean {
    const { size, owners } = this.owner.slotMap;
    if (size - this.count > most) return false;
    // From the back, where the newest are.
    for (let row = size - 1; this.count < size; row--) if (!this.bySlot[owners[row]]) this.make(owners[row]);
    return true;
  }

  make(slot: number): object {
    const { slotMap } = this.owner;
    const ref = new this.refClass.Ref();
    const target = new Target(this, ref, slotMap.handleOf(slot), this.arrays, slotMap.rowOfSlot(slot));
    attach(ref, target, this.refClass.accessors);
    this.keep(slot, target);
    return ref;
  }

  private keep(slot: number, target: Target | undefined): void {
    const { bySlot, targets, handles } = this;
    // An array with a large gap would become a hash table.
    while (bySlot.length < slot) {
      bySlot.push(undefined);
      targets.push(undefined);
      handles.push(Number.NaN);
    }
    bySlot[slot] = target?.ref;
    targets[slot] = target;
    handles[slot] = target ? target.handle : Number.NaN;
    this.count += target ? 1 : -1;
  }

  takeBack(target: Target, row: number): void {
    const slot = target.handle & SLOT_MASK;
    if (this.targets[slot] !== undefined) return;
    this.keep(slot, target);
    target.place(this.arrays, row);
  }

  removed(slot: number): void {
    this.revision++;
    const target = this.targets[slot];
    if (target === undefined) return;
    target.place(undefined, 0);
    this.keep(slot, undefined);
  }

  moved(from: number, to: number): void {
    this.revision++;
    const { targets, arrays } = this;
    const { owners } = this.owner.slotMap;
    for (let row = from; row < to; row++) targets[owners[row]]?.place(arrays, row);
  }

  copying(source: SlotMap): void {
    this.revision++;
    // Only the refs of slots that differ are touched, which keeps a rollback cheap.
    forEachDifferingSlot(this.owner.slotMap, source, this.targets.length, (slot) => {
      const target = this.targets[slot];
      const row = source.rowOf(target?.handle);
      if (row < 0) this.removed(slot);
      else target?.place(this.arrays, row);
    });
  }

  /** Comes once the arena has its new slot map. */
  relocated(): void {
    const { slotMap } = this.owner;
    this.arrays = this.owner.fieldArrays();
    slotMap.watcher = this;
    this.moved(0, slotMap.size);
  }
}
