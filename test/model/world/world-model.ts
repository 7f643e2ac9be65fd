// What a world should hold, and what a patch between two should do to a third.
import { Model, same } from "../model.js";
import { PatchModel } from "../patch-model.js";
import { ARENA_NAMES, ARENAS, byName, COMPANION_NAMES, COMPANIONS } from "./layout.js";

export const keyOf = (handles) => handles.join();

export class WorldModel {
  /** An entry is what its companion's iterator gives: `[source, target]` or `[handle, value]`. None is changed in place. */
  constructor(
    arenas = byName(ARENA_NAMES, (name) => new Model(ARENAS[name].id, ARENAS[name].maxSize)),
    companions = byName(COMPANION_NAMES, () => new Map()),
  ) {
    this.arenas = arenas;
    this.companions = companions;
  }

  clone() {
    return new WorldModel(
      byName(ARENA_NAMES, (name) => this.arenas[name].clone()),
      byName(COMPANION_NAMES, (name) => new Map(this.companions[name])),
    );
  }

  entries(name) {
    return [...this.companions[name].values()];
  }

  /** What is linked to a handle at that end: 0 for the source, 1 for the target. */
  opposites(name, end, handle) {
    return this.entries(name).flatMap((pair) => (pair[end] === handle ? pair[1 - end] : []));
  }

  isLive(name, entry) {
    return COMPANIONS[name].every((arena, end) => this.arenas[arena].values.has(entry[end]));
  }

  dropDeadEntries() {
    for (const name of COMPANION_NAMES) {
      const entries = this.companions[name];
      for (const [key, entry] of entries) if (!this.isLive(name, entry)) entries.delete(key);
    }
  }

  equals(other) {
    const sameArena = (name) => {
      const [a, b] = [this.arenas[name], other.arenas[name]];
      return same(a.rows, b.rows) && a.rows.every((handle) => same(a.values.get(handle), b.values.get(handle)));
    };
    const sameEntries = (name) => same(this.entries(name), other.entries(name));
    return ARENA_NAMES.every(sameArena) && COMPANION_NAMES.every(sameEntries);
  }

  /** Only fit to be compared with: it has no free lists. */
  renumbered(ids) {
    const shifts = new Map(Object.entries(ids).map(([name, id]) => [ARENAS[name].id, id - ARENAS[name].id]));
    const moved = (handle) => handle + (shifts.get(Math.floor(handle / 2 ** 43)) ?? 0) * 2 ** 43;
    const arenas = byName(ARENA_NAMES, (name) => {
      const { id, maxSize, rows, values, dead } = this.arenas[name];
      const model = new Model(ids[name] ?? id, maxSize);
      for (const handle of rows)
        model.append(moved(handle), { ...values.get(handle), to: moved(values.get(handle).to) });
      return Object.assign(model, { dead: dead.map(moved) });
    });
    const companions = byName(COMPANION_NAMES, (name) => {
      const width = COMPANIONS[name].length;
      const entries = this.entries(name).map((entry) => entry.map((item, i) => (i < width ? moved(item) : item)));
      return new Map(entries.map((entry) => [keyOf(entry.slice(0, width)), entry]));
    });
    return new WorldModel(arenas, companions);
  }
}

class EntryPatchModel {
  constructor(before, after) {
    this.keysBefore = [...before.keys()];
    this.keysAfter = [...after.keys()];
    this.removed = this.keysBefore.filter((key) => !after.has(key));
    this.added = [...after].filter(([key]) => !before.has(key));
    this.changed = [...after].filter(([key, entry]) => before.has(key) && !same(before.get(key), entry));
  }

  fits(entries, willBeLive) {
    return (
      this.removed.every((key) => entries.has(key)) &&
      this.changed.every(([key, entry]) => entries.has(key) && willBeLive(entry)) &&
      this.added.every(([key, entry]) => !entries.has(key) && willBeLive(entry))
    );
  }

  appliedTo(entries) {
    const result = new Map([...entries, ...this.changed, ...this.added]);
    for (const key of this.removed) result.delete(key);
    if (!same([...entries.keys()], this.keysBefore)) return result;
    return new Map(this.keysAfter.map((key) => [key, result.get(key)]));
  }
}

export class WorldPatchModel {
  constructor(before, after, fields = {}) {
    this.arenas = byName(ARENA_NAMES, (name) => {
      const { schema, key, blank } = ARENAS[name];
      const chosen = [...(fields[name] ?? Object.keys(schema)), key];
      return new PatchModel(before.arenas[name], after.arenas[name], chosen, blank);
    });
    this.companions = byName(
      COMPANION_NAMES,
      (name) => new EntryPatchModel(before.companions[name], after.companions[name]),
    );
    const isKept = (name) => same([...before.companions[name]], [...after.companions[name]]);
    this.empty = Object.values(this.arenas).every(({ empty }) => empty) && COMPANION_NAMES.every(isKept);
  }

  /** The codes with which a world in that state must refuse it, locks aside. */
  errors(model) {
    const willBeLive = (arena, handle) => {
      const { added, removed } = this.arenas[arena];
      return added.has(handle) || (model.arenas[arena].values.has(handle) && !removed.has(handle));
    };
    const fits = (name) =>
      this.companions[name].fits(model.companions[name], (entry) =>
        COMPANIONS[name].every((arena, end) => willBeLive(arena, entry[end])),
      );
    return [
      ...ARENA_NAMES.flatMap((name) => this.arenas[name].errors(model.arenas[name], ARENAS[name].key)),
      !COMPANION_NAMES.every(fits) && "PATCH_MISMATCH",
    ];
  }

  applyTo(model) {
    for (const name of ARENA_NAMES) this.arenas[name].applyTo(model.arenas[name]);
    for (const name of COMPANION_NAMES)
      model.companions[name] = this.companions[name].appliedTo(model.companions[name]);
    model.dropDeadEntries();
  }
}
