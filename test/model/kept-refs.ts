// The refs and live vectors that one arena has given, kept across calls: their identity, their values and their death.
import { handleOf } from "slot-arena";
import { attempt, check } from "./check.js";

const MOST_KEPT = 10;

export class KeptRefs {
  /** By handle, the ref of each entity that has not died since it was given. */
  given = new Map();
  /** Some refs, live or dead, each with its handle and its vectors. */
  kept = [];

  constructor(arena) {
    this.arena = arena;
    this.vectorNames = Object.keys(arena.schema).filter((name) => /^vec\d$/.test(arena.schema[name]));
    this.fields = Object.entries(arena.schema).map(([name, { type }]) => {
      const vectorIndex = this.vectorNames.indexOf(name);
      const what = vectorIndex >= 0 ? `${name} is the same vector` : `${name} through a kept ref`;
      return { name, isOptional: type === "optional", vectorIndex, what };
    });
  }

  /** Takes a ref that the arena has just given. */
  see(handle, ref) {
    check(handleOf(ref), handle, "a ref's handle");
    check(ref === (this.given.get(handle) ?? ref), true, "the same ref as before");
    this.given.set(handle, ref);
    return ref;
  }

  ask(handle) {
    return this.see(handle, this.arena.ref(handle));
  }

  keep(handle, { int }) {
    const ref = this.ask(handle);
    const vectors = this.vectorNames.map((name) => [name, ref[name]]);
    // After a revival it matters what is used first: `ref(h)`, the old ref or an old vector.
    const entry = { handle, ref, vectors, asksFirst: int(2) === 1, vectorsFirst: int(2) === 1 };
    this.kept[this.kept.length < MOST_KEPT ? this.kept.length : int(MOST_KEPT)] = entry;
    return entry;
  }

  forget(handles) {
    for (const handle of handles) this.given.delete(handle);
  }

  /** Checks the kept refs of one handle against the model's values, which are undefined if it is dead. */
  verifyOne(handle, values) {
    for (const entry of this.kept) if (entry.handle === handle) this.verifyEntry(entry, values);
  }

  verify(model) {
    for (const entry of this.kept) this.verifyEntry(entry, model.values.get(entry.handle));
    for (const handle of this.given.keys()) this.ask(handle);
  }

  verifyEntry({ handle, ref, vectors, asksFirst, vectorsFirst }, values) {
    if (values && asksFirst) this.ask(handle);
    if (vectorsFirst) verifyVectors(vectors, values);
    for (const { name, isOptional, vectorIndex, what } of values ? this.fields : this.fields.slice(0, 1)) {
      if (vectorIndex >= 0) read(() => ref[name] === vectors[vectorIndex][1], values, true, what);
      else if (isOptional) read(() => ref[name]?.toJSON() ?? null, values, values?.[name], what);
      else read(() => ref[name], values, values?.[name], what);
    }
    if (!vectorsFirst) verifyVectors(vectors, values);
    check(handleOf(ref), handle, "the handle of a kept ref");
  }
}

/** After a rollback, the arena may not have issued the handle yet. */
const errorsOfTheDead = () => ["STALE_HANDLE", "INVALID_HANDLE"];

/** The call must give `expected` if the entity has values, and throw if it is dead. */
function read(call, values, expected, what) {
  if (values) check(call(), expected, what);
  else attempt(call, errorsOfTheDead);
}

function verifyVectors(vectors, values) {
  for (const [name, vector] of vectors) read(() => vector.toJSON(), values, values?.[name], `the kept vector ${name}`);
}
