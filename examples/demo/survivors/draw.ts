import { BLAST, type Game, PUFF_SECONDS } from "./game.js";
import { COLOURS, disc, paintSprites } from "./sprites.js";
import { KINDS, VIEW } from "./state.js";

const TILE = 80;

/** The result draws the game as it stands, with the player in the middle. */
export function createDrawing(canvas: HTMLCanvasElement, { world, player }: Game): () => void {
  const { enemies, shots, hearts, puffs } = world.parts;
  const pen = canvas.getContext("2d", { alpha: false });
  if (!pen) throw new Error("This browser has no 2D canvas");
  let scale = 1;
  let sprites = paintSprites(scale);

  return () => {
    const density = Math.min(devicePixelRatio, 2);
    const width = Math.round(canvas.clientWidth * density);
    const height = Math.round(canvas.clientHeight * density);
    if (width === 0 || height === 0) return;
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      scale = Math.hypot(width, height) / 2 / VIEW;
      sprites = paintSprites(scale);
    }

    // The pixel at which the game's (0, 0) lies.
    const originX = width / 2 - player.pos.x * scale;
    const originY = height / 2 - player.pos.y * scale;
    const stamp = (sprite: HTMLCanvasElement, x: number, y: number): void => {
      const size = sprite.width;
      const left = Math.round(originX + x * scale - size / 2);
      const top = Math.round(originY + y * scale - size / 2);
      if (left > -size && left < width && top > -size && top < height) pen.drawImage(sprite, left, top);
    };

    // The floor has lines, or nothing would show that the player moves.
    pen.fillStyle = "#0c0d1d";
    pen.fillRect(0, 0, width, height);
    pen.fillStyle = "#1a1c36";
    const tile = TILE * scale;
    for (let x = originX % tile; x < width; x += tile) pen.fillRect(Math.round(x), 0, density, height);
    for (let y = originY % tile; y < height; y += tile) pen.fillRect(0, Math.round(y), width, density);

    // The crowd is read straight from its columns. A vector's x and y lie side by side.
    enemies.withColumns(({ pos, kind, burning }, size) => {
      for (let row = 0; row < size; row++) {
        if (burning[row]) stamp(sprites.flame, pos[row * 2], pos[row * 2 + 1] - 3);
      }
      for (let row = 0; row < size; row++) {
        const byKind = burning[row] ? sprites.burning : sprites.enemies;
        stamp(byKind[kind[row]], pos[row * 2], pos[row * 2 + 1]);
      }
    });

    // Shapes of light, in the game's units.
    pen.save();
    pen.setTransform(scale, 0, 0, scale, originX, originY);
    pen.globalCompositeOperation = "lighter";
    for (const { pos, seconds, kind } of puffs.refs()) {
      const left = seconds / PUFF_SECONDS;
      pen.globalAlpha = left * 0.5;
      disc(pen, pos.x, pos.y, KINDS[kind].radius * (2 - left), COLOURS[kind]);
    }
    if (player.blastSeconds > 0) {
      const left = player.blastSeconds / BLAST.seconds;
      pen.globalAlpha = left * 0.6;
      disc(pen, player.pos.x, player.pos.y, BLAST.radius * (1.5 - left), "#ff7a1f");
    }
    pen.globalAlpha = 1;
    pen.lineCap = "round";
    pen.lineWidth = 3;
    pen.strokeStyle = "#ffd97a";
    for (const { pos, vel } of shots.refs()) {
      pen.beginPath();
      pen.moveTo(pos.x, pos.y);
      pen.lineTo(pos.x - vel.x * 0.04, pos.y - vel.y * 0.04);
      pen.stroke();
      disc(pen, pos.x, pos.y, 3, "#ffffff");
    }
    pen.restore();

    for (const { pos, seconds } of hearts.refs()) {
      pen.globalAlpha = Math.min(seconds, 1);
      stamp(sprites.heart, pos.x, pos.y);
    }
    pen.globalAlpha = 1;
    stamp(player.bitten ? sprites.bitten : sprites.player, player.pos.x, player.pos.y);
  };
}
