// The inputs that all contenders share. Every value is exact in f32, so that f32 and f64 arithmetic agree.
export const DT = 1 / 64;
/** A tenth of the entities have x below this. */
export const BOUND = 409.5;
export const LIFE = 100;

export function random(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export interface Data {
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly vx: Float32Array;
  readonly vy: Float32Array;
  /** 1 to LIFE, so that 1% expire in each frame. */
  readonly life: Float32Array;
  /** Random positions, as many as there are entities. */
  readonly picks: Int32Array;
}

let last: Data | undefined;

export function dataFor(size: number): Data {
  if (last?.x.length === size) return last;
  const next = random(1);
  const column = (value: () => number): Float32Array => Float32Array.from({ length: size }, value);
  const position = (): number => Math.floor(next() * 4096 * 64) / 64;
  const speed = (): number => Math.floor(next() * 16) - 7.5;
  last = {
    x: column(position),
    y: column(position),
    vx: column(speed),
    vy: column(speed),
    life: column(() => 1 + Math.floor(next() * LIFE)),
    picks: Int32Array.from({ length: size }, () => next() * size),
  };
  return last;
}

/** As many keys as there are, each picked at random. */
export function picked<Key>(keys: readonly Key[]): Key[] {
  return Array.from(dataFor(keys.length).picks, (i) => keys[i]);
}

/** The entity of the contenders that store objects. */
export class Body {
  x: number;
  y: number;
  vx: number;
  vy: number;

  constructor({ x, y, vx, vy }: Data, i: number) {
    this.x = x[i];
    this.y = y[i];
    this.vx = vx[i];
    this.vy = vy[i];
  }
}

export class Particle {
  x: number;
  y: number;
  vx: number;
  vy: number;
  life: number;

  constructor({ x, y, vx, vy }: Data, i: number, life: number) {
    this.x = x[i];
    this.y = y[i];
    this.vx = vx[i];
    this.vy = vy[i];
    this.life = life;
  }
}

export function xsOf(entities: Iterable<{ x: number }>): number[] {
  return Array.from(entities, ({ x }) => x);
}

/** A number that depends on the order of the values, for the cases in which order is the result. */
export function orderOf(xs: ArrayLike<number>): number[] {
  return Array.from(xs, (x, i) => x * (i % 7));
}
