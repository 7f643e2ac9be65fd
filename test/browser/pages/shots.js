// Runs in the pages and in Node.
import { bitsOf, seeded } from "./compiled.js";
import { compile } from "./node_modules/slot-arena/dist/compile.js";
import { Arena } from "./node_modules/slot-arena/dist/index.js";

function battle() {
  const shots = new Arena({ pos: "vec2", power: "f32" });
  const enemies = new Arena({ pos: "vec2", hp: "f32", frozen: "bool", kind: "u8" });
  const stats = { damage: 0 };
  const byKind = new Uint32Array(3);
  const hit = compile(
    shots,
    { shots, enemies, stats, byKind },
    `
    for (const enemy of enemies.near("pos", pos, 9)) {
      enemy.hp -= power;
      enemy.frozen = true;
      stats.damage += power;
      byKind[enemy.kind]++;
      shots.remove(this);
      break;
    }
  `,
  );
  return { shots, enemies, stats, byKind, hit };
}

/** Two shots hit the first enemy, one misses, and one hits the last. */
export function shootFour() {
  const { shots, enemies, stats, byKind, hit } = battle();
  enemies.insertMany(3, { pos: [0, 0, 100, 0, 200, 0], hp: 5, kind: [2, 1, 0] });
  shots.insertMany(4, { pos: [1, 0, 0, 8, 50, 0, 195, 0], power: [6, 2, 7, 1.5] });
  hit();
  return {
    hp: [...enemies.column("hp")],
    frozen: [...enemies.column("frozen")],
    stats,
    byKind: [...byKind],
    left: [...shots.values()],
  };
}

/** The powers differ so widely that the order of a sum shows in its bits. */
export function shootMany() {
  const { shots, enemies, stats, byKind, hit } = battle();
  const next = seeded(5);
  const place = () => [next() * 200, next() * 200];
  for (let i = 0; i < 300; i++) enemies.insert({ pos: place(), hp: 100, kind: i % 3 });
  for (let i = 0; i < 5003; i++) shots.insert({ pos: place(), power: next() * (i % 7 ? 1 : 1e9) });
  hit();
  return { hp: bitsOf(enemies.column("hp")), stats, byKind: [...byKind], left: bitsOf(shots.column("power")) };
}
