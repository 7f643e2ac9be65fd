import { Arena, type Handle } from "slot-arena";
import { add, addScaled, removeWhere } from "slot-arena/kernels";
import { restore, snapshot } from "slot-arena/snapshot";
import { DT, dataFor, LIFE, orderOf } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32" } as const;
type Bodies = Arena<typeof schema>;
type Body = Handle<typeof schema>;

function filled(size: number): Bodies {
  const { x, y, vx, vy } = dataFor(size);
  const arena = new Arena(schema, { capacity: size });
  arena.insertMany(size, { x, y, vx, vy });
  return arena;
}

/** A case over a full arena. `make` returns the timed function. */
function over(make: (arena: Bodies, size: number) => () => unknown): (size: number) => Case {
  return (size) => {
    const arena = filled(size);
    return { run: make(arena, size), xs: () => arena.column("x"), wasmBytes: () => arena.byteLength };
  };
}

function picked(arena: Bodies): Body[] {
  return Array.from(dataFor(arena.size).picks, (row) => arena.handleAt(row) as Body);
}

function frame(keepOrder: boolean): (size: number) => Case {
  return (size) => {
    const { x, y, vx, vy, life } = dataFor(size);
    const arena = new Arena({ ...schema, life: "f32" }, { capacity: size });
    arena.insertMany(size, { x, y, vx, vy, life });
    return {
      run() {
        addScaled(arena, "x", "vx", DT);
        addScaled(arena, "y", "vy", DT);
        add(arena, "life", -1);
        const n = removeWhere(arena, "life", "<=", 0, { keepOrder });
        arena.insertMany(n, {
          x: x.subarray(0, n),
          y: y.subarray(0, n),
          vx: vx.subarray(0, n),
          vy: vy.subarray(0, n),
          life: LIFE,
        });
      },
      xs: () => arena.column("x"),
    };
  };
}

export const cases: Cases = {
  footprint: over((arena) => () => addScaled(arena, "x", "vx", DT)),
  "footprint: with refs": over((arena) => () => {
    for (const body of arena.refs()) body.x += body.vx * DT;
  }),
  "update: addScaled": over((arena) => () => {
    addScaled(arena, "x", "vx", DT);
    addScaled(arena, "y", "vy", DT);
  }),
  // Within its capacity the arena keeps its columns, so they can be constants, as the rival's fixed arrays are to V8.
  "update: columns": over((arena, size) => {
    const { x, y, vx, vy } = arena.columns;
    return () => {
      for (let row = 0; row < size; row++) {
        x[row] += vx[row] * DT;
        y[row] += vy[row] * DT;
      }
    };
  }),
  "update: columns, taken anew": over((arena) => () => {
    const { x, y, vx, vy } = arena.columns;
    for (let row = 0, size = arena.size; row < size; row++) {
      x[row] += vx[row] * DT;
      y[row] += vy[row] * DT;
    }
  }),
  "read: rowOf": over((arena) => {
    const handles = picked(arena);
    return () => {
      const { x } = arena.columns;
      let total = 0;
      for (let i = 0; i < handles.length; i++) {
        const row = arena.rowOf(handles[i]);
        if (row >= 0) total += x[row];
      }
      return total;
    };
  }),
  "frame: any order": frame(false),
  "frame: keeping order": frame(true),
  "iterate: rows": over((arena) => () => {
    const { x, vx } = arena.columns;
    for (let row = 0; row < arena.size; row++) x[row] += vx[row];
  }),
  "iterate: forEach": over((arena) => () => {
    const { x, vx } = arena.columns;
    arena.forEach((_, row) => {
      x[row] += vx[row];
    });
  }),
  "iterate: for…of": over((arena) => () => {
    const { x, vx } = arena.columns;
    for (const handle of arena) {
      const row = arena.rowOf(handle);
      x[row] += vx[row];
    }
  }),
  sort: (size) => {
    const original = filled(size);
    const arena = original.clone();
    return { reset: () => arena.copyFrom(original), run: () => arena.sort("x"), xs: () => orderOf(arena.column("x")) };
  },
  "save: snapshot": (size) => {
    const source = filled(size);
    let copy: Bodies;
    return {
      run: () => {
        copy = restore(schema, snapshot(source));
      },
      xs: () => copy.column("x"),
    };
  },
};
