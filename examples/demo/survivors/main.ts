// The page: its controls, and the loop that steps and draws the game.
import { element, print } from "../shared/page.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { createDrawing } from "./draw.js";
import { createGame } from "./game.js";
import { History } from "./history.js";
import { listenForDirection } from "./input.js";
import { DT } from "./state.js";

/** Seconds. After a longer frame the game slows down, since catching up would make the next frame longer still. */
const LONGEST_FRAME = 0.1;

const newSeed = (): number => Math.floor(Math.random() * 2 ** 32);

export const game = createGame(newSeed());
const { world, player } = game;
const history = new History(world);
const canvas = element<HTMLCanvasElement>("field");
const draw = createDrawing(canvas, game);
const direction = listenForDirection(canvas);
const stopwatches = {
  refs: new Stopwatch("refs-time"),
  kernels: new Stopwatch("kernels-time"),
  rest: new Stopwatch("rest-time"),
  draw: new Stopwatch("draw-time"),
};
/** The game stands still until the player moves. */
let waiting = true;

function step(): void {
  const mode = element("use-kernels").checked ? "kernels" : "refs";
  history.save();
  stopwatches[mode].time(() => game.stepCrowd(mode));
  stopwatches.rest.time(() => game.stepRest(direction()));
}

function showStatus(): void {
  element<HTMLProgressElement>("health").value = player.hp;
  print("score", player.score.toLocaleString("en"));
  print("seconds", (player.steps * DT).toFixed(1));
  print("size", world.parts.enemies.size.toLocaleString("en"));
  element("waiting").hidden = !waiting || player.hp <= 0;
  element("over").hidden = player.hp > 0;
}

function rewind(): void {
  // A player who comes back from the dead needs a moment to get ready.
  if (player.hp <= 0) waiting = true;
  history.rewind();
}

function restart(): void {
  game.restart(newSeed());
  history.clear();
  waiting = true;
}

element("rewind").addEventListener("click", rewind);
element("restart").addEventListener("click", restart);
addEventListener("keydown", ({ code, repeat, ctrlKey, metaKey }) => {
  if (repeat || ctrlKey || metaKey) return;
  if (code === "KeyR") rewind();
  if (code === "KeyK") element(element("use-kernels").checked ? "use-refs" : "use-kernels").click();
  if (code === "KeyP") waiting = !waiting;
  if (code === "KeyN" && player.hp <= 0) restart();
});
addEventListener("blur", () => {
  waiting = true;
});

// Each frame runs as many whole steps as the time holds, so the game has one speed on every display.
// Starting half a step ahead keeps a 60 Hz display at one step a frame, though its frames vary a little.
let unspent = DT / 2;
let then: number | undefined;
requestAnimationFrame(function frame(now: number): void {
  requestAnimationFrame(frame);
  const { x, y } = direction();
  if (x !== 0 || y !== 0) waiting = false;
  unspent += Math.min((now - (then ?? now)) / 1000, LONGEST_FRAME);
  then = now;
  for (; unspent >= DT; unspent -= DT) {
    if (!waiting && player.hp > 0) step();
  }
  stopwatches.draw.time(draw);
  showStatus();
});
