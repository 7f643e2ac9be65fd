// The arrays are constants of the function that loops, so that the engine builds their addresses and lengths into it.
import { DT } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { BURN, COOLING, DRAG, FULL_HP, GRAVITY, KICK, PULL, SIDE, SPEED } from "./constants.js";
import * as scenes from "./scenes.js";
import { Quarry, valuesOf } from "./scenes.js";

export const cases: Cases = {
  bounce: (size) => {
    const { x, y, vx, vy, age } = scenes.balls(size);
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        let speedX = vx[i] * DRAG;
        let speedY = (vy[i] - GRAVITY * DT) * DRAG;
        let atX = x[i] + speedX * DT;
        let atY = y[i] + speedY * DT;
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
        x[i] = atX;
        y[i] = atY;
        vx[i] = speedX;
        vy[i] = speedY;
        age[i] += DT;
      }
    };
    return { run, xs: () => valuesOf(x, y, vx, vy, age) };
  },
  "bounce-vec3: an array an axis": (size) => {
    const { x, y, z, vx, vy, vz, age } = scenes.spheres(size);
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        let speedX = vx[i] * DRAG;
        let speedY = (vy[i] - GRAVITY * DT) * DRAG;
        let speedZ = vz[i] * DRAG;
        let atX = x[i] + speedX * DT;
        let atY = y[i] + speedY * DT;
        let atZ = z[i] + speedZ * DT;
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
        x[i] = atX;
        y[i] = atY;
        z[i] = atZ;
        vx[i] = speedX;
        vy[i] = speedY;
        vz[i] = speedZ;
        age[i] += DT;
      }
    };
    return { run, xs: () => valuesOf(x, y, z, vx, vy, vz, age) };
  },
  "bounce-vec3: interleaved": (size) => {
    const { pos, vel, age } = scenes.interleavedSpheres(size);
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        const at = i * 3;
        let speedX = vel[at] * DRAG;
        let speedY = (vel[at + 1] - GRAVITY * DT) * DRAG;
        let speedZ = vel[at + 2] * DRAG;
        let atX = pos[at] + speedX * DT;
        let atY = pos[at + 1] + speedY * DT;
        let atZ = pos[at + 2] + speedZ * DT;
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
        pos[at] = atX;
        pos[at + 1] = atY;
        pos[at + 2] = atZ;
        vel[at] = speedX;
        vel[at + 1] = speedY;
        vel[at + 2] = speedZ;
        age[i] += DT;
      }
    };
    return { run, xs: () => valuesOf(pos, vel, age) };
  },
  seek: (size) => {
    const { x, y, vx, vy, top } = scenes.seekers(size);
    const quarry = new Quarry();
    const run = (): void => {
      const { x: goalX, y: goalY } = quarry.move();
      for (let i = 0; i < size; i++) {
        const atX = x[i];
        const atY = y[i];
        const dx = goalX - atX;
        const dy = goalY - atY;
        const pull = (PULL * DT) / Math.sqrt(dx * dx + dy * dy + 1);
        let speedX = vx[i] + dx * pull;
        let speedY = vy[i] + dy * pull;
        const speed = Math.sqrt(speedX * speedX + speedY * speedY);
        if (speed > top[i]) {
          const brake = top[i] / speed;
          speedX *= brake;
          speedY *= brake;
        }
        x[i] = atX + speedX * DT;
        y[i] = atY + speedY * DT;
        vx[i] = speedX;
        vy[i] = speedY;
      }
    };
    return { run, xs: () => valuesOf(x, y, vx, vy, top) };
  },
  turn: (size) => {
    const { x, y, angle, spin } = scenes.turners(size);
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        let heading = angle[i] + spin[i] * DT;
        if (heading > Math.PI) heading -= 2 * Math.PI;
        angle[i] = heading;
        x[i] += Math.cos(heading) * (SPEED * DT);
        y[i] += Math.sin(heading) * (SPEED * DT);
      }
    };
    return { run, xs: () => valuesOf(x, y, angle, spin) };
  },
  burn: (size) => {
    const { heat, fuel, hp, burning } = scenes.units(size);
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        if (burning[i]) {
          heat[i] += fuel[i] * DT;
          hp[i] -= BURN;
          if (hp[i] < BURN) burning[i] = 0;
        } else {
          heat[i] *= COOLING;
          if (++hp[i] >= FULL_HP) burning[i] = 1;
        }
      }
    };
    return { run, xs: () => valuesOf(heat, fuel, hp, burning) };
  },
};
