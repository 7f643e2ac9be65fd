// One component of typed arrays, and default ids: with `withVersioning`, 0.4.0 reports live entities as dead.
import { addComponent, addEntity, asBuffer, createWorld, query, removeEntity } from "bitecs";
import { type Data, DT, dataFor, LIFE } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

class Scene {
  readonly world = createWorld();
  readonly body: Record<"x" | "y" | "vx" | "vy" | "life", Float32Array>;
  readonly ids: Int32Array;

  constructor(size: number, withLife: boolean) {
    const column = (): Float32Array => new Float32Array(size + 1);
    this.body = {
      x: column(),
      y: column(),
      vx: column(),
      vy: column(),
      life: withLife ? column() : new Float32Array(),
    };
    const data = dataFor(size);
    this.ids = Int32Array.from({ length: size }, (_, i) => this.spawn(data, i));
    if (withLife) for (let i = 0; i < size; i++) this.body.life[this.ids[i]] = data.life[i];
  }

  spawn(data: Data, i: number): number {
    const { world, body } = this;
    const id = addEntity(world);
    addComponent(world, id, body);
    body.x[id] = data.x[i];
    body.y[id] = data.y[i];
    body.vx[id] = data.vx[i];
    body.vy[id] = data.vy[i];
    return id;
  }

  all(): Readonly<Uint32Array> {
    return query(this.world, [this.body], asBuffer) as Readonly<Uint32Array>;
  }
}

export function over(make: (scene: Scene, data: Data) => () => unknown, withLife = false): (size: number) => Case {
  return (size) => {
    const scene = new Scene(size, withLife);
    return { run: make(scene, dataFor(size)), xs: () => Array.from(scene.all(), (id) => scene.body.x[id]) };
  };
}

export const cases: Cases = {
  footprint: over((scene) => () => {
    const { x, y, vx, vy } = scene.body;
    const ids = scene.all();
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      x[id] += vx[id] * DT;
      y[id] += vy[id] * DT;
    }
  }),
  frame: over(
    (scene, data) => () => {
      const { x, y, vx, vy, life } = scene.body;
      const ids = scene.all();
      const expired: number[] = [];
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i];
        x[id] += vx[id] * DT;
        y[id] += vy[id] * DT;
        if (--life[id] <= 0) expired.push(id);
      }
      for (const id of expired) removeEntity(scene.world, id);
      for (let i = 0; i < expired.length; i++) life[scene.spawn(data, i)] = LIFE;
    },
    true,
  ),
};
