// The arena's calls for one entity, on a schema that mixes widths, a vector and a string.
import { Arena, type Handle, vector } from "slot-arena";
import { BOUND, dataFor } from "../../data.js";
import type { Case } from "../../harness/case.js";
import type { Cases } from "../index.js";

const schema = {
  x: "f32",
  vx: "f32",
  mass: "f64",
  hp: "u16",
  team: "u8",
  at: vector("f32", 3),
  name: "string",
} as const;
type Units = Arena<typeof schema>;
type Unit = Handle<typeof schema>;

const NAMES = ["scout", "archer", "knight", "healer"];

function filled(size: number): Units {
  const { x, y, vx, vy, life } = dataFor(size);
  const arena = new Arena(schema, { capacity: size });
  arena.insertMany(size, {
    x,
    vx,
    mass: Float64Array.from(y),
    hp: Uint16Array.from(life),
    team: 1,
    at: Float32Array.from({ length: size * 3 }, (_, i) => vy[i % size]),
    name: Array.from({ length: size }, (_, i) => NAMES[i & 3]),
  });
  return arena;
}

/** One number for each entity, to which every field with a column adds. */
function totals(arena: Units): number[] {
  const { x, vx, mass, hp, team, at } = arena.columns;
  return Array.from({ length: arena.size }, (_, i) => x[i] + vx[i] + mass[i] + hp[i] + team[i] + at[i * 3 + 1]);
}

function over(make: (arena: Units, size: number) => () => unknown): (size: number) => Case {
  return (size) => {
    const arena = filled(size);
    return { run: make(arena, size), xs: () => totals(arena) };
  };
}

function picked(arena: Units): Unit[] {
  return Array.from(dataFor(arena.size).picks, (row) => arena.handleAt(row) as Unit);
}

export const cases: Cases = {
  "mixed-access: ref": over((arena) => {
    const handles = picked(arena);
    return () => {
      for (let i = 0; i < handles.length; i++) {
        const unit = arena.ref(handles[i]);
        unit.x += unit.vx;
      }
    };
  }),
  // The string has no column, and stays empty.
  "mixed-churn: columns": over((arena, size) => {
    const data = dataFor(size);
    return () => {
      for (let i = 0; i < size; i++) {
        arena.remove(arena.handleAt(data.picks[i]) as Unit);
        arena.insert();
        const { x, vx, mass, hp, team, at } = arena.columns;
        const row = arena.size - 1;
        x[row] = data.x[i];
        vx[row] = data.vx[i];
        mass[row] = data.y[i];
        hp[row] = i & 1023;
        team[row] = i & 3;
        at[row * 3] = data.x[i];
        at[row * 3 + 1] = data.y[i];
        at[row * 3 + 2] = data.vy[i];
      }
    };
  }),
  "mixed-churn: insert({…})": over((arena, size) => {
    const { x, y, vx, vy, picks } = dataFor(size);
    return () => {
      for (let i = 0; i < size; i++) {
        arena.remove(arena.handleAt(picks[i]) as Unit);
        arena.insert({
          x: x[i],
          vx: vx[i],
          mass: y[i],
          hp: i & 1023,
          team: i & 3,
          at: [x[i], y[i], vy[i]],
          name: NAMES[i & 3],
        });
      }
    };
  }),
  "mixed-set": over((arena, size) => {
    const { y } = dataFor(size);
    const handles = picked(arena);
    return () => {
      for (let i = 0; i < handles.length; i++) arena.set(handles[i], { x: y[i], hp: i & 1023 });
    };
  }),
  "mixed-filter: retain": (size) => {
    const original = filled(size);
    const arena = original.clone();
    return {
      reset: () => arena.copyFrom(original),
      run() {
        const { x } = arena.columns;
        arena.retain((_, row) => x[row] >= BOUND);
      },
      xs: () => totals(arena),
    };
  },
  "mixed-copy: copyFrom": (size) => {
    const source = filled(size);
    const target = new Arena(schema, { capacity: size });
    return { run: () => target.copyFrom(source), xs: () => totals(target) };
  },
};
