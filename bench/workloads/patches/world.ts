import { Arena, Links, World } from "slot-arena";
import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32" } as const;
type Bodies = Arena<typeof schema>;
type Fleet = World<{ ships: Bodies; turrets: Bodies; shots: Bodies; mounts: Links }>;

function rollback(copy: (world: Fleet, saved: Fleet) => void): (size: number) => Case {
  return (size) => {
    const { x, y, vx, vy, picks } = dataFor(size);
    const [ships, turrets, shots] = [0, 1, 2].map(() => new Arena(schema, { capacity: size }));
    const [shipHandles, turretHandles] = [ships, turrets, shots].map((arena) =>
      arena.insertMany(size, { x, y, vx, vy }),
    );
    const mounts = new Links(ships, turrets);
    for (let i = 0; i < size / 5; i++) mounts.link(shipHandles[picks[i]], turretHandles[i]);
    const saved: Fleet = new World({ ships, turrets, shots, mounts });
    const world = saved.clone();
    return { run: () => copy(world, saved), xs: () => world.parts.ships.column("x") };
  };
}

export const worldCases: Cases = {
  "rollback: world": rollback((world, saved) => world.copyFrom(saved)),
  "rollback: its arenas alone": rollback(({ parts }, saved) => {
    // With links to follow them, the arenas would look for the entities that go.
    if (parts.mounts.size > 0) parts.mounts.dispose();
    parts.ships.copyFrom(saved.parts.ships);
    parts.turrets.copyFrom(saved.parts.turrets);
    parts.shots.copyFrom(saved.parts.shots);
  }),
};
