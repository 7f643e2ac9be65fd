// What 0.2.0 added to arenas, and how its refs behave. Each call takes the stage, and returns what is recorded.
import { schemaOf } from "../harness/stage.js";
import { hash } from "../harness/text.js";

const GENERATION = 2 ** 24;

/** A handle of the arena's own: dead, live, never issued, or of a later generation. */
function chosenHandle(s) {
  const known = s.pick(s.seen) ?? s.live();
  return s.pick([known, known, known + s.below(30), known + GENERATION * s.below(4), s.handle()]);
}

/** A value for some fields, or a function for an object field. */
function defaults(s) {
  const given = Object.entries(s.values()).filter(([name, value]) => name !== s.scene.key && value !== undefined);
  const counted = (box) => () => ({ n: box.n++ });
  return Object.fromEntries(given.map(([name, value]) => [name, s.fields[name] === "object" ? counted(value) : value]));
}

export const ADDITIONS = {
  insertAs(s) {
    const handle = chosenHandle(s);
    return [s.arena.status(handle), s.attempt(() => s.arena.insertAs(handle, s.values())), s.arena.status(handle)];
  },
  "revive an earlier generation"(s) {
    const handle = s.live();
    const values = s.arena.take(handle);
    const later = s.arena.insertAs(handle + 2 * GENERATION);
    s.arena.remove(later);
    return [s.arena.insertAs(handle, values), s.arena.status(handle + GENERATION), s.arena.status(later)];
  },
  insertFrom(s) {
    const prefab = new s.api.Arena(s.schema, { id: 700 });
    const handles = s.list(s.below(5), () => prefab.insert(s.values()));
    if (s.fields.to) for (const handle of handles) prefab.set(handle, { to: s.pick([...handles, s.live()]) });
    return s.arena.insertFrom(s.oneIn(10) ? s.other : prefab);
  },
  "insertFrom itself": (s) => s.arena.size < 20 && s.arena.insertFrom(s.arena),
  defaults(s) {
    const arena = new s.api.Arena(s.schema, { id: 701, defaults: defaults(s) });
    arena.insertAs(arena.insert() + 5, s.values());
    arena.insertMany(2, { x: [1, 2] });
    arena.insertAll([s.values(), {}]);
    const copy = arena.clone();
    return [[...arena.entries()], copy.get(copy.insert())];
  },
  handleOfSlot: (s) => s.list(4, () => s.arena.handleOfSlot(s.below(s.arena.size + 5))),
  reversed(s) {
    for (const handle of s.arena.reversed()) {
      s.note(handle);
      if (s.oneIn(15)) s.meddle();
    }
  },
  "sort a range by a field": (s) => s.arena.sort("x", { ...s.range(), descending: s.oneIn(2) }),
  "sort a range by a comparator": (s) => s.arena.sort((a, b) => (a % 3) - (b % 3), s.range()),
  "take and keep the order": (s) => s.arena.take(s.handle(), s.order()),
  "removeMany and keep the order": (s) => s.arena.removeMany([s.handle(), s.handle(), s.handle()], s.order()),
  "removeWhere and fill the gaps": (s) => s.api.removeWhere(s.arena, "x", ">", 80, { ...s.range(), keepOrder: false }),
  "select by a string": (s) => s.api.select(s.arena, "note", s.pick(["==", "!=", "<"]), s.value("string")),
  "an arena as JSON": (s) => JSON.stringify(s.arena),
  "restore with options"(s) {
    const schema = schemaOf(s.api, { ...s.fields, added: "u16" });
    const options = s.pick([{ id: 9 }, { maxSize: 25 }, { key: "name" }, { rekey: "i32" }, { defaults: { added: 7 } }]);
    const arena = s.api.restore(schema, s.api.snapshot(s.arena), options);
    return [arena.id, [...arena.entries()], s.attempt(() => arena.insert())];
  },
};

/** The property `contents` is documented as free to change. */
const isPromised = (name) => name !== "contents";

/** The class and the code of what the call throws. */
function failure(s, call) {
  try {
    return ["returns", call()];
  } catch (error) {
    return [error.name, error.code, error instanceof Error, error instanceof s.api.ArenaError];
  }
}

export const REFS = {
  "list a ref's properties"(s) {
    const ref = s.arena.ref(s.live());
    const inherited = [];
    for (const name in ref) inherited.push(name);
    const lists = [Object.keys(ref), inherited, Object.keys({ ...ref })];
    return [lists.map((names) => names.filter(isPromised)), "x" in ref, "missing" in ref, Object.hasOwn(ref, "x")];
  },
  "a ref as JSON": (s) => JSON.stringify(s.arena.ref(s.handle())),
  "a ref's vector"(s) {
    const name = s.field(Array.isArray);
    if (!name) return;
    const ref = s.arena.ref(s.live());
    const before = ref[name];
    const written = failure(s, () => {
      ref[name][0] = 1;
    });
    ref[name] = s.valueFor(name);
    return [Array.isArray(before), Object.isFrozen(before), written, before, ref[name]];
  },
  "assign through a ref"(s) {
    const ref = s.arena.ref(s.live());
    const name = s.field(() => true, true);
    const value = s.pick([s.valueFor(name), s.valueFor(name), "text", 1.5, -1, 2 ** 32, true, null, undefined, [1]]);
    return failure(s, () => {
      ref[name] = value;
      return ref[name];
    });
  },
  "misspell a ref's field"(s) {
    const ref = s.arena.ref(s.live());
    const written = failure(s, () => {
      ref.missing = 1;
    });
    return [written, ref.missing];
  },
  "a ref dies and revives with its entity"(s) {
    const handle = s.live();
    const ref = s.arena.ref(handle);
    const values = s.arena.take(handle);
    const dead = [() => ref.x, () => Reflect.set(ref, "x", 1), () => s.arena.ref(handle)].map((use) => failure(s, use));
    s.arena.insertAs(handle, values);
    return [dead, ref.x];
  },
  "a ref of what is not live": (s) => failure(s, () => s.arena.ref(s.pick([s.handle(), s.live(s.other), 0, 1.5])).x),
};

/** Listeners that run before and after a removal. */
export function listen(s) {
  s.arena.onRemove((handle) => s.note("before", handle, s.arena.has(handle)));
  s.arena.onRemove((handle) => s.note("after", handle, s.arena.has(handle)), { after: true });
}

export const hashOfBytes = (bytes) => hash(bytes.join());
