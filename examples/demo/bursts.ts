// New sparks, the same for both kinds of storage. Positions run from 0 to 1, down and to the right.
export const GRAVITY = 0.07;
/** The share of its speed that a spark keeps for a second. */
export const DRAG = 0.35;
export const BURST = 2500;

export interface Burst {
  readonly x: number;
  readonly y: number;
  readonly hue: number;
  readonly vx: Float32Array;
  readonly vy: Float32Array;
  /** Seconds left. */
  readonly life: Float32Array;
}

const [vx, vy, life] = [new Float32Array(BURST), new Float32Array(BURST), new Float32Array(BURST)];

/** Its arrays are good until the next call. */
export function nextBurst(): Burst {
  const power = 0.08 + Math.random() * 0.16;
  const seconds = 1.5 + Math.random() * 2.5;
  for (let i = 0; i < BURST; i++) {
    // Points on a sphere, seen from the side.
    const speed = power * Math.sqrt(1 - Math.random() ** 2);
    const angle = Math.random() * 2 * Math.PI;
    vx[i] = Math.cos(angle) * speed * 0.75;
    vy[i] = Math.sin(angle) * speed;
    life[i] = seconds * (0.7 + Math.random() * 0.3);
  }
  return {
    x: 0.08 + Math.random() * 0.84,
    y: 0.1 + Math.random() * 0.6,
    hue: Math.floor(Math.random() * 6),
    vx,
    vy,
    life,
  };
}
