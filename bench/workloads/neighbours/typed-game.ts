// The demo's game over typed arrays in constants. A bird has an id, by which missiles find its row, and a generation.
import { AGILITY, BLAST, FASTEST, FUEL, SLOWEST, THRUST } from "../../../examples/demo/flock/game/constants.js";
import { createGrid } from "../../../examples/demo/flock/game/grid.js";
import { type Game, Spawner } from "../../../examples/demo/flock/game/spawner.js";

export function typedGame(entities: number): Game {
  const spawner = new Spawner(entities);
  const { width, height } = spawner;
  const grid = createGrid(spawner.birds, width, height);
  const { places, cellAt, x: sortedX, y: sortedY, vx: sortedVx, vy: sortedVy, ax, ay } = grid;
  const [x, y, vx, vy] = Array.from({ length: 4 }, () => new Float32Array(spawner.birds));
  // The ids past the last bird are the free ones.
  const [idOf, rowOf, generation] = Array.from({ length: 3 }, () => new Int32Array(spawner.birds));
  const [mx, my, mvx, mvy, fuel] = Array.from({ length: 5 }, () => new Float32Array(spawner.missiles));
  const [target, targetGeneration] = Array.from({ length: 2 }, () => new Int32Array(spawner.missiles));
  const hit = new Uint8Array(spawner.missiles);
  const sizes = { birds: 0, missiles: 0 };

  function steer(count: number): void {
    for (let i = 0; i < count; i++) places[i] = cellAt(x[i], y[i]);
    grid.sort(count);
    for (let i = 0; i < count; i++) {
      const place = places[i];
      sortedX[place] = x[i];
      sortedY[place] = y[i];
      sortedVx[place] = vx[i];
      sortedVy[place] = vy[i];
    }
    grid.steer();
  }

  function fly(count: number, dt: number): void {
    for (let i = 0; i < count; i++) {
      let speedX = vx[i] + ax[places[i]] * dt;
      let speedY = vy[i] + ay[places[i]] * dt;
      const speed = Math.sqrt(speedX * speedX + speedY * speedY);
      if (speed > FASTEST || (speed < SLOWEST && speed > 0)) {
        const scale = (speed > FASTEST ? FASTEST : SLOWEST) / speed;
        speedX *= scale;
        speedY *= scale;
      }
      let atX = x[i] + speedX * dt;
      let atY = y[i] + speedY * dt;
      if (atX < 0 || atX > width) {
        atX = atX < 0 ? 0 : width;
        speedX = -speedX;
      }
      if (atY < 0 || atY > height) {
        atY = atY < 0 ? 0 : height;
        speedY = -speedY;
      }
      x[i] = atX;
      y[i] = atY;
      vx[i] = speedX;
      vy[i] = speedY;
    }
  }

  function home(count: number, dt: number): void {
    for (let i = 0; i < count; i++) {
      if (generation[target[i]] !== targetGeneration[i]) {
        fuel[i] = 0;
        continue;
      }
      const bird = rowOf[target[i]];
      const dx = x[bird] - mx[i];
      const dy = y[bird] - my[i];
      const scale = THRUST / (Math.sqrt(dx * dx + dy * dy) || 1);
      mvx[i] += (dx * scale - mvx[i]) * (AGILITY * dt);
      mvy[i] += (dy * scale - mvy[i]) * (AGILITY * dt);
      mx[i] += mvx[i] * dt;
      my[i] += mvy[i] * dt;
      hit[i] = (x[bird] - mx[i]) ** 2 + (y[bird] - my[i]) ** 2 < BLAST * BLAST ? 1 : 0;
      fuel[i] = hit[i] ? 0 : fuel[i] - dt;
    }
  }

  function removeBird(id: number): void {
    const row = rowOf[id];
    const last = --sizes.birds;
    x[row] = x[last];
    y[row] = y[last];
    vx[row] = vx[last];
    vy[row] = vy[last];
    idOf[row] = idOf[last];
    rowOf[idOf[row]] = row;
    idOf[last] = id;
    generation[id]++;
  }

  function remove(count: number): void {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (hit[i] && generation[target[i]] === targetGeneration[i]) removeBird(target[i]);
      if (fuel[i] <= 0) continue;
      mx[kept] = mx[i];
      my[kept] = my[i];
      mvx[kept] = mvx[i];
      mvy[kept] = mvy[i];
      fuel[kept] = fuel[i];
      target[kept] = target[i];
      targetGeneration[kept] = targetGeneration[i];
      hit[kept++] = 0;
    }
    sizes.missiles = kept;
  }

  function spawn(): void {
    for (; sizes.birds < spawner.birds; sizes.birds++) {
      const row = sizes.birds;
      ({ x: x[row], y: y[row], vx: vx[row], vy: vy[row] } = spawner.bird());
      rowOf[idOf[row]] = row;
    }
    for (; sizes.missiles < spawner.missiles; sizes.missiles++) {
      const row = sizes.missiles;
      const bird = spawner.victim();
      ({ x: mx[row], y: my[row], vx: mvx[row], vy: mvy[row] } = spawner.missile(x[bird], y[bird]));
      target[row] = idOf[bird];
      targetGeneration[row] = generation[idOf[bird]];
      fuel[row] = FUEL;
      hit[row] = 0;
    }
  }

  function restart(): void {
    sizes.birds = 0;
    sizes.missiles = 0;
    for (let id = 0; id < idOf.length; id++) idOf[id] = id;
    spawner.rewind();
    spawn();
  }

  restart();
  return {
    frame(dt) {
      steer(sizes.birds);
      fly(sizes.birds, dt);
      home(sizes.missiles, dt);
      remove(sizes.missiles);
      spawn();
    },
    restart,
    *values() {
      for (let i = 0; i < sizes.birds; i++) yield* [x[i], y[i], vx[i], vy[i]];
      for (let i = 0; i < sizes.missiles; i++) yield* [mx[i], my[i], mvx[i], mvy[i]];
    },
  };
}
