import { print } from "./page.js";

const FRAMES = 31;

/** Shows the median time of the last frames in an element. */
export class Stopwatch {
  private readonly id: string;
  private readonly times: number[] = [];

  constructor(id: string) {
    this.id = id;
  }

  time(frame: () => void): void {
    const { times } = this;
    const start = performance.now();
    frame();
    if (times.push(performance.now() - start) > FRAMES) times.shift();
    print(this.id, `${[...times].sort((a, b) => a - b)[times.length >> 1].toFixed(2)} ms`);
  }

  clear(): void {
    this.times.length = 0;
    print(this.id, "not run yet");
  }
}
