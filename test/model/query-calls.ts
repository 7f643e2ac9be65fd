// Queries and their watchers, against a filter over the model. A query may have been made many calls ago.
import { handleOf, query } from "slot-arena";
import { COPIES, MEMORY_CALLS, ORDER_CALLS } from "./arena-calls.js";
import { check } from "./check.js";
import { INSERTIONS, REMOVALS, removing, VALUE_CALLS } from "./entity-calls.js";
import { randomValue } from "./kinds.js";
import { OPTIONAL_CALLS } from "./optional-calls.js";
import { flatValue } from "./optionals.js";
import { PATCH_CALLS } from "./patch-calls.js";

const COMPARISONS = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** For each field that a condition may name, the one whose random values suit it. */
const LIKE = {
  ...{ x: "x", small: "small", big: "big", n: "n", on: "on", to: "to", name: "name" },
  ...{ fire: "on", "fire.heat": "x", "fire.by": "to", note: "on", "note.text": "name" },
};

const MOST_KEPT = 3;

function randomCondition({ kind, model }, stage) {
  const { int, pick } = stage;
  const fields = Object.keys(LIKE).filter((field) => field.split(".")[0] in kind.schema);
  const entry = () => {
    const field = pick(fields);
    const value = () =>
      model.rows.length > 0 && int(4)
        ? flatValue(model.values.get(pick(model.rows)), field)
        : randomValue(LIKE[field], stage);
    const form = LIKE[field] === "on" ? 0 : int(4);
    if (form === 0) return [field, value()];
    if (form === 1) return [field, Array.from({ length: int(4) }, value)];
    const operators = ["name", "to"].includes(LIKE[field]) ? ["==", "!="] : Object.keys(COMPARISONS);
    return [field, Object.fromEntries(Array.from({ length: 1 + int(2) }, () => [pick(operators), value()]))];
  };
  const all = () => Object.fromEntries(Array.from({ length: pick([1, 1, 1, 2, 2, 3, 0]) }, entry));
  return pick([all, all, all, all, () => [all(), all()], () => [all(), all(), all()], () => undefined])();
}

function passes(values, condition = {}) {
  if (Array.isArray(condition)) return condition.some((each) => passes(values, each));
  return Object.entries(condition).every(([field, wanted]) => {
    if (field.includes(".") && values[field.split(".")[0]] === null) return false;
    const value = flatValue(values, field);
    if (Array.isArray(wanted)) return wanted.some((each) => each === value);
    if (typeof wanted !== "object") return value === wanted;
    return Object.entries(wanted).every(([operator, operand]) => COMPARISONS[operator](value, operand));
  });
}

/** A query beside its filter, and one watcher beside the handles that it has last seen. */
function someQuery(s, stage, given) {
  const { queries } = s;
  if (!given && queries.length > 0 && stage.int(4) > 0) return stage.pick(queries);
  const condition = given ?? randomCondition(s, stage);
  const matches = (handle) => s.model.values.has(handle) && passes(s.model.values.get(handle), condition);
  const made = query(s.arena, condition);
  const what = JSON.stringify(condition);
  const entry = { made, what, matches, filter: () => s.model.rows.filter(matches), watcher: made.watch(), seen: [] };
  queries[queries.length < MOST_KEPT ? queries.length : stage.int(MOST_KEPT)] = entry;
  return entry;
}

/** The loop rule, for those that match at the start and still do at their turn. */
function queryRule({ filter, matches, what }) {
  const due = filter();
  const next = () => {
    while (due.length > 0 && !matches(due[0])) due.shift();
    return due.shift();
  };
  return (handle) => check(handle, next(), `the next handle of the query ${what}`);
}

/** Returns what takes one step of a new loop, checks it, and gives its handle. The first step must follow at once. */
function startLoop(s, stage, entry) {
  const byRef = stage.int(2) === 1;
  const visit = queryRule(entry);
  const iterator = byRef ? entry.made.refs() : entry.made[Symbol.iterator]();
  return () => {
    const { done, value } = iterator.next();
    const handle = done ? undefined : byRef ? handleOf(s.refs.see(handleOf(value), value)) : value;
    visit(handle);
    return handle;
  };
}

function watch(entry) {
  const ascending = (handles) => handles.toSorted((a, b) => a - b);
  const { entered, exited } = entry.watcher();
  const [before, now] = [entry.seen, entry.filter()];
  const without = (list, others) => ascending(list.filter((handle) => !others.includes(handle)));
  check(
    [ascending(entered), ascending(exited)],
    [without(now, before), without(before, now)],
    `[entered, exited] of ${entry.what}`,
  );
  entry.seen = now;
}

const CHANGES = [
  ...[INSERTIONS, REMOVALS, ORDER_CALLS, MEMORY_CALLS].flatMap(Object.values),
  ...Array(4).fill([OPTIONAL_CALLS.writeColumn, VALUE_CALLS.set]).flat(),
  OPTIONAL_CALLS.flatKernels,
  VALUE_CALLS.arithmetic,
  COPIES.rollBack,
  PATCH_CALLS.undo,
  PATCH_CALLS.mergeBranch,
];

export const QUERY_CALLS = {
  ask(s, stage) {
    const { made, filter, matches, what } = someQuery(s, stage);
    const [handles, handle] = [filter(), stage.handle(s)];
    const found = [[...made], made.count(), made.first(), made.has(handle)];
    check(found, [handles, handles.length, handles[0], matches(handle)], `[handles, count, first, has] of ${what}`);
    check(
      s.model.rows.filter((each) => made.has(each)),
      handles,
      `those that ${what} has`,
    );
  },
  loop(s, stage) {
    const step = startLoop(s, stage, someQuery(s, stage));
    for (let handle = step(); handle && stage.int(32) < 31; handle = step()) {
      const choice = stage.int(8);
      if (choice > 5) stage.nested(() => stage.pick(CHANGES)(s, stage));
      if (choice === 5) stage.nested(() => REMOVALS.remove(s, stage, handle));
      if (choice === 4) stage.nested(() => QUERY_CALLS.ask(s, stage));
      if (choice === 3) stage.interrupt();
    }
  },
  /** At each turn an entity starts or stops matching by a raw write, and another query is run. */
  loopWhileToggling(s, stage) {
    if (s.model.rows.length < 4) INSERTIONS.insertAll(s, stage);
    const on = stage.int(2) === 1;
    const [entry, opposite] = [someQuery(s, stage, { on }), someQuery(s, stage, { on: !on })];
    const step = startLoop(s, stage, entry);
    for (let turns = 0; turns < 8 && step(); turns++) {
      const row = stage.int(s.model.rows.length);
      s.arena.columns.on[row] ^= 1;
      s.model.patch(s.model.rows[row], { on: !s.model.values.get(s.model.rows[row]).on });
      check([...opposite.made], opposite.filter(), "a query inside a loop");
    }
  },
  /** A loop that goes on, or is abandoned, many calls later. */
  slowLoop(s, stage) {
    if (!s.slowQuery || stage.int(8) === 0) s.slowQuery = startLoop(s, stage, someQuery(s, stage));
    if (!s.slowQuery()) s.slowQuery = undefined;
  },
  watch: (s, stage) => watch(someQuery(s, stage)),
  watchChanges(s, stage) {
    const entry = someQuery(s, stage);
    if (!s.checkpoint) COPIES.checkpoint(s);
    watch(entry);
    for (let changes = 1 + stage.int(3); changes > 0; changes--) stage.pick(CHANGES)(s, stage);
    watch(entry);
  },
  removeMatches(s, stage) {
    if (stage.int(4) > 0) return;
    const { made, filter } = someQuery(s, stage);
    const keepOrder = stage.int(2) === 1;
    removing(s, filter(), keepOrder, () => s.arena.removeMany(made, { keepOrder }), Number);
  },
};
