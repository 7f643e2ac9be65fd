// New sparks, the same for both kinds of storage. Positions run from 0 to 1, down and to the right.
export const GRAVITY = 0.07;
/** The share of its speed that a spark keeps for a second. */
export const DRAG = 0.35;
export const BURST = 5000;
/** Sparks along each ray of a burst. */
const TRAIL = 25;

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
  const power = 0.12 + Math.random() * 0.2;
  const seconds = 1.5 + Math.random() * 2.5;
  for (let ray = 0; ray < BURST; ray += TRAIL) {
    // A direction in space, seen from the side.
    const speed = power * Math.sqrt(1 - Math.random() ** 2);
    const angle = Math.random() * 2 * Math.PI;
    for (let i = ray; i < ray + TRAIL; i++) {
      const lag = Math.random() ** 2;
      vx[i] = Math.cos(angle) * speed * 0.75 * (1 - lag * 0.6);
      vy[i] = Math.sin(angle) * speed * (1 - lag * 0.6);
      life[i] = seconds * (1 - lag * 0.5);
    }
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
