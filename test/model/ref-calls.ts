// Calls that go by refs in place of handles: refs(), handleOf, removal by ref, and live vectors.
import { handleOf } from "slot-arena";
import { loopRule } from "./arena-calls.js";
import { removing, writing } from "./entity-calls.js";
import { randomValue } from "./kinds.js";
import { attempt, check } from "./subject.js";

/** A handle with its ref: one that was made many calls ago and may be dead, or a new one. */
function someRef(s, { int, pick }) {
  if (s.refs.length > 0 && int(2)) return pick(s.refs);
  const handle = pick(s.model.rows);
  return handle === undefined ? [] : [handle, s.arena.ref(handle)];
}

export const REF_CALLS = {
  refs(s, stage) {
    const { visit, left } = loopRule(s);
    for (const ref of s.arena.refs()) {
      const handle = handleOf(ref);
      visit(handle);
      check(ref.toJSON(), s.model.values.get(handle), "the values of a loop's ref");
      if (stage.int(8) === 7) s.refs = [...s.refs.slice(-5), [handle, ref]];
      stage.interrupt();
      if (stage.int(16) === 15) return;
    }
    check(left(), false, "entities left unvisited");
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
