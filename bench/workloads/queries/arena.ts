import { Arena, optional, type Ref } from "slot-arena";
import { DT } from "../../data.js";
import { useOtherFloatRefs } from "../../harness/other-schemas.js";
import type { Cases } from "../index.js";
import { casesFor, HP } from "./scene.js";

const ENEMY = { hp: "f32", frozen: "bool", burning: optional({ seconds: "f32", damage: "f32" }) } as const;

const all = casesFor<Ref<typeof ENEMY>>(() => {
  useOtherFloatRefs();
  const arena = new Arena(ENEMY);
  return {
    spawn: (frozen) => arena.ref(arena.insert({ hp: HP, frozen })),
    ignite(enemies) {
      for (const enemy of enemies) enemy.burning = { seconds: 3, damage: 2 };
    },
    putOut(enemies) {
      for (const enemy of enemies) enemy.burning = null;
    },
    burn() {
      for (const enemy of arena.refs()) if (enemy.burning && !enemy.frozen) enemy.hp -= enemy.burning.damage * DT;
    },
    count: () => [...arena.refs()].filter((enemy) => enemy.burning && !enemy.frozen).length,
    hpOf: (enemy) => enemy.hp,
  };
});

export const cases: Cases = { "optional-toggle": all["optional-toggle"] };
