import {
  type AnyHandle,
  Arena,
  type FixedArena,
  type Handle,
  handleOf,
  handleTo,
  optional,
  type ReadonlyArena,
  type Ref,
  type Schema,
  vector,
} from "slot-arena";
import { compile, type KernelArena, type KernelArguments, type KernelFunction, random } from "slot-arena/compile";
import { expectTypeOf, test } from "vitest";

const ENEMY = {
  pos: "vec2",
  hp: "f32",
  shield: "f32",
  kind: "u8",
  frozen: "bool",
  burning: optional({ seconds: "f32", damage: "f32" }),
} satisfies Schema;
type Enemy = Ref<typeof ENEMY>;
const enemies = new Arena(ENEMY);
const shots = new Arena({ pos: "vec2", power: "f32", target: handleTo<typeof ENEMY>() });
const player = { x: 0, y: 0 };
const KINDS = [{ speed: 1, drop: { gold: 1 } }];

function hurt(enemy: Ref<typeof ENEMY>, amount: number): void {
  const soaked = Math.min(enemy.shield, amount);
  enemy.shield -= soaked;
  enemy.hp -= amount - soaked;
}

test("a function needs no annotation, and its run takes just the declared values", () => {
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
  chase({ dt: 1 / 60 });
  chase({ dt: 1 }, { from: 1 });
  // @ts-expect-error the values are missing
  chase();
  // @ts-expect-error dt is missing
  chase({});
  // @ts-expect-error a function is bound once
  chase({ dt: 1, hurt });
  compile(enemies, { hurt }, (enemy, { hurt }) => hurt(enemy, 1))();
});

test("the first argument is a ref of the arena", () => {
  compile(enemies, {}, (enemy) => {
    expectTypeOf(enemy).toEqualTypeOf<Enemy>();
    // @ts-expect-error a misspelt field
    enemy.hpp -= 1;
    // @ts-expect-error the field may not be there
    enemy.hp -= enemy.burning.damage;
    enemy.hp -= enemy.burning?.damage ?? 0;
    if (enemy.burning) enemy.burning.seconds--;
    enemy.burning = null;
  });
  compile(new Arena(ENEMY, { key: "kind" }), {}, (enemy) => hurt(enemy, 1));
  // @ts-expect-error a kernel writes
  compile(enemies as ReadonlyArena<typeof ENEMY>, {}, () => {});
});

test("the second argument has the run's values as a copy of a field has them", () => {
  const declared = { hp: "f32", on: "bool", wind: "vec2", foe: "handle", pair: vector("u8", 2) } as const;
  compile(enemies, { ...declared, prey: handleTo<typeof ENEMY>() }, (enemy, given) => {
    expectTypeOf(given).toEqualTypeOf<{
      readonly hp: number;
      readonly on: boolean;
      readonly wind: { readonly x: number; readonly y: number };
      readonly foe: AnyHandle;
      readonly pair: readonly [number, number];
      readonly prey: Handle<typeof ENEMY>;
    }>();
    enemy.pos = given.wind;
  });
  // @ts-expect-error a misspelt parameter
  compile(enemies, { dt: "f32" }, (enemy, { td }) => hurt(enemy, td));
  // @ts-expect-error a misspelt type
  compile(enemies, { dt: "f23" }, () => {});
});

test("what is written out among the parameters is not narrowed to its literal", () => {
  const boss = enemies.insert();
  compile(
    enemies,
    { G: 9.8, HARD: true, boss, SPEED: [1, 2], stats: { kills: 0 }, half: (x: number) => x / 2 },
    (_, p) => {
      expectTypeOf(p.G).toEqualTypeOf<number>();
      expectTypeOf(p.HARD).toEqualTypeOf<boolean>();
      expectTypeOf(p.boss).toEqualTypeOf<Handle<typeof ENEMY>>();
      expectTypeOf(p.SPEED).toEqualTypeOf<number[]>();
      expectTypeOf(p.half).toEqualTypeOf<(x: number) => number>();
      p.stats.kills++;
    },
  );
});

test("records and tables may be written, but an array of records may not", () => {
  const speedOf = (kinds: typeof KINDS, kind: number): number => kinds[kind].speed;
  const FIXED = [{ speed: 1 }, { speed: 2 }] as const;
  const hero = enemies.ref(enemies.insert());
  compile(enemies, { KINDS, FIXED, player, hero, counts: new Uint32Array(3), speedOf, hurt }, (enemy, p) => {
    p.player.x += p.speedOf(p.KINDS, enemy.kind) + p.FIXED[enemy.kind].speed + p.KINDS.length;
    p.counts[enemy.kind]++;
    p.hurt(p.hero, 1);
    // @ts-expect-error a record in an array is read-only
    p.KINDS[0].speed = 2;
    // @ts-expect-error and so is what it holds
    p.KINDS[0].drop.gold++;
    // @ts-expect-error and so is the array
    p.KINDS[0] = p.KINDS[1];
    // @ts-expect-error a misspelt property
    p.player.z++;
  });
});

test("an arena gives refs, which a function for the own entity takes too", () => {
  compile(shots, { shots, enemies, hurt }, (shot, { shots, enemies, hurt }) => {
    expectTypeOf(enemies.get(shot.target)).toEqualTypeOf<Enemy | undefined>();
    expectTypeOf(enemies.atRow(enemies.size - 1)).toEqualTypeOf<Enemy | undefined>();
    for (const enemy of enemies) expectTypeOf(enemy).toEqualTypeOf<Enemy>();
    for (const enemy of enemies.near("pos", shot.pos, 9)) {
      hurt(enemy, shot.power);
      enemies.remove(enemy);
    }
    enemies.near(["pos.x", "hp"], { x: 0, y: 1 }, 9);
    enemies.remove(shot.target);
    shots.remove(shot);
    // @ts-expect-error there may be no such entity
    enemies.get(shot.target).hp--;
    // @ts-expect-error a number is no position
    enemies.near("hp", shot.pos, 9);
    // @ts-expect-error a shot is no enemy
    enemies.remove(shot);
    // @ts-expect-error a kernel cannot insert
    enemies.insert();
  });
});

test("an arena allows the changes that its type does", () => {
  const fixed: FixedArena<typeof ENEMY> = enemies;
  const view: ReadonlyArena<typeof ENEMY> = enemies;
  compile(shots, { fixed, view }, (shot, { fixed, view }) => {
    for (const enemy of fixed) enemy.hp--;
    // @ts-expect-error its entities are fixed
    fixed.remove(shot.target);
    // @ts-expect-error it is read-only
    view.remove(shot.target);
    for (const enemy of view.near("pos", shot.pos, 9)) {
      shot.power += enemy.hp;
      // @ts-expect-error it is read-only
      enemy.hp--;
      // @ts-expect-error and so are its vectors
      enemy.pos.x = 0;
    }
  });
});

test("handleOf and random keep their types", () => {
  compile(shots, { enemies, handleOf, random, frame: "u32" }, (shot, { enemies, handleOf, random, frame }) => {
    for (const enemy of enemies) if (random(shot, frame) < random(shot.target, frame, 1)) shot.target = handleOf(enemy);
    // @ts-expect-error a bare number is no entity
    random(frame, 1);
  });
});

test("a source or a helper may be declared apart from the call", () => {
  const crowdAt = (others: KernelArena<ReadonlyArena<typeof ENEMY>>): number => others.size;
  const parameters = { dt: "f64", enemies, crowdAt } as const;
  const source: KernelFunction<typeof ENEMY, typeof parameters> = (enemy, { dt, enemies, crowdAt }) => {
    enemy.hp -= dt * crowdAt(enemies);
  };
  compile(enemies, parameters, source)({ dt: 1 });
  compile(enemies, parameters, (_: Enemy, __: KernelArguments<typeof parameters>) => {})({ dt: 1 });

  const narrow = (entity: Ref<{ hp: "f32" }>, { dt }: { dt: number }): void => {
    entity.hp -= dt;
  };
  expectTypeOf(compile(enemies, { dt: "f32" }, narrow))
    .parameter(0)
    .toEqualTypeOf<{ readonly dt: number }>();
  // @ts-expect-error dt is not among the parameters
  compile(enemies, {}, narrow);
  // @ts-expect-error a shot has no hp
  compile(shots, { dt: "f32" }, narrow);
});

test("code that is generic in the schema can compile a function", () => {
  const mover = <S extends { pos: "vec2" }>(arena: Arena<S>) =>
    compile(arena, { dt: "f64", arena }, (entity, { dt, arena }) => {
      if (dt > arena.size) arena.remove(entity);
    });
  mover(enemies)({ dt: 1 });
});
