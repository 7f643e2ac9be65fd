// Each call gets a subject and the stage, makes one random call on the arena, and checks it against the model.
import { add, count, fill, max, removeWhere, select } from "slot-arena/kernels";
import { MEMORY_CALLS } from "./arena-calls.js";
import { attempt, check } from "./check.js";
import { randomValue } from "./kinds.js";
import { slotIn } from "./model.js";
import { flatValue, merged } from "./optionals.js";
import { PATCH_CALLS } from "./patch-calls.js";
import { chosenHandle, Getters, randomRange, randomValues } from "./values.js";

/** Getters that aim at the arena of their own call, and at the entity that it writes. */
function gettersFor(s, stage, handle = stage.handle(s)) {
  return new Getters(stage, [
    () => INSERTIONS.insert(s, stage),
    () => INSERTIONS.insertAll(s, stage),
    () => INSERTIONS.insertAs(s, stage),
    () => INSERTIONS.insertAs(s, stage, handle),
    () => PATCH_CALLS.undo(s, stage),
    () => VALUE_CALLS.set(s, stage),
    () => VALUE_CALLS.set(s, stage, handle),
    () => REMOVALS.remove(s, stage),
    () => REMOVALS.remove(s, stage, handle),
    () => MEMORY_CALLS.reserve(s, stage),
    () => MEMORY_CALLS.shrinkToFit(s),
  ]);
}

/** Returns the new handles, or undefined if the call rightly fails. */
function inserting(subject, list, call, getters) {
  const { arena, kind } = subject;
  const full = list.map((values) => merged(kind.blank, values));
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
      getters?.thrown,
    ];
  };
  let issued;
  attempt(call, errors, (handles) => {
    for (const handle of handles) check(subject.model.hasHeld(handle), false, `${handle} was held before`);
    issued = full.map((values) => subject.model.insert(values));
    check([...handles], issued, "handles");
  });
  return issued;
}

export function writing(subject, handle, values, call, getters) {
  const { key } = subject.kind;
  const errors = () => {
    const owner = key in values ? subject.model.withValue(key, values[key]) : undefined;
    return [
      ...subject.handleErrors(handle),
      owner !== undefined && owner !== handle && "DUPLICATE_KEY",
      getters?.thrown,
    ];
  };
  attempt(call, errors, () => subject.model.patch(handle, values));
}

export const INSERTIONS = {
  insertBlank: (s) => inserting(s, [{}], () => [s.arena.insert()]),
  insert(s, stage) {
    const values = randomValues(s, stage);
    const getters = gettersFor(s, stage);
    inserting(s, [values], () => [s.arena.insert(getters.disguise(values))], getters);
  },
  insertAs(s, stage, handle = chosenHandle(s, stage)) {
    const { arena, kind } = s;
    const values = stage.int(8) === 7 ? undefined : randomValues(s, stage);
    const full = merged(kind.blank, values);
    const getters = gettersFor(s, stage, handle);
    const errors = (failed) => {
      const { model } = s;
      if (!Number.isInteger(handle) || Math.floor(handle / 2 ** 43) !== model.id) {
        return [Number.isSafeInteger(handle) && handle > 0 ? "FOREIGN_HANDLE" : "INVALID_HANDLE", getters.thrown];
      }
      const size = model.rows.length + 1;
      return [
        model.tenantOf(slotIn(handle)) && "OCCUPIED",
        size > model.maxSize && "FULL",
        kind.key && model.withValue(kind.key, full[kind.key]) && "DUPLICATE_KEY",
        s.borrowed("insert"),
        s.borrowedToClaim([handle], size, failed),
        getters.thrown,
      ];
    };
    attempt(
      () => arena.insertAs(handle, values && getters.disguise(values)),
      errors,
      (result) => check(result, s.model.insertAs(handle, full), "what insertAs returns"),
    );
  },
  insertAll(s, stage) {
    const list = Array.from({ length: stage.int(6) }, () => randomValues(s, stage));
    const getters = gettersFor(s, stage);
    inserting(s, list, () => s.arena.insertAll(list.map((values) => getters.disguise(values))), getters);
  },
  insertMany(s, stage) {
    const shared = { big: randomValue("big", stage) };
    const optionals = ["fire", "note"].filter((field) => field in s.kind.schema);
    for (const field of optionals) if (stage.int(2)) shared[field] = randomValue(field, stage);
    const list = Array.from({ length: stage.int(s.kind.key ? 8 : 40) }, () => merged(shared));
    const columns = merged(shared);
    for (const field of ["small", "v", "at", s.kind.key ?? "on", ...optionals.filter(() => stage.int(2))]) {
      for (const values of list) values[field] = randomValue(field, stage);
      columns[field] = list.flatMap((values) => values[field]);
    }
    if (stage.int(2)) columns.at = columns.at.flatMap(Object.values);
    inserting(s, list, () => s.arena.insertMany(list.length, columns));
  },
  insertFrom(s, stage) {
    if (stage.int(3) > 0) return;
    const other = stage.int(2) ? s : stage.pick(stage.subjects);
    const [arena, { rows, values }] = (stage.int(2) && other.checkpoint) || [other.arena, other.model];
    const call = () => s.arena.insertFrom(arena);
    if (other.kind.schema !== s.kind.schema) return attempt(call, () => ["SCHEMA_MISMATCH"]);
    const originals = [...rows];
    const list = originals.map((handle) => values.get(handle));
    const copies = inserting(s, list, call);
    copies?.forEach((copy, i) => {
      const copyOf = (handle) => copies[originals.indexOf(handle)] ?? handle;
      s.model.patchFlat(copy, { to: copyOf(list[i].to), pair: list[i].pair.map(copyOf) });
      if (s.kind.schema.fire) s.model.patchFlat(copy, { "fire.by": copyOf(flatValue(list[i], "fire.by")) });
    });
  },
};

export const VALUE_CALLS = {
  read(s, stage) {
    const handle = stage.handle(s);
    const row = s.model.rows.indexOf(handle);
    check([s.arena.has(handle), s.arena.rowOf(handle)], [row >= 0, row], "[has, rowOf]");
    check(s.arena.get(handle), s.model.values.get(handle), "get");
    const slot = stage.int(s.model.generations.length + 2);
    const owner = s.model.tenantOf(slot);
    check(s.arena.handleOfSlot(slot), owner, "handleOfSlot");
    const highest = s.model.generations[slot];
    if (highest === undefined) return;
    const older = s.model.handleOf(slot, stage.int(2) ? highest : stage.int(highest + 1));
    check(s.arena.status(older), older === owner ? "live" : "stale", "a generation up to the highest");
  },
  byKey({ arena, model, kind: { key } }, stage) {
    const value = key && randomValue(key, stage);
    if (key) check(arena.byKey(value), model.withValue(key, value), "byKey");
    else check(arena.handleAt(-1), model.rows.at(-1), "handleAt");
  },
  set(s, stage, handle = stage.handle(s)) {
    const values = randomValues(s, stage);
    const getters = gettersFor(s, stage, handle);
    writing(s, handle, values, () => s.arena.set(handle, getters.disguise(values)), getters);
  },
  setWrongly(s, stage) {
    attempt(
      () => s.arena.set(stage.handle(s), { x: 5, small: 128 }),
      () => ["RangeError"],
    );
  },
  ref(s, stage) {
    const handle = stage.handle(s);
    const field = stage.pick(Object.keys(s.kind.schema));
    const value = randomValue(field, stage);
    writing(s, handle, { [field]: value }, () => {
      const ref = s.refs.ask(handle);
      stage.interrupt();
      ref[field] = value;
    });
  },
  scribble({ arena }) {
    arena.columns.big.fill(9, arena.size);
    arena.columns.fire?.fill(1, arena.size);
    arena.columns["fire.heat"]?.fill(9, arena.size);
    arena.columns.v.fill(9, arena.size * 3);
  },
  arithmetic(s, stage) {
    const [range, handles] = randomRange(s, stage);
    const small = randomValue("small", stage);
    if (stage.int(2)) {
      add(s.arena, "big", 0.5, range);
      for (const handle of handles) s.model.patch(handle, { big: s.model.values.get(handle).big + 0.5 });
    } else {
      fill(s.arena, "small", small, range);
      for (const handle of handles) s.model.patch(handle, { small });
    }
  },
  query(s, stage) {
    const [range, handles] = randomRange(s, stage);
    const xs = handles.map((handle) => s.model.values.get(handle).x);
    const passing = handles.filter((_, i) => xs[i] >= 1.5);
    check([...select(s.arena, "x", ">=", 1.5, range)], passing, "select");
    check(
      [count(s.arena, "x", ">=", 1.5, range), max(s.arena, "x", range)],
      [passing.length, Math.max(...xs)],
      "[count, max]",
    );
  },
  queryNames(s, stage) {
    if (!s.kind.schema.name) return;
    const { range, op, name, passing } = nameQuery(s, stage);
    check([...select(s.arena, "name", op, name, range)], passing, "select by name");
    check(count(s.arena, "name", op, name, range), passing.length, "count by name");
  },
};

function nameQuery(s, stage) {
  const [range, handles] = randomRange(s, stage);
  const nameOf = (handle) => s.model.values.get(handle).name;
  const name = handles.length > 0 && stage.int(4) ? nameOf(stage.pick(handles)) : randomValue("name", stage);
  const op = stage.int(4) === 3 ? "!=" : "==";
  return { range, op, name, passing: handles.filter((handle) => (nameOf(handle) === name) === (op === "==")) };
}

/** A removal whose handles are known before the call. */
export function removing(s, handles, keepOrder, call, expected) {
  const doomThenCall = (doom) => {
    doom(handles);
    return call();
  };
  s.removing(keepOrder, doomThenCall, (result, count) => check(result, expected(count), "what a removal returns"));
}

export const REMOVALS = {
  remove(s, stage, handle = stage.handle(s)) {
    const keepOrder = stage.int(4) === 0;
    removing(s, [handle], keepOrder, () => s.arena.remove(handle, keepOrder ? { keepOrder } : undefined), Boolean);
  },
  take(s, stage) {
    const [handle, keepOrder] = [stage.handle(s), stage.int(4) === 0];
    const values = s.model.values.get(handle);
    removing(
      s,
      [handle],
      keepOrder,
      () => s.arena.take(handle, keepOrder ? { keepOrder } : undefined),
      (count) => (count ? values : undefined),
    );
  },
  removeMany(s, stage) {
    const handles = Array.from({ length: stage.int(6) }, () => stage.handle(s));
    const keepOrder = stage.int(3) === 0;
    removing(s, handles, keepOrder, () => s.arena.removeMany(handles, keepOrder ? { keepOrder } : undefined), Number);
  },
  removeByOwnColumn(s, stage) {
    const handles = s.model.rows.slice(0, 4).map((row) => {
      const to = stage.pick(s.model.rows);
      s.arena.set(row, { to });
      s.model.patch(row, { to });
      return to;
    });
    const keepOrder = stage.int(3) === 0;
    removing(
      s,
      handles,
      keepOrder,
      () => s.arena.removeMany(s.arena.column("to").subarray(0, 4), { keepOrder }),
      Number,
    );
  },
  removeWhere(s, stage) {
    const [range, handles] = randomRange(s, stage);
    const bound = -128 + stage.int(100);
    const failing = handles.filter((handle) => s.model.values.get(handle).small < bound);
    const keepOrder = stage.int(2) === 0;
    const call = () => removeWhere(s.arena, "small", "<", bound, { ...range, keepOrder });
    removing(s, keepOrder ? failing : failing.reverse(), keepOrder, call, Number);
  },
  removeByName(s, stage) {
    if (!s.kind.schema.name) return;
    const { range, op, name, passing } = nameQuery(s, stage);
    const keepOrder = stage.int(2) === 0;
    const call = () => removeWhere(s.arena, "name", op, name, { ...range, keepOrder });
    removing(s, keepOrder ? passing : passing.reverse(), keepOrder, call, Number);
  },
  clear(s, stage) {
    if (stage.int(6) === 0)
      removing(
        s,
        s.model.rows,
        true,
        () => s.arena.clear(),
        () => undefined,
      );
  },
};
