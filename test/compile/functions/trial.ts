// Judges the random functions of a seed, and makes a failing one small.
import { shrink } from "./code.js";
import { moduleOf, sampleOf } from "./generate.js";
import { type Functions, faultOf } from "./judge.js";
import { sceneFor } from "./scene.js";

/** Runs a module that calls `report`, and returns what it reported. */
export function load(module: string): Functions[] {
  let reported;
  new Function("report", `"use strict";${module}`)((functions) => {
    reported = functions;
  });
  return reported;
}

const kindOf = (fault = "") => fault.split("\n")[0].replace(/\d+/g, "");

/** A report, if the kernel and JavaScript disagree on this seed. `build` stands for a tool that rewrites the module. */
export function disagreement(seed: number, build = (module: string) => module): string | undefined {
  const sample = sampleOf(seed);
  const text = () => build(moduleOf([sample]));
  const judge = () => faultOf(load(text())[0], sceneFor(seed));
  const fault = judge();
  if (!fault) return;
  shrink([sample.functions, sample.declarations], () => {
    try {
      return kindOf(judge()) === kindOf(fault);
    } catch {
      // Shrinking can take a `break` out of its loop, which leaves no JavaScript.
      return false;
    }
  });
  return `Seed ${seed}\n${text().replace(/^;\n/gm, "")}${judge()}`;
}
