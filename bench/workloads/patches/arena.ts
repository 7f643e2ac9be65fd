import { Arena, type Handle } from "slot-arena";
import { apply, diff, type Patch } from "slot-arena/patch";
import { dataFor } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { edit, FIELDS } from "./edits.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32" } as const;
type Bodies = Arena<typeof schema>;

function twins(size: number): [Bodies, Bodies] {
  const { x, y, vx, vy } = dataFor(size);
  const arena = new Arena(schema, { capacity: size });
  arena.insertMany(size, { x, y, vx, vy });
  return [arena, arena.clone()];
}

export const cases: Cases = {
  diff: (size) => {
    const [before, after] = twins(size);
    edit(after.columns, size);
    let patch: Patch<typeof schema>;
    return {
      run() {
        patch = diff(before, after);
      },
      xs: () => FIELDS.flatMap((name) => patch.changed(name).map((handle) => after.rowOf(handle))),
    };
  },
  "apply: copyFrom": (size) => {
    const [arena, source] = twins(size);
    return { run: () => arena.copyFrom(source), xs: () => arena.column("x") };
  },
  // The runs apply the change and its undoing by turns.
  "apply: a removal in the middle, keeping order": (size) => {
    const [arena, changed] = twins(size);
    changed.remove(changed.handleAt(size >> 1) as Handle<typeof schema>, { keepOrder: true });
    const patches = [diff(arena, changed), diff(changed, arena)];
    let turn = 0;
    return { run: () => void apply(arena, patches[turn++ & 1]), xs: () => arena.column("x") };
  },
};
