import { Arena, type Handle } from "slot-arena";
import { apply, diff, type Patch } from "slot-arena/patch";
import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { edit, FIELDS } from "./edits.js";
import { fieldCases } from "./fields.js";
import { worldCases } from "./world.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32" } as const;
type Bodies = Arena<typeof schema>;

function twins(size: number): [Bodies, Bodies] {
  const { x, y, vx, vy } = dataFor(size);
  const arena = new Arena(schema, { capacity: size });
  arena.insertMany(size, { x, y, vx, vy });
  return [arena, arena.clone()];
}

/** The runs apply the change and its undoing by turns. */
function toAndFro(change: (arena: Bodies, pick: (i: number) => Handle<typeof schema>) => void): (size: number) => Case {
  return (size) => {
    const [arena, changed] = twins(size);
    change(changed, (i) => arena.handleAt(dataFor(size).picks[i]) as Handle<typeof schema>);
    const patches = [diff(arena, changed), diff(changed, arena)];
    let turn = 0;
    return { run: () => void apply(arena, patches[turn++ & 1]), xs: () => arena.column("x") };
  };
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
  "apply: 1% changed": toAndFro((arena) => edit(arena.columns, arena.size)),
  "apply: ten of each kind of change": toAndFro((arena, pick) => {
    for (let i = 0; i < 10; i++) arena.set(pick(i), { x: -1 });
    for (let i = 10; i < 20; i++) arena.remove(pick(i));
    arena.insertMany(10);
  }),
  "apply: a removal in the middle, keeping order": toAndFro((arena) => {
    arena.remove(arena.handleAt(arena.size >> 1) as Handle<typeof schema>, { keepOrder: true });
  }),
  ...fieldCases,
  ...worldCases,
};
