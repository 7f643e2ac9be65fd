import { Arena, type Handle, Links, SecondaryMap } from "slot-arena";
import { add, addScaled, count, max, min, removeWhere, sum } from "slot-arena/kernels";
import { restore, snapshot } from "slot-arena/snapshot";
import { BOUND, DT, dataFor, LIFE, orderOf } from "../../data.js";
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

/** The same, for work that uses the arena up. If `ordered`, the checksum covers the order. */
function overFresh(
  work: (arena: Bodies) => unknown,
  { ordered = false, companions = false } = {},
): (size: number) => Case {
  return (size) => {
    const original = filled(size);
    const arena = original.clone();
    if (companions) {
      // They stay empty, and the arena keeps them alive.
      new SecondaryMap(arena);
      new Links(arena, arena);
    }
    return {
      reset: () => arena.copyFrom(original),
      run: () => work(arena),
      xs: () => (ordered ? orderOf(arena.column("x")) : arena.column("x")),
    };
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
  "spawn: insertMany": (size) => {
    const { x, y, vx, vy } = dataFor(size);
    const arena = new Arena(schema);
    return {
      run() {
        arena.insertMany(size, { x, y, vx, vy });
        const last = arena.columns.x[size - 1];
        arena.clear();
        return last;
      },
    };
  },
  "grow: columns": (size) => {
    const data = dataFor(size);
    let arena: Bodies;
    return {
      run() {
        arena = new Arena(schema);
        for (let row = 0; row < size; row++) {
          arena.insert();
          const { x, y, vx, vy } = arena.columns;
          x[row] = data.x[row];
          y[row] = data.y[row];
          vx[row] = data.vx[row];
          vy[row] = data.vy[row];
        }
      },
      xs: () => arena.column("x"),
    };
  },
  "grow: insert({…})": (size) => {
    const { x, y, vx, vy } = dataFor(size);
    let arena: Bodies;
    return {
      run() {
        arena = new Arena(schema);
        for (let i = 0; i < size; i++) arena.insert({ x: x[i], y: y[i], vx: vx[i], vy: vy[i] });
      },
      xs: () => arena.column("x"),
    };
  },
  "frame: any order": frame(false),
  "frame: keeping order": frame(true),
  "filter: removeWhere": overFresh((arena) => void removeWhere(arena, "x", "<", BOUND)),
  "filter: removeWhere, with companions": overFresh((arena) => void removeWhere(arena, "x", "<", BOUND), {
    companions: true,
  }),
  "filter: retain": overFresh((arena) => {
    const { x } = arena.columns;
    arena.retain((_, row) => x[row] >= BOUND);
  }),
  clear: overFresh((arena) => arena.clear()),
  "clear: with companions": overFresh((arena) => arena.clear(), { companions: true }),
  sum: over((arena) => () => sum(arena, "x")),
  min: over((arena) => () => min(arena, "x")),
  max: over((arena) => () => max(arena, "x")),
  count: over((arena) => () => count(arena, "x", "<", BOUND)),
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
  sort: overFresh((arena) => arena.sort("x"), { ordered: true }),
  "copy: copyFrom": (size) => {
    const source = filled(size);
    const target = new Arena(schema, { capacity: size });
    return { run: () => target.copyFrom(source), xs: () => target.column("x") };
  },
  clone: (size) => {
    const source = filled(size);
    let copy: Bodies;
    return {
      run: () => {
        copy = source.clone();
      },
      xs: () => copy.column("x"),
    };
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
