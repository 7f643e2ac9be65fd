// Small pictures, painted once for each size of screen. Copying one is much faster than filling its shapes again.
import { KINDS } from "./state.js";

type Pen = CanvasRenderingContext2D;
export type Sprites = ReturnType<typeof paintSprites>;

/** By kind of enemy. */
export const COLOURS = ["#6d6af0", "#2fd6b0", "#d857c8"];

export function disc(pen: Pen, x: number, y: number, radius: number, fill: string | CanvasGradient): void {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

function glow(pen: Pen, radius: number, colour: string): void {
  const gradient = pen.createRadialGradient(0, 0, 0, 0, 0, radius);
  gradient.addColorStop(0, colour);
  gradient.addColorStop(1, `${colour}00`);
  disc(pen, 0, 0, radius, gradient);
}

function creature(pen: Pen, radius: number, colour: string): void {
  disc(pen, 0, 0, radius + 0.8, "#0a0a18");
  disc(pen, 0, 0, radius, colour);
  for (const side of [-1, 1]) {
    disc(pen, side * radius * 0.38, -radius * 0.15, radius * 0.3, "#ffffff");
    disc(pen, side * radius * 0.34, -radius * 0.08, radius * 0.17, "#0a0a18");
  }
}

/** `scale` is the pixels in one of the game's units. */
export function paintSprites(scale: number) {
  function sprite(radius: number, paint: (pen: Pen) => void): HTMLCanvasElement {
    const canvas = document.createElement("canvas");
    canvas.width = canvas.height = 2 * Math.ceil(radius * scale + 1);
    const pen = canvas.getContext("2d");
    if (!pen) throw new Error("This browser has no 2D canvas");
    pen.setTransform(scale, 0, 0, scale, canvas.width / 2, canvas.height / 2);
    paint(pen);
    return canvas;
  }

  const hero = (colour: string): HTMLCanvasElement =>
    sprite(34, (pen) => {
      glow(pen, 34, "#3f8fb5");
      creature(pen, 11, colour);
    });

  return {
    enemies: KINDS.map(({ radius }, kind) => sprite(radius + 1, (pen) => creature(pen, radius, COLOURS[kind]))),
    burning: KINDS.map(({ radius }) => sprite(radius + 1, (pen) => creature(pen, radius, "#ff9a2b"))),
    flame: sprite(16, (pen) => glow(pen, 16, "#b53208")),
    player: hero("#dff6ff"),
    bitten: hero("#ff4d5e"),
    heart: sprite(22, (pen) => {
      glow(pen, 22, "#b01840");
      pen.fillStyle = "#ff8aa5";
      pen.fill(new Path2D("M0 9C-16-2-6-13 0-4C6-13 16-2 0 9"));
    }),
  };
}
