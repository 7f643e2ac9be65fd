// A world beside its model, with listeners that cascade from arena to arena.
import { attempt, check } from "../check.js";
import { KeptRefs } from "../kept-refs.js";
import { ARENA_NAMES, ARENAS, byName, CASCADES, COMPANION_NAMES, COMPANIONS } from "./layout.js";

/** Within a round of `after` listeners, companions forget one entity at a time, which `allowsDead` allows for. */
export function verify([{ parts }, model], allowsDead = false) {
  for (const name of ARENA_NAMES) {
    const [arena, { id, rows, values, dead }, { key }] = [parts[name], model.arenas[name], ARENAS[name]];
    check([arena.id, arena.size], [id, rows.length], `[id, size] of ${name}`);
    rows.forEach((handle, row) => {
      check(arena.handleAt(row), handle, "the handle in a row");
      check(arena.rowOf(handle), row, "the row of a handle");
      check(arena.get(handle), values.get(handle), name);
      if (key) check(arena.byKey(values.get(handle)[key]), handle, "byKey");
    });
    for (const handle of dead) check(arena.status(handle), "stale", "a dead handle");
  }
  for (const name of COMPANION_NAMES) {
    const entries = [...parts[name]];
    check(parts[name].size, entries.length, `the size of ${name}`);
    check(allowsDead ? entries.filter((entry) => model.isLive(name, entry)) : entries, model.entries(name), name);
  }
}

export class Game {
  /** For each arena in the middle of a removal: the handles that are queued, announced and gone. */
  removals = {};
  /** While `copyFrom` or `apply` runs: a check of the new state, and whom the `after` listeners have yet to hear of. */
  overwriting = undefined;
  listenersRunning = 0;
  checkpoint = undefined;
  /** Patches that were made many calls ago, each with its model. */
  patches = [];
  kernel = undefined;

  /** `interrupt` makes some further random calls on this game, from inside a callback. */
  constructor([world, model], interrupt) {
    Object.assign(this, { world, model, parts: world.parts });
    this.refs = byName(ARENA_NAMES, (name) => new KeptRefs(this.parts[name]));
    const listener = (name, react) => (handle) => {
      this.listenersRunning++;
      react(handle);
      this.refs[name].verify(this.model.arenas[name]);
      interrupt(this);
      this.listenersRunning--;
    };
    for (const name of ARENA_NAMES) {
      this.parts[name].onRemove(listener(name, (handle) => this.beforeRemoval(name, handle)));
      this.parts[name].onRemove(
        listener(name, (handle) => this.afterRemoval(name, handle)),
        { after: true },
      );
    }
  }

  get state() {
    return [this.world, this.model];
  }

  /** Whether some entity is gone, and the `after` listeners of its removal have yet to hear of it. */
  get isForgetting() {
    return Object.values(this.removals).some((removal) => removal?.gone.size > 0);
  }

  beforeRemoval(name, handle) {
    const removal = this.removals[name];
    check([removal?.queued.has(handle), removal?.told.has(handle)], [true, false], "[queued, told before]");
    check(this.parts[name].get(handle), this.model.arenas[name].values.get(handle), "an entity that is going");
    removal.told.add(handle);
    for (const links of CASCADES[name]) {
      const [other, targets] = [COMPANIONS[links][1], this.parts[links].targets(handle)];
      const live = targets.filter((target) => this.parts[other].has(target));
      check(this.isForgetting ? live : targets, this.model.opposites(links, 0, handle), "the targets of what is going");
      this.remove(other, targets, false, () => this.parts[other].removeMany(targets));
    }
  }

  afterRemoval(name, handle) {
    const removal = this.removals[name];
    if (!removal) {
      this.overwriting.verifyOnce();
      return check(this.overwriting.untold[name].delete(handle), true, "lacking from the new state");
    }
    if (removal.gone.size === 0) {
      check([...removal.told], [...removal.queued], "the entities that listeners were told of");
      this.model.arenas[name].remove(removal.queued, removal.keepOrder);
      this.refs[name].forget(removal.queued);
      this.model.dropDeadEntries();
      Object.assign(removal, { gone: removal.queued, queued: new Set(), told: new Set(), keepOrder: false });
    }
    check(removal.gone.delete(handle), true, "expected to go");
  }

  /** `call` removes those handles, and returns their number. */
  remove(name, handles, keepOrder, call) {
    const isOutermost = !this.removals[name];
    this.removals[name] ??= { queued: new Set(), told: new Set(), gone: new Set(), keepOrder: false };
    const removal = this.removals[name];
    const before = removal.queued.size;
    for (const handle of handles) if (this.model.arenas[name].values.has(handle)) removal.queued.add(handle);
    const count = removal.queued.size - before;
    if (count > 0) removal.keepOrder ||= keepOrder;
    check(call(), count, "the number removed");
    if (!isOutermost) return;
    check([removal.queued.size, removal.gone.size], [0, 0], "removals left over");
    this.removals[name] = undefined;
  }

  /** `call` is a `copyFrom` or an `apply`. It must throw one of `errors`, or else do what `change` does to the model. */
  overwrite(call, errors, change) {
    const codes = [...errors, this.listenersRunning > 0 && "BORROWED"].filter(Boolean);
    if (codes.length > 0) return this.refuses(call, codes);
    const rows = byName(ARENA_NAMES, (name) => [...this.model.arenas[name].rows]);
    change();
    const lacking = (name) => new Set(rows[name].filter((handle) => !this.model.arenas[name].values.has(handle)));
    const untold = byName(ARENA_NAMES, lacking);
    for (const name of ARENA_NAMES) this.refs[name].forget(untold[name]);
    let isVerified = false;
    // Everything must be in place by the time that the first listener runs.
    const verifyOnce = () => {
      if (!isVerified) this.verify();
      isVerified = true;
    };
    this.overwriting = { verifyOnce, untold };
    call();
    verifyOnce();
    this.overwriting = undefined;
    for (const name of ARENA_NAMES) check([...untold[name]], [], "removals that the listener was not told of");
  }

  refuses(call, codes) {
    attempt(call, () => codes);
    this.verify();
  }

  verify() {
    verify(this.state, this.isForgetting);
    for (const name of ARENA_NAMES) this.refs[name].verify(this.model.arenas[name]);
  }
}
