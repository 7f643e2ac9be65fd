// Calls on a whole arena, of a schema that mixes widths, a vector and a string.
import { Arena, vector } from "slot-arena";
import { BOUND, dataFor } from "../../data.js";
import type { Cases } from "../../harness/case.js";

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

export const cases: Cases = {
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
