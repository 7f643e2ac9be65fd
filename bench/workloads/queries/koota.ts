import { createQuery, createWorld, type Entity, Not, trait } from "koota";
import { DT } from "../../data.js";
import { casesFor, HP } from "./scene.js";

const Health = trait({ hp: HP });
const Frozen = trait();
const Burning = trait({ seconds: 0, damage: 0 });
const alight = createQuery(Health, Burning, Not(Frozen));

export const cases = casesFor<Entity>(() => {
  const world = createWorld();
  return {
    spawn: (frozen) => (frozen ? world.spawn(Health, Frozen) : world.spawn(Health)),
    ignite(enemies) {
      for (const enemy of enemies) enemy.add(Burning({ seconds: 3, damage: 2 }));
    },
    putOut(enemies) {
      for (const enemy of enemies) enemy.remove(Burning);
    },
    burn() {
      world.query(alight).updateEach(([health, burning]) => {
        health.hp -= burning.damage * DT;
      });
    },
    count: () => world.query(alight).length,
    hpOf: (enemy) => enemy.get(Health)?.hp ?? Number.NaN,
  };
});
