import { cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";

const WINDOW_MS = 150;
/** The share of one core that may be in use on a quiet machine. */
const QUIET = 0.25;

function busyMilliseconds(): number {
  return cpus().reduce((total, { times }) => total + times.user + times.nice + times.sys, 0);
}

/** Waits for the machine to fall idle, or for the limit. */
export async function untilQuiet(limitMilliseconds: number): Promise<void> {
  const end = performance.now() + limitMilliseconds;
  while (performance.now() < end) {
    const before = busyMilliseconds();
    await sleep(WINDOW_MS);
    if (busyMilliseconds() - before < WINDOW_MS * QUIET) return;
  }
}
