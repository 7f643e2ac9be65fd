// A world rolls back 60 frames and replays them. Then it is saved to a file, and a worker thread resumes it.
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Arena, Links, query, World } from "slot-arena";
import { compile, random } from "slot-arena/compile";
import { restore, snapshot } from "slot-arena/snapshot";

const ships = new Arena({ x: "f32", vx: "f32", life: "f32" });
const turrets = new Arena({ x: "f32", ship: "handle" });
const mounts = new Links(ships, turrets);
const world = new World({ ships, turrets, mounts });

// A rule of the game. A rollback does not run it.
ships.onRemove((ship) => turrets.removeMany(mounts.targets(ship)));

const sail = compile(ships, { frame: "i32", random }, (ship, { frame, random }) => {
  ship.vx += random(ship, frame) - 0.5;
  ship.x += ship.vx / 60;
  ship.life -= 1;
});
const ride = compile(turrets, { ships }, (turret, { ships }) => {
  const ship = ships.get(turret.ship);
  if (ship) turret.x = ship.x + 1;
});
const sunk = query(ships, { life: { "<=": 0 } });

function play(from, to) {
  for (let frame = from; frame < to; frame++) {
    const ship = ships.insert({ life: 5 + ((frame * 13) % 40) });
    for (let i = 0; i < frame % 3; i++) mounts.link(ship, turrets.insert({ ship }));
    sail({ frame });
    ride();
    ships.removeMany(sunk);
  }
  return snapshot(world);
}

if (isMainThread) {
  const verdict = (a, b) => (Buffer.compare(a, b) === 0 ? "identical bytes" : "different bytes");
  play(0, 100);
  const checkpoint = world.clone();
  const first = play(100, 160);
  world.copyFrom(checkpoint);
  const second = play(100, 160);
  console.log(`replayed 60 frames, to ${ships.size} ships and ${mounts.size} links: ${verdict(first, second)}`);

  const folder = mkdtempSync(join(tmpdir(), "rollback-"));
  const file = join(folder, "world.snapshot");
  writeFileSync(file, second);
  const [resumed] = await once(new Worker(new URL(import.meta.url), { workerData: file }), "message");
  rmSync(folder, { recursive: true });
  console.log(`resumed in a worker: ${verdict(resumed, play(160, 220))}`);
} else {
  world.copyFrom(restore(world, readFileSync(workerData)));
  parentPort.postMessage(play(160, 220));
}
