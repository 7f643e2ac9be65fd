// The application and textures that the PixiJS recipes assume, and a way to read what a frame drew.
import { Application, Texture } from "pixi.js";

/** The canvas is a grid of cells, and a texture fills one. */
const CELL = 16;
const [COLUMNS, ROWS] = [6, 2];

export const app = new Application();
await app.init({ width: COLUMNS * CELL, height: ROWS * CELL, preference: "webgl", autoStart: false });
document.body.append(app.canvas);

function square(colour) {
  const canvas = Object.assign(document.createElement("canvas"), { width: CELL, height: CELL });
  Object.assign(canvas.getContext("2d"), { fillStyle: colour }).fillRect(0, 0, CELL, CELL);
  return Texture.from(canvas);
}
export const textures = [square("#f00"), square("#0f0")];
export const [texture] = textures;

/** The position of a cell. */
export const at = (column, row = 0) => ({ x: column * CELL, y: row * CELL });

const SIGNS = { "0,0,0": ".", "255,0,0": "R", "0,255,0": "G" };

/** Renders, and gives the colour in the middle of each cell, with a slash between rows: "R..G../......". */
export function render() {
  app.render();
  const { gl } = app.renderer;
  const { width, height } = app.canvas;
  const pixels = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const error = gl.getError();
  if (error !== gl.NO_ERROR) throw new Error(`WebGL error ${error}`);

  function signOf({ x, y }) {
    // WebGL counts lines from the bottom.
    const start = ((height - y - CELL / 2) * width + x + CELL / 2) * 4;
    return SIGNS[pixels.subarray(start, start + 3).join()] ?? "?";
  }
  const lineOf = (row) => Array.from({ length: COLUMNS }, (_, column) => signOf(at(column, row))).join("");
  return Array.from({ length: ROWS }, (_, row) => lineOf(row)).join("/");
}
