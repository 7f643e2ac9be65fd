// What a patch between two models should hold, and what it should do to a third.
import { same, slotIn } from "./model.js";
import { flat, nested, partsOf } from "./optionals.js";

function copyFields(to, from, fields) {
  for (const field of fields) to[field] = from[field];
  return to;
}

export class PatchModel {
  /** The flat fields that differ, by handle. */
  changed = new Map();

  /** `fields` are the chosen ones with the key, and `blank` has what the added get for the rest. */
  constructor(before, after, fields, blank) {
    const chosenOf = (flatValues) => Object.keys(flatValues).filter((field) => fields.includes(partsOf(field)[0]));
    this.id = before.id;
    this.rowsBefore = [...before.rows];
    this.rowsAfter = [...after.rows];
    this.removed = new Set(before.rows.filter((handle) => !after.values.has(handle)));
    this.added = new Map();
    for (const handle of after.rows) {
      const [old, values] = [before.values.get(handle), after.values.get(handle)];
      if (old === values) continue;
      const [flatOld, flatNew] = [flat(old ?? blank), flat(values)];
      if (old) {
        const differing = chosenOf(flatNew).filter((field) => !same(flatOld[field], flatNew[field]));
        if (differing.length > 0) this.changed.set(handle, copyFields({}, flatNew, differing));
      } else this.added.set(handle, nested(copyFields(flatOld, flatNew, chosenOf(flatNew))));
    }
    this.advanced = [...after.generations.entries()].filter(([slot, high]) => high > (before.generations[slot] ?? -1));
    this.rearranges = before.rows.some((handle, row) => after.rows[row] !== handle);
    this.empty = !this.rearranges && this.added.size + this.changed.size === 0;
  }

  sizeAfter(model) {
    return model.rows.length - this.removed.size + this.added.size;
  }

  /** The codes with which an arena in that state must refuse it, locks aside. */
  errors(model, key) {
    const kept = model.rows.filter((handle) => !this.removed.has(handle));
    const taken = new Set(kept.map(slotIn));
    const fits =
      model.id === this.id &&
      [...this.removed, ...this.changed.keys()].every((handle) => model.values.has(handle)) &&
      [...this.added.keys()].every((handle) => !taken.has(slotIn(handle)));
    if (!fits) return ["PATCH_MISMATCH"];
    const keyOf = (handle) =>
      (this.added.get(handle) ?? this.changed.get(handle))?.[key] ?? model.values.get(handle)[key];
    const keys = key ? [...kept, ...this.added.keys()].map(keyOf) : [];
    return [this.sizeAfter(model) > model.maxSize && "FULL", new Set(keys).size < keys.length && "DUPLICATE_KEY"];
  }

  applyTo(model) {
    // The format knows an order by its slots, so a later tenant of a slot stands in for the earlier one.
    const isInOrder = same(model.rows.map(slotIn), this.rowsBefore.map(slotIn));
    model.remove(this.removed, true);
    for (const [handle, values] of this.added) model.insertAs(handle, values);
    for (const [slot, generation] of this.advanced) model.advance(slot, generation);
    for (const [handle, values] of this.changed) model.patchFlat(handle, values);
    if (!isInOrder) return;
    const tenants = new Map(model.rows.map((handle) => [slotIn(handle), handle]));
    model.rows = this.rowsAfter.map((handle) => tenants.get(slotIn(handle)));
  }
}
