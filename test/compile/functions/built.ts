// Judges functions as a tool leaves them. The tool's own output is the judge, in case the tool changed their meaning.
import { times } from "../oracle/dice.js";
import { moduleOf, sampleOf } from "./generate.js";
import { faultOf } from "./judge.js";
import { sceneFor } from "./scene.js";
import { TOOLS } from "./tools.js";
import { load } from "./trial.js";

/** A report for each of `count` seeds that fails, after all have gone through the tool in one module. */
export async function faultsAfter(tool: string, folder: string, first: number, count: number): Promise<string[]> {
  const built = load(await TOOLS[tool](moduleOf(times(count, (i) => sampleOf(first + i))), folder));
  return times(count, (i) => {
    const fault = faultOf(built[i], sceneFor(first + i));
    return fault ? [`Seed ${first + i}`, ...Object.values(built[i].helpers), built[i].kernel, fault].join("\n") : "";
  }).filter(Boolean);
}
