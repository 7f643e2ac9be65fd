// Each call gets a subject and the world, makes one random call on the arena, and checks it against the model.
import { add, count, fill, max, removeWhere, select } from "slot-arena/kernels";
import { randomValue } from "./kinds.js";
import { attempt, check } from "./subject.js";

function randomValues({ kind }, world) {
  const values = {};
  for (const field in kind.schema)
    if (field === kind.key || world.int(3) === 0) values[field] = randomValue(field, world);
  return values;
}

/** The same values, sometimes behind a getter that makes other calls. */
function disguised(values, world) {
  if (world.int(8) > 0) return values;
  const get = () => {
    world.interrupt();
    return values.x;
  };
  return Object.defineProperty({ ...values }, "x", { enumerable: true, get });
}

function inserting(subject, list, call) {
  const { arena, kind } = subject;
  const full = list.map((values) => ({ ...kind.blank, ...values }));
  const errors = () => {
    const { model } = subject;
    const size = model.rows.length + list.length;
    const keys = kind.key ? full.map((values) => values[kind.key]) : [];
    const clash = keys.some((key, i) => keys.indexOf(key) < i || model.withValue(kind.key, key));
    const grows = size > arena.capacity && subject.borrowed("relocate");
    return [
      size > model.maxSize && "FULL",
      clash && "DUPLICATE_KEY",
      list.length > 0 && subject.borrowed("insert"),
      grows,
    ];
  };
  attempt(call, errors, (handles) =>
    check(
      [...handles],
      full.map((values) => subject.model.insert(values)),
      "handles",
    ),
  );
}

function writing(subject, handle, values, call) {
  const { key } = subject.kind;
  const errors = () => {
    const owner = key in values ? subject.model.withValue(key, values[key]) : undefined;
    return [...subject.handleErrors(handle), owner !== undefined && owner !== handle && "DUPLICATE_KEY"];
  };
  attempt(call, errors, () => subject.model.patch(handle, values));
}

function randomRange({ model }, { int }) {
  const to = int(2) ? model.rows.length : int(model.rows.length + 1);
  const from = int(2) ? 0 : int(to + 1);
  return [{ from, to }, model.rows.slice(from, to)];
}

export const INSERTIONS = {
  insertBlank: (s) => inserting(s, [{}], () => [s.arena.insert()]),
  insert(s, world) {
    const values = randomValues(s, world);
    inserting(s, [values], () => [s.arena.insert(disguised(values, world))]);
  },
  insertAll(s, world) {
    const list = Array.from({ length: world.int(6) }, () => randomValues(s, world));
    inserting(s, list, () => s.arena.insertAll(list));
  },
  insertMany(s, world) {
    const shared = { big: randomValue("big", world) };
    const list = Array.from({ length: world.int(s.kind.key ? 8 : 40) }, () => ({ ...shared }));
    const columns = { ...shared };
    for (const field of ["small", "v", s.kind.key ?? "on"]) {
      for (const values of list) values[field] = randomValue(field, world);
      columns[field] = list.flatMap((values) => values[field]);
    }
    inserting(s, list, () => s.arena.insertMany(list.length, columns));
  },
};

export const VALUE_CALLS = {
  read(s, world) {
    const handle = world.handle(s);
    const row = s.model.rows.indexOf(handle);
    check([s.arena.has(handle), s.arena.rowOf(handle)], [row >= 0, row], "[has, rowOf]");
    check(s.arena.get(handle), s.model.values.get(handle), "get");
  },
  byKey({ arena, model, kind: { key } }, world) {
    const value = key && randomValue(key, world);
    if (key) check(arena.byKey(value), model.withValue(key, value), "byKey");
    else check(arena.handleAt(-1), model.rows.at(-1), "handleAt");
  },
  set(s, world) {
    const [handle, values] = [world.handle(s), randomValues(s, world)];
    writing(s, handle, values, () => s.arena.set(handle, disguised(values, world)));
  },
  setWrongly(s, world) {
    attempt(
      () => s.arena.set(world.handle(s), { x: 5, small: 128 }),
      () => ["RangeError"],
    );
  },
  ref(s, world) {
    const handle = world.handle(s);
    const field = world.pick(Object.keys(s.kind.schema));
    const value = randomValue(field, world);
    writing(s, handle, { [field]: value }, () => {
      const ref = s.arena.ref(handle);
      world.interrupt();
      ref[field] = value;
    });
  },
  scribble({ arena }) {
    arena.columns.big.fill(9, arena.size);
    arena.columns.v.fill(9, arena.size * 3);
  },
  arithmetic(s, world) {
    const [range, handles] = randomRange(s, world);
    const small = randomValue("small", world);
    if (world.int(2)) {
      add(s.arena, "big", 0.5, range);
      for (const handle of handles) s.model.patch(handle, { big: s.model.values.get(handle).big + 0.5 });
    } else {
      fill(s.arena, "small", small, range);
      for (const handle of handles) s.model.patch(handle, { small });
    }
  },
  query(s, world) {
    const [range, handles] = randomRange(s, world);
    const xs = handles.map((handle) => s.model.values.get(handle).x);
    const passing = handles.filter((_, i) => xs[i] >= 1.5);
    check([...select(s.arena, "x", ">=", 1.5, range)], passing, "select");
    check(
      [count(s.arena, "x", ">=", 1.5, range), max(s.arena, "x", range)],
      [passing.length, Math.max(...xs)],
      "[count, max]",
    );
  },
  companions(s, world) {
    if (!s.listened) return;
    const [a, b] = [world.handle(s), world.handle(s)];
    attempt(
      () => s.map.set(a, b),
      () => s.handleErrors(a),
      () => s.tags.set(a, b),
    );
    const errors = () => [...s.handleErrors(a), ...s.handleErrors(b)];
    attempt(
      () => s.links.link(a, b),
      errors,
      (isNew) => isNew && s.pairs.add([a, b]),
    );
  },
};

/** A removal whose handles are known before the call. */
function removing(s, handles, keepOrder, call, expected) {
  const doomThenCall = (doom) => {
    doom(handles);
    return call();
  };
  s.removing(keepOrder, doomThenCall, (result, count) => check(result, expected(count), "what a removal returns"));
}

export const REMOVALS = {
  remove(s, world) {
    const [handle, keepOrder] = [world.handle(s), world.int(4) === 0];
    removing(s, [handle], keepOrder, () => s.arena.remove(handle, keepOrder ? { keepOrder } : undefined), Boolean);
  },
  take(s, world) {
    const handle = world.handle(s);
    const values = s.model.values.get(handle);
    removing(
      s,
      [handle],
      false,
      () => s.arena.take(handle),
      (count) => (count ? values : undefined),
    );
  },
  removeMany(s, world) {
    const handles = Array.from({ length: world.int(6) }, () => world.handle(s));
    removing(s, handles, false, () => s.arena.removeMany(handles), Number);
  },
  removeByOwnColumn(s, world) {
    const handles = s.model.rows.slice(0, 4).map((row) => {
      const to = world.pick(s.model.rows);
      s.arena.set(row, { to });
      s.model.patch(row, { to });
      return to;
    });
    removing(s, handles, false, () => s.arena.removeMany(s.arena.column("to").subarray(0, 4)), Number);
  },
  removeWhere(s, world) {
    const [range, handles] = randomRange(s, world);
    const bound = -128 + world.int(100);
    const failing = handles.filter((handle) => s.model.values.get(handle).small < bound);
    const keepOrder = world.int(2) === 0;
    const call = () => removeWhere(s.arena, "small", "<", bound, { ...range, keepOrder });
    removing(s, keepOrder ? failing : failing.reverse(), keepOrder, call, Number);
  },
  clear(s, world) {
    if (world.int(6) === 0)
      removing(
        s,
        s.model.rows,
        true,
        () => s.arena.clear(),
        () => undefined,
      );
  },
};
