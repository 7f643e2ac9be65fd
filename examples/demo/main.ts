import { slotOf } from "slot-arena";
import { ArenaSky, type Spark } from "./arena-sky.js";
import { nextBurst } from "./bursts.js";
import { Canvas } from "./canvas.js";
import { ObjectSky } from "./object-sky.js";

const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;

function print(id: string, text: string | number): void {
  // Only on a change, or a screen reader would announce the status in every frame.
  if (element(id).textContent !== String(text)) element(id).textContent = String(text);
}

const canvas = new Canvas(element("sky"));
const skies = { arena: new ArenaSky(), objects: new ObjectSky() };
const updateTimes = { arena: [] as number[], objects: [] as number[] };
const { sparks } = skies.arena;
let followed: Spark | undefined;

function advance(name: keyof typeof skies, dt: number): void {
  const sky = skies[name];
  const start = performance.now();
  sky.update(dt);
  const times = updateTimes[name];
  if (times.push(performance.now() - start) > 31) times.shift();
  print(`${name}-time`, `${[...times].sort((a, b) => a - b)[times.length >> 1].toFixed(2)} ms`);
  while (sky.size < element("count").valueAsNumber) sky.spawn(nextBurst());
}

function showFollowed(handle: Spark): void {
  const spark = sparks.get(handle);
  if (spark && element("use-arena").checked) canvas.ring(spark.x, spark.y);
  const tenant = spark ? handle : sparks.find((other) => slotOf(other) === slotOf(handle));
  print("handle", handle);
  print("status", sparks.status(handle));
  print("slot", slotOf(handle));
  print("row", spark ? sparks.rowOf(handle) : "none");
  print("tenant", spark ? "this spark" : (tenant ?? "nothing"));
}

/** Only the arena has handles, so following a spark switches to it. */
function follow(spark: Spark | undefined): void {
  element("use-arena").checked = true;
  followed = spark;
}

element("sky").addEventListener("click", ({ offsetX, offsetY }) => {
  follow(skies.arena.nearest(offsetX / element("sky").clientWidth, offsetY / element("sky").clientHeight));
});
// The last row is the one that the next removal moves.
element("follow").addEventListener("click", () => follow(sparks.handleAt(-1)));

const isPaused = (): boolean => element("pause").getAttribute("aria-pressed") === "true";
element("pause").addEventListener("click", () => element("pause").setAttribute("aria-pressed", String(!isPaused())));

// Opens on a sky in full bloom.
for (let step = 0; step < 60; step++) advance("arena", 0.1);
element("pause").setAttribute("aria-pressed", String(matchMedia("(prefers-reduced-motion)").matches));

let then = performance.now();
requestAnimationFrame(function frame(now: number): void {
  const name = element("use-arena").checked ? "arena" : "objects";
  if (!isPaused()) advance(name, Math.min(Math.max(now - then, 0) / 1000, 0.1));
  then = now;
  canvas.clear();
  skies[name].draw(canvas);
  canvas.show();
  print("size", skies[name].size.toLocaleString("en"));
  if (followed) showFollowed(followed);
  requestAnimationFrame(frame);
});
