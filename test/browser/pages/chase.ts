// A kernel that is a function, beside a loop over refs that calls the same function.
import { Arena, handleOf, type Ref, type Schema } from "slot-arena";
import { compile, random } from "slot-arena/compile";

const ENEMY = { pos: "vec2", hp: "f32", shield: "f32", kind: "u8", frozen: "bool" } satisfies Schema;
const KINDS = [{ speed: 30 }, { speed: 47.5 }, { speed: 81 }];

function hurt(enemy: Ref<typeof ENEMY>, amount: number): void {
  const soaked = Math.min(enemy.shield, amount);
  enemy.shield -= soaked;
  enemy.hp -= amount - soaked;
}

function crowd(): Arena<typeof ENEMY> {
  const enemies = new Arena(ENEMY, { id: 1 });
  for (let i = 0; i < 101; i++) {
    const pos = { x: ((i * 37) % 200) - 100, y: ((i * 59) % 160) - 80 };
    enemies.insert({ pos, hp: 100, shield: i % 7, kind: i % 3, frozen: i % 10 === 0 });
  }
  return enemies;
}

/** The enemies after that many frames: as the kernel leaves them, and as JavaScript does. */
export function chaseFor(frames: number): { kernel: unknown[]; refs: unknown[] } {
  const enemies = crowd();
  const player = { x: 0, y: 0 };
  const chase = compile(enemies, { dt: "f64", player, KINDS, hurt }, (enemy, { dt, player, KINDS, hurt }) => {
    const dx = player.x - enemy.pos.x,
      dy = player.y - enemy.pos.y;
    const gap = Math.sqrt(dx * dx + dy * dy);
    if (gap < 30) hurt(enemy, 1);
    if (enemy.frozen || gap === 0) return;
    const step = (KINDS[enemy.kind].speed * dt) / gap;
    enemy.pos.x += dx * step;
    enemy.pos.y += dy * step;
  });
  const mend = compile(enemies, { frame: "u32", random, handleOf }, (enemy, { frame, random, handleOf }) => {
    enemy.shield += random(enemy, frame) * random(handleOf(enemy), frame, 1);
  });

  const twins = crowd();
  for (let frame = 0; frame < frames; frame++) {
    player.x += 0.3;
    chase({ dt: 1 / 60 });
    mend({ frame });
    for (const twin of twins.refs()) {
      const [dx, dy] = [player.x - twin.pos.x, player.y - twin.pos.y];
      const gap = Math.sqrt(dx * dx + dy * dy);
      if (gap < 30) hurt(twin, 1);
      if (!twin.frozen && gap !== 0) {
        const step = (KINDS[twin.kind].speed * (1 / 60)) / gap;
        twin.pos = { x: twin.pos.x + dx * step, y: twin.pos.y + dy * step };
      }
      twin.shield += random(twin, frame) * random(twin, frame, 1);
    }
  }
  return { kernel: enemies.toJSON(), refs: twins.toJSON() };
}
