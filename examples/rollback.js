// A simulation rolls back 60 frames and replays them. Then it is saved to a file, and a worker thread resumes it.
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Arena } from "slot-arena";
import { add, addScaled, removeWhere } from "slot-arena/kernels";
import { restore, snapshot } from "slot-arena/snapshot";

const schema = { x: "f32", vx: "f32", life: "f32", follows: "handle" };

function play(world, from, to) {
  for (let frame = from; frame < to; frame++) {
    world.insert({ vx: (frame % 7) - 3, life: 5 + ((frame * 13) % 40), follows: world.handleAt(0) });
    addScaled(world, "x", "vx", 1 / 60);
    add(world, "life", -1);
    removeWhere(world, "life", "<=", 0);
  }
  return snapshot(world);
}

if (isMainThread) {
  const verdict = (a, b) => (Buffer.compare(a, b) === 0 ? "identical bytes" : "different bytes");
  const world = new Arena(schema);
  play(world, 0, 100);
  const checkpoint = world.clone();
  const first = play(world, 100, 160);
  world.copyFrom(checkpoint);
  const second = play(world, 100, 160);
  console.log(`replayed 60 frames: ${verdict(first, second)}`);

  const folder = mkdtempSync(join(tmpdir(), "rollback-"));
  const file = join(folder, "world.snapshot");
  writeFileSync(file, second);
  const [resumed] = await once(new Worker(new URL(import.meta.url), { workerData: file }), "message");
  rmSync(folder, { recursive: true });
  console.log(`resumed in a worker: ${verdict(resumed, play(world, 160, 220))}`);
} else {
  parentPort.postMessage(play(restore(schema, readFileSync(workerData)), 160, 220));
}
