import { Arena } from "slot-arena";
import { checksum, snapshot } from "slot-arena/snapshot";
import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32", goalX: "f32", goalY: "f32", ax: "f32", ay: "f32" } as const;

/** The two hashes differ, so each run checks its own: it must match a copy, and not a changed copy. */
function hashing(hash: (arena: Arena<typeof schema>) => number): (size: number) => Case {
  return (size) => {
    const { x, y, vx, vy } = dataFor(size);
    const arena = new Arena(schema, { capacity: size });
    arena.insertMany(size, { x, y, vx, vy, goalX: y, goalY: x, ax: vy, ay: vx });
    const peer = arena.clone();
    const alike = hash(peer);
    peer.column("ay")[size - 1] += 1;
    const unlike = hash(peer);
    return {
      run() {
        const own = hash(arena);
        if (own !== alike || own === unlike) throw new Error("The hash does not follow the state");
        return 1;
      },
    };
  };
}

export const cases: Cases = {
  checksum: hashing(checksum),
  // A snapshot holds a hash of itself, so reading that is the least that this way can cost.
  "checksum: snapshot": hashing((arena) => new DataView(snapshot(arena).buffer).getUint32(12, true)),
};
