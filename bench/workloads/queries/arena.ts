import { Arena, optional, query, type Ref } from "slot-arena";
import { DT } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { useOtherFloatRefs } from "../../harness/other-schemas.js";
import { casesFor, type Game, HP, populate } from "./scene.js";

const ENEMY = { hp: "f32", frozen: "bool", burning: optional({ seconds: "f32", damage: "f32" }) } as const;
type Enemy = Ref<typeof ENEMY>;

function gameIn(arena: Arena<typeof ENEMY>): Game<Enemy> {
  useOtherFloatRefs();
  const alight = query(arena, { burning: true, frozen: false });
  return {
    spawn: (frozen) => arena.ref(arena.insert({ hp: HP, frozen })),
    ignite(enemies) {
      for (const enemy of enemies) enemy.burning = { seconds: 3, damage: 2 };
    },
    putOut(enemies) {
      for (const enemy of enemies) enemy.burning = null;
    },
    burn() {
      for (const enemy of alight.refs()) enemy.hp -= enemy.burning.damage * DT;
    },
    count: () => alight.count(),
    hpOf: (enemy) => enemy.hp,
  };
}

/** Half burn. Before each run, 1% change sides. A run gives the number that burn. */
function changing(make: (arena: Arena<typeof ENEMY>) => () => number): (size: number) => Case {
  return (size) => {
    const arena = new Arena(ENEMY);
    const game = gameIn(arena);
    const enemies = populate(game, size);
    game.ignite(enemies.filter((_, i) => i % 2));
    const changers = enemies.slice(0, size / 100);
    return {
      reset() {
        for (const enemy of changers) enemy.burning = enemy.burning ? null : { seconds: 3, damage: 2 };
      },
      run: make(arena),
    };
  };
}

export const cases: Cases = {
  ...casesFor(() => gameIn(new Arena(ENEMY))),
  "query-watch": changing((arena) => {
    const changes = query(arena, { burning: true }).watch();
    let burning = 0;
    return () => {
      const { entered, exited } = changes();
      burning += entered.length - exited.length;
      return burning;
    };
  }),
  "query-watch: a bare loop": changing((arena) => {
    const matches = query(arena, { burning: true });
    return () => {
      let burning = 0;
      for (const handle of matches) if (handle) burning++;
      return burning;
    };
  }),
};
