// Values for a call, some of them behind getters that re-enter the arena or throw.
import { randomValue } from "./kinds.js";
import { LAST_GENERATION } from "./model.js";
import { abridged } from "./optionals.js";

export function randomValues({ kind, model }, stage) {
  const values = {};
  for (const field in kind.schema) {
    if (field === kind.key || stage.int(3) === 0) values[field] = randomValue(field, stage);
  }
  if ("to" in values && model.rows.length > 0 && stage.int(2)) values.to = stage.pick(model.rows);
  if (values.pair && model.rows.length > 0) values.pair[stage.int(2)] = stage.pick(model.rows);
  if (values.fire && model.rows.length > 0 && stage.int(2)) values.fire.by = stage.pick(model.rows);
  return values;
}

/** Mostly a dead handle, or one of any generation in a free, retired or new slot. */
export function chosenHandle(s, stage) {
  const [{ model }, { int, pick }] = [s, stage];
  const choice = int(8);
  if (choice === 7) return stage.handle(s);
  if (choice < 4 && model.dead.length > 0) return int(2) ? model.dead.at(-1) : pick(model.dead);
  const count = model.generations.length;
  const slot = pick([pick(model.free) ?? 0, int(count + 1), int(4), count + int(int(16) === 15 ? 40 : 4)]);
  const highest = model.generations[slot] ?? 0;
  const generation = pick([0, 1, int(highest + 1), highest, highest + 1, highest + 3, LAST_GENERATION - int(3)]);
  return model.handleOf(slot, Math.min(generation, LAST_GENERATION));
}

export function randomRange({ model }, { int }) {
  const to = int(2) ? model.rows.length : int(model.rows.length + 1);
  const from = int(2) ? 0 : int(to + 1);
  return [{ from, to }, model.rows.slice(from, to)];
}

/** The getters of one call. Each makes random calls, or one of `aimed`, or throws. */
export class Getters {
  /** The code of the error that a getter has thrown. */
  thrown = false;

  constructor(stage, aimed) {
    this.stage = stage;
    this.aimed = aimed;
  }

  intrude() {
    const { stage } = this;
    const choice = stage.int(8);
    if (choice < 3) stage.interrupt();
    else if (choice < 7) stage.nested(stage.pick(this.aimed));
    else {
      this.thrown = "FROM_GETTER";
      throw Object.assign(new Error("A getter throws"), { code: this.thrown });
    }
  }

  hide(owner, name) {
    const value = owner[name];
    const get = () => {
      this.intrude();
      return value;
    };
    Object.defineProperty(owner, name, { enumerable: true, get });
  }

  /** The same values. Sometimes they come in another order, with getters at any positions, also within vectors and members. */
  disguise(values) {
    const { int, pick } = this.stage;
    if (int(4) < 3) return int(2) ? values : abridged(values);
    const entries = Object.entries({ x: undefined, ...values });
    if (int(2)) entries.push(...entries.splice(0, int(entries.length)));
    const disguised = Object.fromEntries(entries);
    if (values.v && int(2)) {
      disguised.v = [...values.v];
      this.hide(disguised.v, int(3));
    }
    if (values.at && int(2)) {
      disguised.at = int(2) ? { ...values.at } : Object.values(values.at);
      this.hide(disguised.at, pick(Object.keys(disguised.at)));
    }
    if (values.fire && int(2)) {
      disguised.fire = { ...values.fire };
      this.hide(disguised.fire, pick(Object.keys(values.fire)));
    }
    for (const name of new Set([pick(entries)[0], pick(entries)[0]])) this.hide(disguised, name);
    return disguised;
  }
}
