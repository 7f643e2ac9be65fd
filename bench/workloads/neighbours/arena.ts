import { Arena, type Handle, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { ArenaGame } from "../../../examples/demo/flock/game/arena.js";
import { ALIGN, GATHER, SHY, SIGHT, THRUST } from "../../../examples/demo/flock/game/constants.js";
import { DT, dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { cloud, played, sizesOf } from "./scenes.js";

const PLANE = vector("f32", 2);
const SPACE = vector("f32", 3);

function flock(size: number, neighbours: number): Case {
  const birds = new Arena({ pos: PLANE, vel: PLANE, acc: PLANE });
  const { pos, vel } = cloud(size, 2, neighbours);
  birds.insertMany(size, { pos, vel });
  const source = `
    let push = vec(0, 0);
    let heading = vec(0, 0);
    let offset = vec(0, 0);
    let count = 0;
    for (const other of birds.near("pos", pos, ${SIGHT})) {
      const away = pos - other.pos;
      push += away * (1 / (dot(away, away) + 1));
      heading += other.vel;
      offset += away;
      count++;
    }
    acc = push * ${SHY};
    if (count > 0) acc += (heading / count - vel) * ${ALIGN} - offset / count * ${GATHER};`;
  const steer = compile(birds, { birds }, source);
  return { run: () => steer(), xs: () => sizesOf(birds.column("acc")) };
}

const SHIP = { x: "f32", y: "f32" } as const;
const MISSILE = { x: "f32", y: "f32", vx: "f32", vy: "f32", target: "handle" } as const;

/** Each missile has a target picked at random, and a tenth of the ships are gone. */
function chase(size: number): { ships: Arena<typeof SHIP>; missiles: Arena<typeof MISSILE> } {
  const { x, y, picks } = dataFor(size);
  const ships = new Arena(SHIP);
  const handles = ships.insertMany(size, { x: y, y: x });
  for (let i = 0; i < size; i += 10) ships.remove(handles[i] as Handle<typeof SHIP>);
  const missiles = new Arena(MISSILE);
  missiles.insertMany(size, { x, y, target: Array.from(picks, (pick) => handles[pick]) });
  return { ships, missiles };
}

export const cases: Cases = {
  "flock-5": (size) => flock(size, 5),
  "flock-22": (size) => flock(size, 22),
  nearest: (size) => {
    const prey = new Arena({ pos: SPACE });
    prey.insertMany(size, { pos: cloud(size, 3, 5).pos });
    const hunters = new Arena({ pos: SPACE, target: "handle" });
    hunters.insertMany(size, { pos: cloud(size, 3, 5, 5).pos });
    const source = `
      let best = Infinity;
      target = null;
      for (const other of prey.near("pos", pos, ${SIGHT})) {
        const away = other.pos - pos;
        const square = dot(away, away);
        if (square < best) {
          best = square;
          target = other;
        }
      }`;
    const aim = compile(hunters, { prey }, source);
    return {
      run: () => aim(),
      xs: () => Array.from(hunters.column("target"), (target) => prey.rowOf(target as Handle<typeof prey.schema>)),
    };
  },
  "homing: get": (size) => {
    const { ships, missiles } = chase(size);
    const source = `
      const ship = ships.get(target);
      if (!ship) return;
      const dx = ship.x - x;
      const dy = ship.y - y;
      const scale = ${THRUST} / sqrt(dx * dx + dy * dy + 1);
      vx = dx * scale;
      vy = dy * scale;
      x += vx * dt;
      y += vy * dt;`;
    const home = compile(missiles, { dt: "f32", ships }, source);
    return { run: () => home({ dt: DT }), xs: () => sizesOf(missiles.column("x"), missiles.column("vy")) };
  },
  "homing: rowOf": (size) => {
    const { ships, missiles } = chase(size);
    const { x, y, vx, vy, target } = missiles.columns;
    const { x: shipX, y: shipY } = ships.columns;
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        const row = ships.rowOf(target[i] as Handle<typeof SHIP>);
        if (row < 0) continue;
        const dx = shipX[row] - x[i];
        const dy = shipY[row] - y[i];
        const scale = THRUST / Math.sqrt(dx * dx + dy * dy + 1);
        vx[i] = dx * scale;
        vy[i] = dy * scale;
        x[i] += dx * scale * DT;
        y[i] += dy * scale * DT;
      }
    };
    return { run, xs: () => sizesOf(x, vy) };
  },
  game: (size) => played(new ArenaGame(size)),
};
