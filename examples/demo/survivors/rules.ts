// What one enemy or one shot does in a step. A kernel sees no variable around it, so each rule is handed all that it
// uses as its second argument.
import type { KernelArena } from "slot-arena/compile";
import type { Enemy, GameWorld, KINDS, Player, Shot } from "./state.js";

interface Shared {
  player: Player;
  KINDS: typeof KINDS;
  DT: number;
  VIEW: number;
}

interface Arenas {
  enemies: KernelArena<GameWorld["parts"]["enemies"]>;
  shots: KernelArena<GameWorld["parts"]["shots"]>;
}

// The first three rules change only their own enemy, so they run in a loop over refs or as kernels. They give the same
// bits either way, because their maths is exact: `Math.sqrt` is, and `Math.hypot` or `Math.sin` would not be.

/** Heads for the player, slowly if it burns. Turning takes a moment, so a push is not lost at once. */
export function chase(enemy: Enemy, { player, KINDS, DT }: Shared): void {
  const dx = player.pos.x - enemy.pos.x;
  const dy = player.pos.y - enemy.pos.y;
  const distance = Math.max(Math.sqrt(dx * dx + dy * dy), 1);
  const speed = KINDS[enemy.kind].speed * (enemy.burning ? 0.25 : 1);
  enemy.vel.x += ((dx / distance) * speed - enemy.vel.x) * 6 * DT;
  enemy.vel.y += ((dy / distance) * speed - enemy.vel.y) * 6 * DT;
}

/** An enemy that falls far behind comes back from the opposite side, so the player cannot outrun the crowd. */
export function walk(enemy: Enemy, { player, DT, VIEW }: Shared): void {
  enemy.pos.x += enemy.vel.x * DT;
  enemy.pos.y += enemy.vel.y * DT;
  const dx = player.pos.x - enemy.pos.x;
  const dy = player.pos.y - enemy.pos.y;
  if (Math.sqrt(dx * dx + dy * dy) > VIEW * 1.25)
    enemy.pos = { x: player.pos.x + dx * 0.9, y: player.pos.y + dy * 0.9 };
}

export function burn(enemy: Enemy, { DT }: Shared): void {
  if (!enemy.burning) return;
  enemy.hp -= 4.5 * DT;
  enemy.burning.seconds += DT;
  if (enemy.burning.seconds > 1.5) enemy.burning = null;
}

// The other two look for neighbours with `near`, which only a kernel has.

/** Steps away from the enemies that it touches, and catches fire from them. */
export function jostle(enemy: Enemy, { enemies, KINDS, DT }: Shared & Arenas): void {
  for (const other of enemies.near("pos", enemy.pos, 18)) {
    const dx = enemy.pos.x - other.pos.x;
    const dy = enemy.pos.y - other.pos.y;
    const distance = Math.max(Math.sqrt(dx * dx + dy * dy), 0.1);
    const overlap = KINDS[enemy.kind].radius + KINDS[other.kind].radius + 4 - distance;
    if (overlap <= 0) continue;
    enemy.vel.x += (dx / distance) * overlap * 250 * DT;
    enemy.vel.y += (dy / distance) * overlap * 250 * DT;
    if (!enemy.burning && other.burning && other.burning.jumps > 0 && other.burning.seconds > 0.2) {
      enemy.burning = { seconds: 0, jumps: other.burning.jumps - 1 };
    }
  }
}

/** Sets fire to an enemy that the shot touches. These writes are effects: they happen once every shot has looked. */
export function hit(shot: Shot, { enemies, shots }: Arenas): void {
  for (const enemy of enemies.near("pos", shot.pos, 10)) {
    enemy.hp -= 1.5;
    enemy.burning = { seconds: 0, jumps: 4 };
    shots.remove(shot);
    break;
  }
}
