// From a source to a module, which kernels with that source and signature share.
import type { Shape } from "../schema/shape.js";
import { compileBytes, instantiate } from "../wasm/engine.js";
import type { Segment } from "../wasm/segment.js";
import { checkFunction } from "./check/javascript/index.js";
import { check } from "./check/statements.js";
import { effectCallsIn } from "./effects-module.js";
import { emit } from "./emit/rows.js";
import { type Frame, layOutFrame } from "./frame.js";
import type { Needs, Program } from "./ir/program.js";
import { Reads } from "./ir/reads.js";
import { Mistake, syntaxError, Texts } from "./mistake.js";
import { narrow } from "./narrow/narrow.js";
import { nearCallsIn } from "./near-module.js";
import { readersOf } from "./readers.js";
import type { Answer, RecordTypes } from "./record-types.js";
import type { Signature } from "./signature.js";
import { parseFunction } from "./syntax/javascript/functions.js";
import { parse } from "./syntax/statements.js";

export type Run = (frame: number, from: number, to: number) => void;

/** The modules that call into other memories, by the arenas that they read so. Each is made when a run first needs it. */
interface Variants {
  readonly program: Program;
  readonly reads: Reads;
  readonly modules: Map<string, WebAssembly.Module>;
}

function moduleOf(bytes: ArrayBuffer): WebAssembly.Module {
  return compileBytes(bytes, ". A kernel cannot be precompiled");
}

function programOf(source: string, signature: Signature, types: RecordTypes, texts: Texts): Program {
  const start = texts.add(source);
  if (signature.sourceKind === "text") return check(parse(source), signature, types);
  return narrow(checkFunction(parseFunction(source, start), signature, types, texts));
}

/** It outlives its kernels, so it must keep no arena or memory alive. */
export class Compiled {
  readonly needs: Needs;
  readonly frame: Frame;
  /** The types in records that it was checked with. */
  readonly assumed: readonly Answer[];
  /** For a run that finds all that it reads in one memory. */
  readonly #module: WebAssembly.Module;
  /** An instance sees one memory, so there is one for each segment in which the kernel has run. */
  readonly #runs = new WeakMap<Segment, Run>();
  /** Undefined if the kernel loads from no arena. */
  readonly #variants: Variants | undefined;

  constructor(source: string, signature: Signature, types: RecordTypes) {
    const texts = new Texts();
    try {
      const program = programOf(source, signature, types, texts);
      const reads = new Reads(program.steps, signature);
      const { steps: _, ...needs } = program;
      this.needs = needs;
      this.assumed = [...types.answers];
      this.frame = layOutFrame(needs, reads);
      this.#module = moduleOf(emit(program, reads, this.frame, []));
      this.#variants = reads.arenas.size > 0 ? { program, reads, modules: new Map() } : undefined;
    } catch (error) {
      throw error instanceof Mistake ? syntaxError(texts, error) : error;
    }
  }

  #instantiate(module: WebAssembly.Module, segment: Segment, readers?: object): Run {
    const grid = this.needs.searches.length > 0 ? nearCallsIn(segment) : undefined;
    const { effects, removals } = this.needs;
    const logs = effects.length + removals.length > 0 ? effectCallsIn(segment) : undefined;
    return (instantiate(module, segment.memory, { ...grid, ...logs, ...readers }) as { run: Run }).run;
  }

  runIn(segment: Segment): Run {
    let run = this.#runs.get(segment);
    if (!run) {
      run = this.#instantiate(this.#module, segment);
      this.#runs.set(segment, run);
    }
    return run;
  }

  /** A new instance, which reads some arenas in the segments where they lie, and so keeps those alive. */
  runAcross(home: Segment, segments: ReadonlyMap<number, Segment>): Run {
    const { program, reads, modules } = this.#variants as Variants;
    const across = [...segments.keys()];
    const module = modules.get(across.join()) ?? moduleOf(emit(program, reads, this.frame, across));
    modules.set(across.join(), module);
    const readers = Array.from(segments, ([arena, segment]) => readersOf(arena, segment));
    return this.#instantiate(module, home, Object.assign({}, ...readers));
  }
}

const MOST_RECENT = 256;

// The modules that were asked for last, oldest first. They are held strongly and limited in number, because a `WeakRef`
// pins its target until the task ends, and an engine aborts when one task piles up some 30,000 modules.
const recent = new Map<string, Compiled>();

function fieldsOf({ fields }: Shape): string[] {
  return fields.map(({ name, kind, optional, presence }) =>
    JSON.stringify([name, optional ? "optional" : kind.name, presence?.name]),
  );
}

/** All of a signature that a module depends on, but for the types inside its records. */
function nameOf(signature: Signature): string {
  const { sourceKind, shape, key, parameters, arenas, tables, records, constants, functions } = signature;
  return JSON.stringify([
    sourceKind,
    functions,
    fieldsOf(shape).sort(),
    key?.name,
    fieldsOf(parameters),
    arenas.map(({ name, first, isOwn, key, shape }) => [name, first, isOwn, key?.name, fieldsOf(shape).sort()]),
    tables.map(({ name, first, kind }) => [name, first, kind.name]),
    records.map(({ name, first }) => [name, first]),
    constants.map(({ name, value }) => [name, Object.is(value, -0) ? "-0" : `${value}`]),
  ]);
}

/**
 * Which types in the records matter is known only once the source has been checked. So a module that is found is asked
 * what it assumed, and the first type that differs extends the name under which the search goes on.
 */
export function compiled(source: string, signature: Signature, types: RecordTypes): Compiled {
  for (let name = nameOf(signature) + source; ; ) {
    const found = recent.get(name) ?? new Compiled(source, signature, types);
    recent.delete(name);
    recent.set(name, found);
    if (recent.size > MOST_RECENT) recent.delete(recent.keys().next().value as string);
    const other = found.assumed.find(({ record, keys, type }) => types.typeAt(record, keys) !== type);
    if (!other) return found;
    name = `${found.assumed.indexOf(other)} ${types.typeAt(other.record, other.keys)} ${name}`;
  }
}
