// Hand-written typed arrays with no handles. An entity is its index, which any removal may change.
import { type Data, DT, dataFor, LIFE } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";

class Bodies {
  size = 0;
  x: Float32Array;
  y: Float32Array;
  vx: Float32Array;
  vy: Float32Array;

  constructor(capacity: number) {
    this.x = new Float32Array(capacity);
    this.y = new Float32Array(capacity);
    this.vx = new Float32Array(capacity);
    this.vy = new Float32Array(capacity);
  }

  load({ x, y, vx, vy }: Data | Bodies): this {
    this.x.set(x);
    this.y.set(y);
    this.vx.set(vx);
    this.vy.set(vy);
    this.size = x.length;
    return this;
  }

  push(data: Data, i: number): void {
    if (this.size === this.x.length) Object.assign(this, new Bodies(this.size * 2).load(this));
    const row = this.size++;
    this.x[row] = data.x[i];
    this.y[row] = data.y[i];
    this.vx[row] = data.vx[i];
    this.vy[row] = data.vy[i];
  }

  copy(to: number, from: number): void {
    this.x[to] = this.x[from];
    this.y[to] = this.y[from];
    this.vx[to] = this.vx[from];
    this.vy[to] = this.vy[from];
  }

  xs(): Float32Array {
    return this.x.subarray(0, this.size);
  }
}

function over(make: (bodies: Bodies, data: Data) => () => unknown): (size: number) => Case {
  return (size) => {
    const bodies = new Bodies(size).load(dataFor(size));
    return { run: make(bodies, dataFor(size)), xs: () => bodies.xs() };
  };
}

const update = (bodies: Bodies) => (): void => {
  const { x, y, vx, vy } = bodies;
  for (let row = 0, size = bodies.size; row < size; row++) {
    x[row] += vx[row] * DT;
    y[row] += vy[row] * DT;
  }
};

export const cases: Cases = {
  footprint: over(update),
  update: over(update),
  "update: after growing": (size) => {
    const bodies = new Bodies(16);
    for (let i = 0; i < size; i++) bodies.push(dataFor(size), i);
    return { run: update(bodies), xs: () => bodies.xs() };
  },
  read: over((bodies, { picks }) => () => {
    const { x } = bodies;
    let total = 0;
    for (let i = 0; i < picks.length; i++) total += x[picks[i]];
    return total;
  }),
  frame: (size) => {
    const data = dataFor(size);
    const bodies = new Bodies(size).load(data);
    const life = data.life.slice();
    return {
      run() {
        const { x, y, vx, vy } = bodies;
        for (let row = bodies.size - 1; row >= 0; row--) {
          x[row] += vx[row] * DT;
          y[row] += vy[row] * DT;
          if (--life[row] > 0) continue;
          bodies.copy(row, --bodies.size);
          life[row] = life[bodies.size];
        }
        life.fill(LIFE, bodies.size);
        for (let i = 0; bodies.size < size; i++) bodies.push(data, i);
      },
      xs: () => bodies.xs(),
    };
  },
  iterate: over((bodies) => () => {
    const { x, vx, size } = bodies;
    for (let row = 0; row < size; row++) x[row] += vx[row];
  }),
};
