// An arena beside its model, with what the contract says about locks, listeners and companions.
import { Links, SecondaryMap, slotOf } from "slot-arena";
import { attempt, check } from "./check.js";
import { KeptRefs } from "./kept-refs.js";
import { slotIn } from "./model.js";

export class Subject {
  locks = { insert: 0, rearrange: 0, relocate: 0, shrink: 0, overwrite: 0 };
  pending = undefined;
  /** While a patch is applied, what the `after` listener does first. */
  onPatched = undefined;
  /** The entities that a patch has removed, until the `after` listener hears of them. */
  untold = new Set();
  told = new Set();
  gone = new Set();
  tags = new Map();
  pairs = new Set();
  /** Patches that were made many calls ago, each with its model. */
  patches = [];
  /** Queries that were made many calls ago, each with its filter and a watcher. */
  queries = [];
  /** A spatial index, and the handles and points of its last update. */
  index = undefined;
  indexed = undefined;

  /** `interrupt` makes some further random calls, from inside a callback. */
  constructor(kind, [arena, model], { listened, accompanied }, interrupt) {
    Object.assign(this, { kind, arena, model, listened, refs: new KeptRefs(arena) });
    arena.onRelocate(() => {
      check(arena.columns.x.length, arena.capacity, "a column's length after a relocation");
      check(this.locks.relocate, 0, "locks that forbid this relocation");
      this.locked(["shrink", "overwrite"], interrupt);
    });
    if (accompanied) {
      this.map = new SecondaryMap(arena);
      this.links = new Links(arena, arena);
    }
    if (!listened) return;
    arena.onRemove((handle) => {
      check([this.pending.handles.has(handle), this.told.has(handle)], [true, false], "[doomed, told before]");
      check(arena.get(handle), this.model.values.get(handle), "the values of an entity that is going");
      check(this.map?.get(handle), this.tags.get(handle), "its entry in the secondary map");
      this.refs.verify(this.model);
      this.told.add(handle);
      this.locked(["overwrite"], interrupt);
    });
    const afterRemoval = (handle) => {
      if (this.gone.size === 0) {
        check([...this.told], [...this.pending.handles], "the entities that listeners were told of");
        this.gone = this.told;
        this.told = new Set();
        this.commit();
      }
      check(this.gone.delete(handle), true, "expected to go");
    };
    const after = (handle) => {
      if (this.pending) afterRemoval(handle);
      else this.onPatched(handle);
      // An earlier call of this listener may have revived it.
      check(arena.has(handle), this.model.values.has(handle), "live after its removal");
      this.refs.verifyOne(handle, this.model.values.get(handle));
      check(this.map?.get(handle), this.tags.get(handle), "its entry in the secondary map");
      this.locked(["overwrite"], interrupt);
    };
    arena.onRemove(after, { after: true });
  }

  commit() {
    const { handles, keepOrder } = this.pending;
    this.model.remove(handles, keepOrder);
    this.forget(handles);
    this.pending = { handles: new Set(), keepOrder: false };
  }

  forget(handles) {
    this.refs.forget(handles);
    for (const handle of handles) this.tags.delete(handle);
    for (const pair of this.pairs) if (handles.has(pair[0]) || handles.has(pair[1])) this.pairs.delete(pair);
  }

  locked(names, run) {
    for (const name of names) this.locks[name]++;
    try {
      return run();
    } finally {
      for (const name of names) this.locks[name]--;
    }
  }

  borrowed(...names) {
    return names.some((name) => this.locks[name] > 0) && "BORROWED";
  }

  /** The code for claims that leave `size` entities. The slot table's capacity is hidden, so a new slot may relocate. */
  borrowedToClaim(handles, size, failed) {
    const isNew = (handle) => slotIn(handle) >= this.model.generations.length;
    return (size > this.arena.capacity || (failed && handles.some(isNew))) && this.borrowed("relocate");
  }

  /** The code for a handle that is not live. Only a dead one is told from the others here. */
  handleErrors(handle) {
    if (this.model.values.has(handle)) return [];
    return this.model.dead.includes(handle) ? ["STALE_HANDLE"] : ["STALE_HANDLE", "FOREIGN_HANDLE", "INVALID_HANDLE"];
  }

  /** `call` gets a function that it must call with the handles, just before the arena starts to remove them. */
  removing(keepOrder, call, checkResult) {
    const isOutermost = this.pending === undefined;
    let count = 0;
    let refused = false;
    const doom = (handles) => {
      const live = handles.filter((handle) => this.model.values.has(handle));
      refused = live.length > 0 && this.borrowed("rearrange");
      if (refused) return;
      this.pending ??= { handles: new Set(), keepOrder };
      const before = this.pending.handles.size;
      for (const handle of live) this.pending.handles.add(handle);
      count = this.pending.handles.size - before;
      if (count > 0) this.pending.keepOrder ||= keepOrder;
    };
    attempt(
      () => call(doom),
      () => [refused],
      (result) => checkResult?.(result, count),
    );
    if (!isOutermost || !this.pending) return;
    if (!this.listened) this.commit();
    check([this.pending.handles.size, this.gone.size], [0, 0], "removals left over");
    this.pending = undefined;
  }

  verify() {
    const { arena, model, kind } = this;
    check([arena.size, arena.id], [model.rows.length, model.id], "[size, id]");
    model.rows.forEach((handle, row) => {
      const values = model.values.get(handle);
      check(arena.handleAt(row), handle, "handleAt");
      check(arena.rowOf(handle), row, "rowOf");
      check(arena.handleOfSlot(slotOf(handle)), handle, "handleOfSlot");
      check(arena.get(handle), values, `row ${row}`);
      if (kind.key) check(arena.byKey(values[kind.key]), handle, "byKey");
    });
    for (const handle of model.dead) {
      const status = arena.status(handle);
      if (status !== "stale") check(status, "stale", `dead handle ${handle}`);
    }
    this.refs.verify(model);
    if (!this.map || this.pending) return;
    check([...this.map], [...this.tags], "the secondary map");
    check(this.links.size, this.pairs.size, "the number of links");
    check([...this.links], [...this.pairs], "the links");
    for (const [from, to] of this.pairs) check(this.links.has(from, to), true, "a link");
  }
}
