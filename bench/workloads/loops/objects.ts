// Arrays of flat objects of one shape each.
import { DT, xsOf } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { BURN, COOLING, DRAG, FULL_HP, GRAVITY, KICK, PULL, SIDE, SPEED } from "./constants.js";
import * as scenes from "./scenes.js";
import { Quarry } from "./scenes.js";

function valuesOf(entities: readonly object[]): number[] {
  return entities.flatMap((entity) => Object.values(entity).map(Number));
}

export const cases: Cases = {
  step: (size) => {
    const { x, vx } = scenes.movers(size);
    const movers = Array.from({ length: size }, (_, i) => ({ x: x[i], vx: vx[i] }));
    const run = (): void => {
      for (let i = 0; i < movers.length; i++) {
        const mover = movers[i];
        mover.x += mover.vx * DT;
      }
    };
    return { run, xs: () => xsOf(movers) };
  },
  bounce: (size) => {
    const { x, y, vx, vy, age } = scenes.balls(size);
    const balls = Array.from({ length: size }, (_, i) => ({ x: x[i], y: y[i], vx: vx[i], vy: vy[i], age: age[i] }));
    const run = (): void => {
      for (let i = 0; i < balls.length; i++) {
        const ball = balls[i];
        let speedX = ball.vx * DRAG;
        let speedY = (ball.vy - GRAVITY * DT) * DRAG;
        let atX = ball.x + speedX * DT;
        let atY = ball.y + speedY * DT;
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
        ball.x = atX;
        ball.y = atY;
        ball.vx = speedX;
        ball.vy = speedY;
        ball.age += DT;
      }
    };
    return { run, xs: () => valuesOf(balls) };
  },
  "bounce-vec3": (size) => {
    const { x, y, z, vx, vy, vz, age } = scenes.spheres(size);
    const spheres = Array.from({ length: size }, (_, i) => ({
      x: x[i],
      y: y[i],
      z: z[i],
      vx: vx[i],
      vy: vy[i],
      vz: vz[i],
      age: age[i],
    }));
    const run = (): void => {
      for (let i = 0; i < spheres.length; i++) {
        const sphere = spheres[i];
        let speedX = sphere.vx * DRAG;
        let speedY = (sphere.vy - GRAVITY * DT) * DRAG;
        let speedZ = sphere.vz * DRAG;
        let atX = sphere.x + speedX * DT;
        let atY = sphere.y + speedY * DT;
        let atZ = sphere.z + speedZ * DT;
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
        sphere.x = atX;
        sphere.y = atY;
        sphere.z = atZ;
        sphere.vx = speedX;
        sphere.vy = speedY;
        sphere.vz = speedZ;
        sphere.age += DT;
      }
    };
    return { run, xs: () => valuesOf(spheres) };
  },
  seek: (size) => {
    const { x, y, vx, vy, top } = scenes.seekers(size);
    const seekers = Array.from({ length: size }, (_, i) => ({ x: x[i], y: y[i], vx: vx[i], vy: vy[i], top: top[i] }));
    const quarry = new Quarry();
    const run = (): void => {
      const { x: goalX, y: goalY } = quarry.move();
      for (let i = 0; i < seekers.length; i++) {
        const seeker = seekers[i];
        const atX = seeker.x;
        const atY = seeker.y;
        const dx = goalX - atX;
        const dy = goalY - atY;
        const pull = (PULL * DT) / Math.sqrt(dx * dx + dy * dy + 1);
        let speedX = seeker.vx + dx * pull;
        let speedY = seeker.vy + dy * pull;
        const speed = Math.sqrt(speedX * speedX + speedY * speedY);
        if (speed > seeker.top) {
          const brake = seeker.top / speed;
          speedX *= brake;
          speedY *= brake;
        }
        seeker.x = atX + speedX * DT;
        seeker.y = atY + speedY * DT;
        seeker.vx = speedX;
        seeker.vy = speedY;
      }
    };
    return { run, xs: () => valuesOf(seekers) };
  },
  turn: (size) => {
    const { x, y, angle, spin } = scenes.turners(size);
    const turners = Array.from({ length: size }, (_, i) => ({ x: x[i], y: y[i], angle: angle[i], spin: spin[i] }));
    const run = (): void => {
      for (let i = 0; i < turners.length; i++) {
        const turner = turners[i];
        let heading = turner.angle + turner.spin * DT;
        if (heading > Math.PI) heading -= 2 * Math.PI;
        turner.angle = heading;
        turner.x += Math.cos(heading) * (SPEED * DT);
        turner.y += Math.sin(heading) * (SPEED * DT);
      }
    };
    return { run, xs: () => valuesOf(turners) };
  },
  burn: (size) => {
    const { heat, fuel, hp, burning } = scenes.units(size);
    const units = Array.from({ length: size }, (_, i) => ({
      heat: heat[i],
      fuel: fuel[i],
      hp: hp[i],
      burning: burning[i] === 1,
    }));
    const run = (): void => {
      for (let i = 0; i < units.length; i++) {
        const unit = units[i];
        if (unit.burning) {
          unit.heat += unit.fuel * DT;
          unit.hp -= BURN;
          if (unit.hp < BURN) unit.burning = false;
        } else {
          unit.heat *= COOLING;
          if (++unit.hp >= FULL_HP) unit.burning = true;
        }
      }
    };
    return { run, xs: () => valuesOf(units) };
  },
};
