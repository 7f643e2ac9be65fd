// One component of typed arrays, which are constants of the system that loops over a query.
import { addComponent, addEntity, asBuffer, createWorld, query } from "bitecs";
import { DT } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { BURN, COOLING, DRAG, FULL_HP, GRAVITY, KICK, PULL, SIDE, SPEED } from "./constants.js";
import * as scenes from "./scenes.js";
import { Quarry, valuesOf } from "./scenes.js";

type Component = Record<string, Float32Array | Uint8Array>;

/** Makes an entity for each row of the columns. Gives a component with their values, and the query for it. */
function populate<C extends Component>(size: number, columns: C): [C, () => Readonly<Uint32Array>] {
  const world = createWorld();
  const component: Component = {};
  for (const [name, column] of Object.entries(columns)) {
    component[name] = column instanceof Uint8Array ? new Uint8Array(size + 1) : new Float32Array(size + 1);
  }
  for (let row = 0; row < size; row++) {
    const id = addEntity(world);
    addComponent(world, id, component);
    for (const name in columns) component[name][id] = columns[name][row];
  }
  return [component as C, () => query(world, [component], asBuffer) as Readonly<Uint32Array>];
}

export const cases: Cases = {
  step: (size) => {
    const [{ x, vx }, all] = populate(size, scenes.movers(size));
    const run = (): void => {
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        x[id] += vx[id] * DT;
      }
    };
    return { run, xs: () => x };
  },
  bounce: (size) => {
    const [{ x, y, vx, vy, age }, all] = populate(size, scenes.balls(size));
    const run = (): void => {
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        let speedX = vx[id] * DRAG;
        let speedY = (vy[id] - GRAVITY * DT) * DRAG;
        let atX = x[id] + speedX * DT;
        let atY = y[id] + speedY * DT;
        if (atX < 0) {
          atX = 0;
          speedX = KICK;
        } else if (atX > SIDE) {
          atX = SIDE;
          speedX = -KICK;
        }
        if (atY < 0) {
          atY = 0;
          speedY = KICK;
        }
        x[id] = atX;
        y[id] = atY;
        vx[id] = speedX;
        vy[id] = speedY;
        age[id] += DT;
      }
    };
    return { run, xs: () => valuesOf(x, y, vx, vy, age) };
  },
  "bounce-vec3": (size) => {
    const [{ x, y, z, vx, vy, vz, age }, all] = populate(size, scenes.spheres(size));
    const run = (): void => {
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        let speedX = vx[id] * DRAG;
        let speedY = (vy[id] - GRAVITY * DT) * DRAG;
        let speedZ = vz[id] * DRAG;
        let atX = x[id] + speedX * DT;
        let atY = y[id] + speedY * DT;
        let atZ = z[id] + speedZ * DT;
        if (atX < 0) {
          atX = 0;
          speedX = KICK;
        } else if (atX > SIDE) {
          atX = SIDE;
          speedX = -KICK;
        }
        if (atY < 0) {
          atY = 0;
          speedY = KICK;
        }
        if (atZ < 0) {
          atZ = 0;
          speedZ = KICK;
        } else if (atZ > SIDE) {
          atZ = SIDE;
          speedZ = -KICK;
        }
        x[id] = atX;
        y[id] = atY;
        z[id] = atZ;
        vx[id] = speedX;
        vy[id] = speedY;
        vz[id] = speedZ;
        age[id] += DT;
      }
    };
    return { run, xs: () => valuesOf(x, y, z, vx, vy, vz, age) };
  },
  seek: (size) => {
    const [{ x, y, vx, vy, top }, all] = populate(size, scenes.seekers(size));
    const quarry = new Quarry();
    const run = (): void => {
      const { x: goalX, y: goalY } = quarry.move();
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        const atX = x[id];
        const atY = y[id];
        const dx = goalX - atX;
        const dy = goalY - atY;
        const pull = (PULL * DT) / Math.sqrt(dx * dx + dy * dy + 1);
        let speedX = vx[id] + dx * pull;
        let speedY = vy[id] + dy * pull;
        const speed = Math.sqrt(speedX * speedX + speedY * speedY);
        if (speed > top[id]) {
          const brake = top[id] / speed;
          speedX *= brake;
          speedY *= brake;
        }
        x[id] = atX + speedX * DT;
        y[id] = atY + speedY * DT;
        vx[id] = speedX;
        vy[id] = speedY;
      }
    };
    return { run, xs: () => valuesOf(x, y, vx, vy, top) };
  },
  turn: (size) => {
    const [{ x, y, angle, spin }, all] = populate(size, scenes.turners(size));
    const run = (): void => {
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        let heading = angle[id] + spin[id] * DT;
        if (heading > Math.PI) heading -= 2 * Math.PI;
        angle[id] = heading;
        x[id] += Math.cos(heading) * (SPEED * DT);
        y[id] += Math.sin(heading) * (SPEED * DT);
      }
    };
    return { run, xs: () => valuesOf(x, y, angle, spin) };
  },
  burn: (size) => {
    const [{ heat, fuel, hp, burning }, all] = populate(size, scenes.units(size));
    const run = (): void => {
      const ids = all();
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        if (burning[id]) {
          heat[id] += fuel[id] * DT;
          hp[id] -= BURN;
          if (hp[id] < BURN) burning[id] = 0;
        } else {
          heat[id] *= COOLING;
          if (++hp[id] >= FULL_HP) burning[id] = 1;
        }
      }
    };
    return { run, xs: () => valuesOf(heat, fuel, hp, burning) };
  },
};
