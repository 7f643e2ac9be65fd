// Nothing is compiled until a case is made, so this file loads on a baseline that has no compiler.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { DT } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { BURN, COOLING, DRAG, FULL_HP, GRAVITY, KICK, PULL, SIDE, SPEED } from "./constants.js";
import * as scenes from "./scenes.js";
import { Quarry, valuesOf } from "./scenes.js";

/** 30 lines. The serial number is part of the code, so that neither the package's cache nor the engine's answers. */
function thirtyLines(serial: number): string {
  return `const toGoal = goal - pos;
    const range = length(toGoal);
    let push = vec(0, -${GRAVITY}, 0);
    if (range > 1) push += toGoal / range * ${PULL};
    const angle = random(${serial}) * 2 * Math.PI;
    push.x += cos(angle) * 4;
    push.z += sin(angle) * 4;
    vel = (vel + push * dt) * ${DRAG};
    const speed = length(vel);
    if (speed > ${KICK}) vel *= ${KICK} / speed;
    pos += vel * dt;
    if (pos.y < 0) {
      pos.y = 0;
      vel.y = abs(vel.y) * 0.8;
      hp = max(hp - ${BURN}, 0);
    }
    if (pos.x < 0 || pos.x > ${SIDE}) vel.x = -vel.x;
    if (pos.z < 0 || pos.z > ${SIDE}) vel.z = -vel.z;
    pos = clamp(pos, 0, ${SIDE});
    age += dt;
    if (burning) {
      heat = mix(heat, 100, dt);
      hp = max(hp - 1, 0);
    } else {
      heat *= exp(-dt);
      if (hp < ${FULL_HP}) hp++;
    }
    burning = heat > 50 || (burning && hp > 0);
    if (hp > 0) return;
    vel = vec(0, 0, 0);`;
}

export const cases: Cases = {
  bounce: (size) => {
    const arena = new Arena({ x: "f32", y: "f32", vx: "f32", vy: "f32", age: "f32" }, { capacity: size });
    arena.insertMany(size, scenes.balls(size));
    const source = `
      vx *= ${DRAG};
      vy = (vy - ${GRAVITY} * dt) * ${DRAG};
      x += vx * dt;
      y += vy * dt;
      if (x < 0) { x = 0; vx = ${KICK}; }
      else if (x > ${SIDE}) { x = ${SIDE}; vx = ${-KICK}; }
      if (y < 0) { y = 0; vy = ${KICK}; }
      age += dt;`;
    const bounce = compile(arena, { dt: "f32" }, source);
    return { run: () => bounce({ dt: DT }), xs: () => valuesOf(...Object.values(arena.columns)) };
  },
  "bounce-vec3": (size) => {
    const arena = new Arena({ pos: vector("f32", 3), vel: vector("f32", 3), age: "f32" }, { capacity: size });
    arena.insertMany(size, scenes.interleavedSpheres(size));
    const source = `
      vel.y -= ${GRAVITY} * dt;
      vel *= ${DRAG};
      pos += vel * dt;
      if (pos.x < 0) { pos.x = 0; vel.x = ${KICK}; }
      else if (pos.x > ${SIDE}) { pos.x = ${SIDE}; vel.x = ${-KICK}; }
      if (pos.y < 0) { pos.y = 0; vel.y = ${KICK}; }
      if (pos.z < 0) { pos.z = 0; vel.z = ${KICK}; }
      else if (pos.z > ${SIDE}) { pos.z = ${SIDE}; vel.z = ${-KICK}; }
      age += dt;`;
    const bounce = compile(arena, { dt: "f32" }, source);
    return { run: () => bounce({ dt: DT }), xs: () => valuesOf(...Object.values(arena.columns)) };
  },
  seek: (size) => {
    const arena = new Arena({ x: "f32", y: "f32", vx: "f32", vy: "f32", top: "f32" }, { capacity: size });
    arena.insertMany(size, scenes.seekers(size));
    const source = `
      const dx = goalX - x;
      const dy = goalY - y;
      const pull = ${PULL} * dt / sqrt(dx * dx + dy * dy + 1);
      vx += dx * pull;
      vy += dy * pull;
      const speed = sqrt(vx * vx + vy * vy);
      if (speed > top) {
        const brake = top / speed;
        vx *= brake;
        vy *= brake;
      }
      x += vx * dt;
      y += vy * dt;`;
    const seek = compile(arena, { dt: "f32", goalX: "f32", goalY: "f32" }, source);
    const quarry = new Quarry();
    return {
      run() {
        const { x, y } = quarry.move();
        seek({ dt: DT, goalX: x, goalY: y });
      },
      xs: () => valuesOf(...Object.values(arena.columns)),
    };
  },
  turn: (size) => {
    const arena = new Arena({ x: "f32", y: "f32", angle: "f32", spin: "f32" }, { capacity: size });
    arena.insertMany(size, scenes.turners(size));
    const source = `
      angle += spin * dt;
      if (angle > Math.PI) angle -= 2 * Math.PI;
      x += cos(angle) * (${SPEED} * dt);
      y += sin(angle) * (${SPEED} * dt);`;
    const turn = compile(arena, { dt: "f32" }, source);
    return { run: () => turn({ dt: DT }), xs: () => valuesOf(...Object.values(arena.columns)) };
  },
  burn: (size) => {
    const arena = new Arena({ heat: "f32", fuel: "f32", hp: "u8", burning: "bool" }, { capacity: size });
    const units = scenes.units(size);
    arena.insertMany(size, { ...units, burning: Array.from(units.burning, Boolean) });
    const source = `
      if (burning) {
        heat += fuel * dt;
        hp -= ${BURN};
        if (hp < ${BURN}) burning = false;
      } else {
        heat *= ${COOLING};
        hp++;
        if (hp >= ${FULL_HP}) burning = true;
      }`;
    const burn = compile(arena, { dt: "f32" }, source);
    return { run: () => burn({ dt: DT }), xs: () => valuesOf(...Object.values(arena.columns)) };
  },
  compile: (size) => {
    const [pos, vel] = [vector("f32", 3), vector("f32", 3)];
    const arena = new Arena({ pos, vel, age: "f32", heat: "f32", hp: "u8", burning: "bool" }, { capacity: size });
    arena.insertMany(size, scenes.interleavedSpheres(size));
    let serial = 0;
    return {
      // The first run counts, since an engine may put off its own compiling until then.
      run: () => compile(arena, { dt: "f32", goal: pos }, thirtyLines(serial++))({ dt: DT, goal: [64, 64, 64] }),
      xs: () => arena.column("age"),
    };
  },
};
