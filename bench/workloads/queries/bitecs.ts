import { addComponent, addEntity, createWorld, Not, query, removeComponent } from "bitecs";
import { DT } from "../../data.js";
import { casesFor, HP } from "./scene.js";

export const cases = casesFor<number>((size) => {
  const world = createWorld();
  const Health = { hp: new Float32Array(size + 1).fill(HP) };
  const Frozen = {};
  const Burning = { seconds: new Float32Array(size + 1), damage: new Float32Array(size + 1) };
  const alight = [Burning, Not(Frozen)];
  return {
    spawn(frozen) {
      const id = addEntity(world);
      addComponent(world, id, Health);
      if (frozen) addComponent(world, id, Frozen);
      return id;
    },
    ignite(ids) {
      for (const id of ids) {
        addComponent(world, id, Burning);
        Burning.seconds[id] = 3;
        Burning.damage[id] = 2;
      }
    },
    putOut(ids) {
      for (const id of ids) removeComponent(world, id, Burning);
    },
    burn() {
      for (const id of query(world, alight)) Health.hp[id] -= Burning.damage[id] * DT;
    },
    count: () => query(world, alight).length,
    hpOf: (id) => Health.hp[id],
  };
});
