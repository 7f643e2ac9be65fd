// The entry of each browser page that runs a case. harness/hosts/browser.ts calls these by name.
import type { Job } from "./harness/case.js";
import * as measure from "./harness/measure.js";
import { CATALOG } from "./workloads/index.js";

export const stopwatchFor = (job: Job): Promise<measure.Stopwatch> => measure.stopwatchFor(CATALOG, job);
export const steadyFrames = (job: Job): Promise<() => void> => measure.steadyFrames(CATALOG, job);
