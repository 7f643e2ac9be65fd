// From a source to a module, which kernels with that source and signature share.
import type { Shape } from "../schema/shape.js";
import { compileBytes, instantiate } from "../wasm/engine.js";
import type { Segment } from "../wasm/segment.js";
import { check } from "./check/statements.js";
import { emit } from "./emit/rows.js";
import { gridCallsIn } from "./grid-module.js";
import { Mistake, syntaxError } from "./mistake.js";
import type { Needs } from "./program.js";
import type { Signature } from "./signature.js";
import { parse } from "./syntax/statements.js";

export type Run = (frame: number, from: number, to: number) => void;

/** It outlives its kernels, so it must keep no arena or memory alive. */
export class Compiled {
  readonly needs: Needs;
  readonly #module: WebAssembly.Module;
  /** An instance sees one memory, so there is one for each segment in which the kernel has run. */
  readonly #runs = new WeakMap<Segment, Run>();

  constructor(source: string, signature: Signature) {
    try {
      const program = check(parse(source), signature);
      const { steps: _, ...needs } = program;
      this.needs = needs;
      this.#module = compileBytes(emit(program), ". A kernel cannot be precompiled");
    } catch (error) {
      throw error instanceof Mistake ? syntaxError(source, error) : error;
    }
  }

  runIn(segment: Segment): Run {
    let run = this.#runs.get(segment);
    if (!run) {
      const functions = this.needs.searches.length > 0 ? gridCallsIn(segment) : undefined;
      ({ run } = instantiate(this.#module, segment.memory, functions) as { run: Run });
      this.#runs.set(segment, run);
    }
    return run;
  }
}

const MOST_RECENT = 256;

// The modules that were asked for last, oldest first. They are held strongly and limited in number, because a `WeakRef`
// pins its target until the task ends, and an engine aborts when one task piles up some 30,000 modules.
const recent = new Map<string, Compiled>();

function fieldsOf({ fields }: Shape): string[] {
  return fields.map(({ name, kind }) => `${kind.name} ${name}`);
}

export function compiled(source: string, signature: Signature): Compiled {
  const { shape, key, parameters, arenas } = signature;
  const others = arenas.map((arena) => [arena.name, arena.isOwn, fieldsOf(arena.shape).sort()]);
  const name = JSON.stringify([fieldsOf(shape).sort(), key?.name, fieldsOf(parameters), others]) + source;
  const found = recent.get(name) ?? new Compiled(source, signature);
  recent.delete(name);
  recent.set(name, found);
  if (recent.size > MOST_RECENT) recent.delete(recent.keys().next().value as string);
  return found;
}
