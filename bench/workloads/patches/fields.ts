import { Arena } from "slot-arena";
import { type DiffOptions, diff, type Patch } from "slot-arena/patch";
import { dataFor } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

const schema = { x: "f32", y: "f32", vx: "f32", vy: "f32", ax: "f32", ay: "f32", angle: "f32", spin: "f32" } as const;
type Body = typeof schema;

function diffOf(options: DiffOptions<Body>): (size: number) => Case {
  return (size) => {
    const { x, y, vx, vy, picks } = dataFor(size);
    const before = new Arena(schema, { capacity: size });
    before.insertMany(size, { x, y, vx, vy, ax: vy, ay: vx, angle: y, spin: x });
    const after = before.clone();
    const columns = Object.values(after.columns);
    for (let i = 0; i < size / 100; i++) columns[i % columns.length][picks[i]] += 1;
    let patch: Patch<Body>;
    return {
      run() {
        patch = diff(before, after, options);
      },
      xs: () => [...patch.changed("x"), ...patch.changed("y")].map((handle) => after.rowOf(handle)),
    };
  };
}

export const fieldCases: Cases = {
  "diff-fields: all eight": diffOf({}),
  "diff-fields: two of eight": diffOf({ fields: ["x", "y"] }),
};
