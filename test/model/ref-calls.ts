// Calls that go by refs in place of handles: refs(), handleOf, removal by ref, and live vectors.
import { handleOf } from "slot-arena";
import { COPIES, loopRule, MEMORY_CALLS, ORDER_CALLS } from "./arena-calls.js";
import { attempt, check } from "./check.js";
import { INSERTIONS, REMOVALS, removing, writing } from "./entity-calls.js";
import { randomValue } from "./kinds.js";
import { PATCH_CALLS } from "./patch-calls.js";

/** A handle with its ref: one that was made many calls ago and may be dead, or a new one. */
function someRef(s, stage) {
  const { int, pick } = stage;
  const isOld = s.refs.kept.length > 0 && int(2);
  if (!isOld && s.model.rows.length === 0) return [];
  const { handle, ref } = isOld ? pick(s.refs.kept) : s.refs.keep(pick(s.model.rows), stage);
  return [handle, ref];
}

/** Runs `call` while no new table can be made. */
function withoutMemory(call) {
  const { DataView: Real } = globalThis;
  const construct = () => {
    throw new RangeError("Out of memory");
  };
  globalThis.DataView = new Proxy(Real, { construct });
  try {
    call();
  } finally {
    globalThis.DataView = Real;
  }
}

/** What the body of a loop does to the rows, besides calls at random. */
const CHANGES = [
  ...[INSERTIONS, REMOVALS, ORDER_CALLS, MEMORY_CALLS].flatMap(Object.values),
  PATCH_CALLS.undo,
  PATCH_CALLS.mergeBranch,
];

export const REF_CALLS = {
  refs(s, stage) {
    const { visit, left } = loopRule(s);
    for (const ref of s.arena.refs()) {
      const handle = handleOf(ref);
      visit(handle);
      check(ref.toJSON(), s.model.values.get(handle), "the values of a loop's ref");
      s.refs.see(handle, ref);
      if (stage.int(8) === 7) s.refs.keep(handle, stage);
      const choice = stage.int(8);
      if (choice === 7) stage.nested(() => stage.pick(CHANGES)(s, stage));
      if (choice === 6) stage.nested(() => REMOVALS.remove(s, stage, handle));
      stage.interrupt();
      if (stage.int(16) === 15) return;
    }
    check(left(), false, "entities left unvisited");
  },
  /** A loop that goes on, or is abandoned, many calls later. */
  slowRefs(s, stage) {
    if (!s.slowRefs || stage.int(8) === 0) s.slowRefs = { iterator: s.arena.refs(), ...loopRule(s) };
    const { iterator, visit, left } = s.slowRefs;
    const { done, value } = iterator.next();
    if (!done) return visit(handleOf(s.refs.see(handleOf(value), value)));
    check(left(), false, "entities left unvisited");
    s.slowRefs = undefined;
  },
  writeThroughKept(s, stage) {
    const [handle, ref] = someRef(s, stage);
    const field = stage.pick(Object.keys(s.kind.schema));
    const values = { [field]: randomValue(field, stage) };
    if (ref) writing(s, handle, values, () => Object.assign(ref, values));
    s.refs.verify(s.model);
  },
  /** A kept ref dies, comes back in one of three ways, and may die again. */
  revive(s, stage) {
    const [handle, ref] = someRef(s, stage);
    if (!ref) return;
    const way = stage.pick([() => INSERTIONS.insertAs(s, stage, handle), PATCH_CALLS.undo, COPIES.rollBack]);
    if (stage.depth === 0) COPIES.checkpoint(s);
    for (const call of [() => REMOVALS.remove(s, stage, handle), way, REMOVALS.remove]) {
      call(s, stage);
      s.refs.verify(s.model);
    }
  },
  /** Two kept refs, whose values differ, change places. */
  swapKept(s, stage) {
    if (s.model.rows.length < 2) INSERTIONS.insertAll(s, stage);
    const handles = [s.model.rows[0], s.model.rows.at(-1)];
    if (handles[0] === handles[1]) return;
    for (const [small, handle] of handles.entries()) {
      const { ref } = s.refs.keep(handle, stage);
      writing(s, handle, { small }, () => Object.assign(ref, { small }));
    }
    ORDER_CALLS.swap(s, stage, handles);
    s.refs.verify(s.model);
  },
  failToGrow(s) {
    const { arena, model } = s;
    const errors = [arena.capacity < model.maxSize && (s.borrowed("relocate") || "RangeError")];
    attempt(
      () => withoutMemory(() => arena.reserve(model.maxSize)),
      () => errors,
    );
    s.refs.verify(model);
  },
  removeByRef(s, stage) {
    const [handle, ref] = someRef(s, stage);
    if (!ref) return;
    const [values, keepOrder] = [s.model.values.get(handle), stage.int(4) === 0];
    check([handleOf(ref), s.arena.has(ref)], [handle, values !== undefined], "[handleOf, has]");
    const taken = (count) => (count ? values : undefined);
    if (stage.int(2)) removing(s, [handle], keepOrder, () => s.arena.remove(ref, { keepOrder }), Boolean);
    else removing(s, [handle], keepOrder, () => s.arena.take(ref, { keepOrder }), taken);
  },
  liveVector(s, stage) {
    const [handle, ref] = someRef(s, stage);
    if (!s.model.values.has(handle)) return;
    const { at } = ref;
    stage.interrupt();
    const before = s.model.values.get(handle)?.at;
    attempt(
      () => ({ x: at.x, y: at.y, z: at.z }),
      () => s.handleErrors(handle),
      (found) => check(found, before, "a live vector"),
    );
    const component = { [stage.pick(["x", "y", "z"])]: randomValue("x", stage) };
    if (stage.int(2))
      return writing(s, handle, { at: { ...before, ...component } }, () => Object.assign(at, component));
    const [other, otherRef] = someRef(s, stage);
    if (before && otherRef) writing(s, other, { at: before }, () => Object.assign(otherRef, { at }));
  },
};
