// Calls on an arena. Each takes the stage, and returns what is recorded.
import { schemaOf, Thrown } from "../harness/stage.js";
import { hash } from "../harness/text.js";

const hasColumn = (type) => type !== "string" && type !== "object";
const isSortable = (type) => !Array.isArray(type) && type !== "object";

/** Values whose getters change the arena as they are read. */
function withGetters(s) {
  const values = {};
  for (const [name, value] of Object.entries(s.values())) {
    const get = () => {
      s.note(name, s.arena.size);
      if (s.oneIn(5)) s.meddle();
      if (s.oneIn(60)) throw new Thrown(name);
      return value;
    };
    Object.defineProperty(values, name, s.oneIn(2) ? { get, enumerable: true } : { value, enumerable: true });
  }
  return values;
}

/** A loop body that notes its arguments and sometimes changes the arena. */
function body(s, answer = () => undefined) {
  const odds = s.pick([3, 10, 1000]);
  return (...seen) => {
    s.note(...seen.slice(0, 2));
    if (s.oneIn(odds)) s.meddle();
    if (s.oneIn(400)) throw new Thrown("body");
    return answer();
  };
}

function loop(s, iterable) {
  const visit = body(s, () => s.oneIn(40));
  for (const item of iterable) if (visit(item)) break;
}

export const INSERTIONS = {
  insert: (s) => s.arena.insert(s.values()),
  "insert nothing": (s) => s.arena.insert(),
  "insert a ref": (s) => s.arena.insert(s.copy.ref(s.live(s.copy))),
  "insert with getters": (s) => s.arena.insert(withGetters(s)),
  insertAll: (s) => s.arena.insertAll(s.list(s.below(8), () => s.values())),
  "insertAll with getters": (s) => s.arena.insertAll(s.list(s.below(4), () => withGetters(s)).values()),
  insertMany(s) {
    const count = s.below(s.scene.crowd ?? 10);
    const column = (name) => {
      const isShared = name !== s.scene.key && s.fields[name] !== "object" && s.oneIn(3);
      if (isShared) return s.valueFor(name);
      const values = s.list(count, () => s.valueFor(name)).flat();
      return typeof values[0] === "number" && s.oneIn(2) ? Float64Array.from(values) : values;
    };
    return s.arena.insertMany(count, Object.fromEntries(Object.keys(s.values()).map((name) => [name, column(name)])));
  },
};

export const REMOVALS = {
  remove: (s) => s.arena.remove(s.handle()),
  "remove with options": (s) => s.arena.remove(s.handle(), s.order()),
  take: (s) => s.arena.take(s.handle()),
  removeMany(s) {
    const handles = s.list(s.below(6), () => s.handle());
    return s.arena.removeMany(s.pick([handles, new Set(handles), Float64Array.from(handles)]));
  },
  retain: (s) => s.arena.retain(body(s, () => s.below(8))),
  "clear, sometimes": (s) => (s.oneIn(5) ? s.arena.clear() : s.arena.size),
};

export const ENTITIES = {
  "look up"(s) {
    const { arena, api } = s;
    const handle = s.oneIn(6)
      ? s.pick([undefined, null, -1, 1.5, NaN, 2 ** 53, String(s.live()), s.live() + 0.5])
      : s.handle();
    const row = s.pick([s.below(arena.size + 2), -s.below(arena.size + 2), 0.5]);
    return [
      arena.has(handle),
      arena.status(handle),
      arena.get(handle),
      arena.rowOf(handle),
      api.slotOf(handle),
      arena.handleAt(row),
    ];
  },
  set: (s) => s.arena.set(s.handle(), s.values()),
  "set with getters": (s) => s.arena.set(s.live(), withGetters(s)),
  ref(s) {
    s.ref = s.arena.ref(s.handle());
    return JSON.stringify(s.ref);
  },
  "use a kept ref"(s) {
    if (!s.ref || s.oneIn(3)) s.ref = s.arena.ref(s.live());
    for (const [name, value] of Object.entries(s.values())) {
      s.note(s.attempt(() => [s.ref[name], Array.isArray(s.ref[name]) && Object.isFrozen(s.ref[name])]));
      if (value !== undefined || s.fields[name] === "object") s.note(s.attempt(() => Reflect.set(s.ref, name, value)));
    }
  },
  byKey: (s) => [s.arena.byKey(s.arena.get(s.live())?.[s.scene.key]), s.arena.byKey(s.valueFor(s.scene.key ?? "x"))],
  "for of": (s) => loop(s, s.arena),
  keys: (s) => loop(s, s.arena.keys()),
  values: (s) => loop(s, s.arena.values()),
  entries: (s) => loop(s, s.arena.entries()),
  forEach: (s) => s.arena.forEach(body(s)),
  find: (s) => s.arena.find(body(s, () => s.oneIn(12))),
  "nested loops": (s) => s.arena.find((_, row) => loop(s, s.arena) ?? row > 0),
  "use a kept iterator"(s) {
    if (!s.iterator || s.oneIn(4)) s.iterator = s.arena[s.pick(["keys", "entries"])]();
    return s.list(3, () => s.iterator.next().value);
  },
  swap: (s) => s.arena.swap(s.handle(), s.live()),
  move: (s) => s.arena.move(s.live(), s.below(s.arena.size + 1)),
  "sort by a comparator": (s) => s.arena.sort((a, b) => (a % 5) - (b % 5), { descending: s.oneIn(2) }),
  reserve: (s) => s.arena.reserve(s.below(300)),
  shrinkToFit: (s) => s.arena.shrinkToFit(),
  onRelocate: (s) => s.arena.onRelocate(() => s.note("relocated after unsubscribing"))(),
  schema: (s) => [Object.keys(s.arena.schema), Object.isFrozen(s.arena.schema), s.arena.schema.x],
};

export const COLUMNS = {
  "sort by a field": (s) => s.arena.sort(s.field(isSortable, true), s.pick([undefined, { descending: true }])),
  lowerBound(s) {
    const name = s.field(isSortable, true);
    s.arena.sort(name);
    return s.list(3, () => s.arena.lowerBound(name, s.valueFor(name)));
  },
  column: (s) => s.arena.column(s.field(hasColumn)),
  columns(s) {
    const name = s.field((type) => hasColumn(type) && isSortable(type));
    if (s.arena.size > 0) s.arena.columns[name][s.below(s.arena.size)] = Number(s.valueFor(name));
    return Object.keys(s.arena.columns);
  },
  withColumns: (s) =>
    s.arena.withColumns((columns, size) => [
      columns.x.slice(0, size),
      s.attempt(() => s.arena.remove(s.live())),
      s.attempt(() => s.arena.set(s.live(), s.values())),
    ]),
  "insertMany from a column": (s) =>
    s.arena.insertMany(Math.min(s.arena.size, 3), { x: s.arena.column("y").subarray(0, 3) }),
};

export const COPIES = {
  clone(s) {
    s.copy = s.arena.clone();
    return [s.copy.id, [...s.copy.entries()], s.attempt(() => s.copy.insert(s.values()))];
  },
  copyFrom: (s) => s.arena.copyFrom(s.oneIn(8) ? s.arena : s.copy),
  "copyFrom into the copy": (s) => [s.copy.copyFrom(s.arena), [...s.copy.entries()]],
  "copyFrom into another id"(s) {
    const target = new s.api.Arena(s.schema, { ...s.options, id: 600 });
    const first = target.insert();
    target.copyFrom(s.arena);
    return [target.id, target.status(first), [...target.entries()], s.attempt(() => target.insert(s.values()))];
  },
  equals: (s) => [s.arena.equals(s.copy), s.arena.equals(s.arena.clone()), s.arena.equals(s.other)],
  snapshot(s) {
    const bytes = s.api.snapshot(s.arena);
    // The bits of a NaN that arithmetic makes depend on the processor.
    return [bytes.length, s.scene.specials ? undefined : hash(bytes.join())];
  },
  restore(s) {
    s.copy = s.api.restore(s.schema, s.api.snapshot(s.arena));
    return [s.copy.id, [...s.copy.entries()], s.copy.equals(s.arena)];
  },
  "restore with other fields"(s) {
    const { x: _, ...kept } = s.fields;
    const schema = schemaOf(s.api, { added: "u16", ...kept, y: "f64" });
    return [...s.api.restore(schema, s.api.snapshot(s.arena), { drop: ["x", "y"], capacity: 50 }).entries()];
  },
};
