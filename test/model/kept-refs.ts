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
  }

  /** Takes a ref that the arena has just given. */
  see(handle, ref) {
    check([handleOf(ref), ref === (this.given.get(handle) ?? ref)], [handle, true], "[a ref's handle, the same ref]");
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
    // After a rollback, the arena may not have issued the handle yet.
    const errors = () => (values ? [] : ["STALE_HANDLE", "INVALID_HANDLE"]);
    const read = (call, expected, what) => attempt(call, errors, (found) => check(found, expected, what));
    const readVectors = () => {
      for (const [name, vector] of vectors) read(() => vector.toJSON(), values?.[name], `the kept vector ${name}`);
    };
    if (values && asksFirst) this.ask(handle);
    if (vectorsFirst) readVectors();
    const names = Object.keys(this.arena.schema);
    for (const name of values ? names : names.slice(0, 1)) {
      const vector = vectors.find(([other]) => other === name)?.[1];
      if (vector) read(() => ref[name] === vector, true, `${name} is the same vector`);
      else if (this.arena.schema[name].type === "optional")
        read(() => ref[name]?.toJSON() ?? null, values?.[name], `${name} through a kept ref`);
      else read(() => ref[name], values?.[name], `${name} through a kept ref`);
    }
    if (!vectorsFirst) readVectors();
    check(handleOf(ref), handle, "the handle of a kept ref");
  }
}
