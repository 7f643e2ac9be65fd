import { type Handle, slotOf } from "slot-arena";
import { SpatialIndex } from "slot-arena/spatial";
import { element, print } from "../shared/page.js";
import type { ArenaGame, BIRD } from "./game/arena.js";

export type Bird = Handle<typeof BIRD>;

/** The bird nearest to a place, whose coordinates run from 0 to 1. */
export function nearestBird({ birds, spawner }: ArenaGame, x: number, y: number): Bird | undefined {
  // Clicks are rare, so each makes its own index. To ask in every frame, keep one and call its `update`.
  return new SpatialIndex(birds, "pos").nearest({ x: x * spawner.width, y: y * spawner.height });
}

/** The target of the missile that has the farthest to go, which is about a second. */
export function huntedBird({ birds, missiles }: ArenaGame): Bird | undefined {
  let best: Bird | undefined;
  let farthest = 0;
  for (const { pos, target } of missiles.values()) {
    const bird = birds.get(target);
    const distance = bird ? Math.hypot(bird.pos[0] - pos[0], bird.pos[1] - pos[1]) : 0;
    if (distance > farthest) [best, farthest] = [target as Bird, distance];
  }
  return best;
}

/** Shows what the handle leads to now. The ring stays where the bird was last seen. */
export function showFollowed({ birds, spawner }: ArenaGame, handle: Bird | undefined): void {
  const ring = element("ring");
  if (!handle) {
    for (const id of ["handle", "status", "slot", "row", "tenant"]) print(id, "none");
    ring.className = "";
    return;
  }
  const bird = birds.get(handle);
  if (bird) {
    ring.style.left = `${(bird.pos[0] / spawner.width) * 100}%`;
    ring.style.top = `${(bird.pos[1] / spawner.height) * 100}%`;
  }
  ring.className = birds.status(handle);
  print("handle", handle);
  print("status", birds.status(handle));
  print("slot", slotOf(handle));
  print("row", bird ? birds.rowOf(handle) : "none");
  print("tenant", bird ? "this bird" : (birds.handleOfSlot(slotOf(handle)) ?? "nothing"));
}
