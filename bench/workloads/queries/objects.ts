import { DT } from "../../data.js";
import { casesFor, HP } from "./scene.js";

interface Enemy {
  hp: number;
  frozen: boolean;
  burning: { seconds: number; damage: number } | null;
}

export const cases = casesFor<Enemy>(() => {
  const all: Enemy[] = [];
  return {
    spawn: (frozen) => all[all.push({ hp: HP, frozen, burning: null }) - 1],
    ignite(enemies) {
      for (const enemy of enemies) enemy.burning = { seconds: 3, damage: 2 };
    },
    putOut(enemies) {
      for (const enemy of enemies) enemy.burning = null;
    },
    burn() {
      for (const enemy of all) if (enemy.burning && !enemy.frozen) enemy.hp -= enemy.burning.damage * DT;
    },
    count() {
      let count = 0;
      for (const enemy of all) if (enemy.burning && !enemy.frozen) count++;
      return count;
    },
    hpOf: (enemy) => enemy.hp,
  };
});
