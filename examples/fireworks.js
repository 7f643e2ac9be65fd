// Rockets burst into sparks during the very pass that removes them.
import { Arena, query } from "slot-arena";
import { add, addScaled } from "slot-arena/kernels";

const sky = new Arena({ y: "f32", vy: "f32", fuse: "f32", rocket: "bool" });
sky.insertMany(3, { vy: [8, 10, 12], fuse: [1, 2, 2], rocket: true });
const burntOut = query(sky, { fuse: { "<=": 0 } });
const rockets = query(sky, { rocket: true });

for (let frame = 1; sky.size > 0; frame++) {
  addScaled(sky, "y", "vy", 1);
  add(sky, "fuse", -1);
  for (const light of burntOut) {
    const { y, rocket } = sky.take(light);
    // The sparks wait for the next loop, so this one neither visits them nor skips another entity.
    if (rocket) sky.insertMany(4, { y, vy: [-2, -1, 1, 2], fuse: 2 });
  }
  console.log(`frame ${frame}: ${rockets.count()} rockets, ${sky.size - rockets.count()} sparks`);
}
