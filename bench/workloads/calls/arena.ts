import { Arena, type Handle, type Schema } from "slot-arena";
import { compile } from "slot-arena/compile";
import { BOUND, DT, dataFor, picked } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { useOtherFloatRefs, useOtherVectors } from "../../harness/other-schemas.js";
import { type Body, body, type Make, share, type VectorBody, vectorBody } from "./entities.js";

const BODY = { x: "f32", y: "f32", vx: "f32", vy: "f32" } as const;
const VECTOR_BODY = { pos: "vec2", vel: "vec2" } as const;

/** Returns the timed function. */
type Work<S extends Schema> = (arena: Arena<S>, all: Handle<S>[]) => () => unknown;

/** A case over a full arena, whose values come from `make`. */
function over<S extends Schema>(schema: S, make: Make<Body | VectorBody>, work: Work<S>): (size: number) => Case {
  return (size) => {
    const arena = new Arena(schema, { capacity: size });
    const all = Array.from({ length: size }, (_, i) => arena.insert(make(dataFor(size), i) as never));
    return { run: work(arena, all), xs: () => Array.from(arena.values(), (values) => share(values as never)) };
  };
}

const overBodies = (work: Work<typeof BODY>) => over(BODY, body, work);

export const cases: Cases = {
  "access: ref": overBodies((arena, all) => {
    const handles = picked(all);
    return () => {
      for (let i = 0; i < handles.length; i++) {
        const e = arena.ref(handles[i]);
        e.x += e.vx;
      }
    };
  }),
  get: overBodies((arena, all) => {
    const handles = picked(all);
    return () => {
      let total = 0;
      for (let i = 0; i < handles.length; i++) {
        const e = arena.get(handles[i]);
        if (e !== undefined) total += e.x + e.vx;
      }
      return total;
    };
  }),
  set: overBodies((arena, all) => {
    const { vx, vy } = dataFor(all.length);
    const handles = picked(all);
    return () => {
      for (let i = 0; i < handles.length; i++) arena.set(handles[i], { x: vx[i], y: vy[i] });
    };
  }),
  "churn: columns": overBodies((arena, { length }) => {
    const data = dataFor(length);
    return () => {
      for (let i = 0; i < length; i++) {
        arena.remove(arena.handleAt(data.picks[i]) as Handle<typeof BODY>);
        arena.insert();
        const { x, y, vx, vy } = arena.columns;
        const row = arena.size - 1;
        x[row] = data.x[i];
        y[row] = data.y[i];
        vx[row] = data.vx[i];
        vy[row] = data.vy[i];
      }
    };
  }),
  "churn: insert({…})": overBodies((arena, all) => {
    const data = dataFor(all.length);
    const last = all.length - 1;
    return () => {
      for (let i = 0; i <= last; i++) {
        arena.remove(all[data.picks[i]]);
        all[data.picks[i]] = all[last];
        all[last] = arena.insert(body(data, i));
      }
    };
  }),
  "loop: for…of": overBodies((arena) => () => {
    let count = 0;
    for (const handle of arena) {
      const e = arena.ref(handle);
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
  "loop: refs": overBodies((arena) => () => {
    let count = 0;
    for (const e of arena.refs()) {
      e.x += e.vx * DT;
      e.y += e.vy * DT;
      if (e.x < BOUND) count++;
    }
    return count;
  }),
  "vector-loop: refs": over(VECTOR_BODY, vectorBody, (arena) => {
    useOtherFloatRefs();
    useOtherVectors();
    return () => {
      for (const e of arena.refs()) {
        e.pos.x += e.vel.x * DT;
        e.pos.y += e.vel.y * DT;
      }
    };
  }),
  "vector-loop: function kernel": over(VECTOR_BODY, vectorBody, (arena) => {
    const move = compile(arena, { dt: "f64" }, (e, { dt }) => {
      e.pos.x += e.vel.x * dt;
      e.pos.y += e.vel.y * dt;
    });
    return () => move({ dt: DT });
  }),
};
