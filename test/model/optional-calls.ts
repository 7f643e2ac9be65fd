// Calls on the members of optional fields: through live objects, and flat, through columns and kernels.
import { add, fill, select } from "slot-arena/kernels";
import { attempt, check } from "./check.js";
import { randomValue } from "./kinds.js";
import { flatValue } from "./optionals.js";
import { randomRange } from "./values.js";

export const OPTIONAL_CALLS = {
  /** The object and its vector are used after other calls, which may clear the field or remove the entity. */
  liveObject(s, stage) {
    const handle = stage.pick(s.model.rows.filter((other) => s.model.values.get(other).fire).concat(0));
    if (!handle) return;
    const { fire } = s.refs.keep(handle, stage).ref;
    const { dir } = fire;
    if (stage.int(4) === 3) {
      s.arena.set(handle, { fire: null });
      s.model.patch(handle, { fire: null });
    }
    stage.interrupt();
    const before = s.model.values.get(handle)?.fire;
    const errors = () => [...s.handleErrors(handle), before === null && "TypeError"];
    const read = () => ({ heat: fire.heat, dir: { x: dir.x, y: dir.y }, by: fire.by });
    attempt(read, errors, (found) => check(found, before, "a live object"));
    const [heat, y] = [randomValue("x", stage), stage.int(9)];
    const [write, written] = stage.pick([
      [() => Object.assign(fire, { heat }), { "fire.heat": heat }],
      [() => Object.assign(fire, { dir: [heat, y] }), { "fire.dir": { x: heat, y } }],
      [() => Object.assign(dir, { y }), { "fire.dir": { ...before?.dir, y } }],
    ]);
    attempt(write, errors, () => s.model.patchFlat(handle, written));
  },
  setMemberWrongly(s, stage) {
    if (!s.kind.schema.fire) return;
    attempt(
      () => s.arena.set(stage.handle(s), { x: 5, fire: { heat: 7, by: "nobody" } }),
      () => ["TypeError"],
    );
  },
  writeColumn({ arena, model, kind }, stage) {
    if (model.rows.length === 0) return;
    const row = stage.int(model.rows.length);
    const field = stage.pick(["on", "x", ...(kind.schema.fire ? ["fire", "fire", "fire.heat"] : [])]);
    const value = randomValue(field === "fire" || field === "on" ? "on" : "x", stage);
    arena.column(field)[row] = Number(value);
    model.patchFlat(model.rows[row], { [field]: value });
  },
  flatKernels(s, stage) {
    if (!s.kind.schema.fire) return;
    const [range, handles] = randomRange(s, stage);
    const heatOf = (handle) => flatValue(s.model.values.get(handle), "fire.heat");
    const hot = handles.filter((handle) => heatOf(handle) > 0);
    check([...select(s.arena, "fire.heat", ">", 0, range)], hot, "select by a member");
    if (stage.int(2)) {
      add(s.arena, "fire.heat", 0.5, range);
      for (const handle of handles) s.model.patchFlat(handle, { "fire.heat": heatOf(handle) + 0.5 });
    } else {
      const fire = stage.int(2) === 1;
      fill(s.arena, "fire", fire, range);
      for (const handle of handles) s.model.patchFlat(handle, { fire });
    }
  },
};
