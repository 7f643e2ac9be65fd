import { element, print } from "../shared/page.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { bodiesOfArena, bodiesOfObjects } from "./bodies.js";
import { Editor } from "./editor.js";
import { type Bird, huntedBird, nearestBird, showFollowed } from "./follower.js";
import { ArenaGame } from "./game/arena.js";
import { ObjectGame } from "./game/objects.js";
import { Renderer } from "./renderer.js";

/** Seconds. In a longer step, a missile could jump over its target. */
const LONGEST_STEP = 1 / 30;

const sky = element<HTMLCanvasElement>("sky");
const stopwatches = { arena: new Stopwatch("arena-time"), objects: new Stopwatch("objects-time") };
let renderer = Renderer.of(sky);
let count = element("count").valueAsNumber;
let arena = new ArenaGame(count);
let objects = new ObjectGame(count);
let followed: Bird | undefined;
const editor = new Editor(arena);

const usesArena = (): boolean => element("use-arena").checked;
const isPaused = (): boolean => element("pause").getAttribute("aria-pressed") === "true";
const setPaused = (paused: boolean): void => element("pause").setAttribute("aria-pressed", String(paused));

function startGame(): void {
  count = element("count").valueAsNumber;
  arena = new ArenaGame(count);
  objects = new ObjectGame(count);
  followed = undefined;
  editor.moveTo(arena);
  stopwatches.arena.clear();
  stopwatches.objects.clear();
}

function advance(dt: number): void {
  if (usesArena()) stopwatches.arena.time(() => editor.frame(dt));
  else stopwatches.objects.time(() => objects.frame(dt));
}

function draw(): void {
  renderer?.clear(arena.spawner);
  for (const kind of ["birds", "missiles"] as const) {
    renderer?.draw(kind, usesArena() ? bodiesOfArena(arena[kind]) : bodiesOfObjects(objects[kind]));
  }
  print("size", (arena.birds.size + arena.missiles.size).toLocaleString("en"));
  showFollowed(arena, followed);
  element("ring").hidden = !usesArena();
}

/** Only the arena has handles, so following a bird switches to it. */
function follow(bird: Bird | undefined): void {
  element("use-arena").checked = true;
  followed = bird;
}

sky.addEventListener("click", ({ offsetX, offsetY }) => {
  follow(nearestBird(arena, offsetX / sky.clientWidth, offsetY / sky.clientHeight));
});
// Without this, the browser does not give the context back.
sky.addEventListener("webglcontextlost", (event) => event.preventDefault());
sky.addEventListener("webglcontextrestored", () => {
  renderer = Renderer.of(sky);
});
element("follow").addEventListener("click", () => follow(huntedBird(arena)));
element("pause").addEventListener("click", () => setPaused(!isPaused()));
element("no-webgl").hidden = renderer !== undefined;

// Opens on flocks that have formed.
for (let step = 0; step < 90; step++) advance(LONGEST_STEP);
setPaused(matchMedia("(prefers-reduced-motion)").matches);

let then = performance.now();
requestAnimationFrame(function frame(now: number): void {
  requestAnimationFrame(frame);
  if (element("count").valueAsNumber !== count) startGame();
  if (!isPaused() && now > then) advance(Math.min((now - then) / 1000, LONGEST_STEP));
  then = now;
  draw();
});
