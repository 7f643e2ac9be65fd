// Calls that concern a whole arena: loops, order, capacity and copies.
import { restore, snapshot } from "slot-arena/snapshot";
import { attempt, check } from "./check.js";
import { flatValue } from "./optionals.js";
import { randomRange } from "./values.js";

/** The loop rule. `visit` takes each handle that the loop gives, and `left` says whether it should give more. */
export function loopRule(s, order = [...s.model.rows]) {
  let turn = 0;
  const left = () => order.some((handle, i) => i >= turn && s.model.values.has(handle));
  const visit = (handle, row) => {
    while (turn < order.length && !s.model.values.has(order[turn])) turn++;
    check(handle, order[turn++], "the loop's next handle");
    if (row !== undefined) check(s.model.rows[row], handle, "the row that the loop gave");
  };
  return { visit, left };
}

export const LOOPS = {
  forEach(s, stage) {
    const { visit, left } = loopRule(s);
    s.arena.forEach((handle, row) => {
      visit(handle, row);
      stage.interrupt();
    });
    check(left(), false, "entities left unvisited");
  },
  entries(s, stage) {
    const { visit, left } = loopRule(s);
    for (const [handle, values] of s.arena.entries()) {
      visit(handle);
      check(values, s.model.values.get(handle), "an entry's values");
      stage.interrupt();
      if (stage.int(8) === 0) return;
    }
    check(left(), false, "entities left unvisited");
  },
  reversed(s, stage) {
    const { visit, left } = loopRule(s, s.model.rows.toReversed());
    for (const handle of s.arena.reversed()) {
      visit(handle);
      stage.interrupt();
      if (stage.int(16) === 15) return;
    }
    check(left(), false, "entities left unvisited");
  },
  find(s, stage) {
    const { visit } = loopRule(s);
    let wanted;
    const found = s.arena.find((handle, row) => {
      visit(handle, row);
      stage.interrupt();
      if (stage.int(8) === 0) wanted = handle;
      return wanted;
    });
    check(found, wanted, "find");
  },
  /** Iterators that go on, or are abandoned, many calls later. */
  slowLoop(s, stage) {
    if (!s.slow || stage.int(8) === 0) {
      s.slow = stage.int(2)
        ? { iterator: s.arena.reversed(), ...loopRule(s, s.model.rows.toReversed()) }
        : { iterator: s.arena.keys(), ...loopRule(s) };
    } else {
      const { done, value } = s.slow.iterator.next();
      if (!done) return s.slow.visit(value);
      check(s.slow.left(), false, "entities left unvisited");
      s.slow = undefined;
    }
  },
  retain(s, stage) {
    const { visit, left } = loopRule(s);
    const failed = [];
    const call = (doom) =>
      s.arena.retain((handle, row) => {
        visit(handle, row);
        stage.interrupt();
        const keep = stage.int(6) > 0;
        if (!keep) failed.push(handle);
        if (!left()) doom(failed);
        return keep;
      });
    s.removing(true, call, (result, count) => check(result, count, "the number that retain removed"));
  },
};

function compare(a, b, descending) {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  return (a < b ? -1 : a > b ? 1 : 0) * (descending ? -1 : 1);
}

/** The flat fields to sort by. */
const optionalsOf = ({ kind }) =>
  ["fire", "fire.heat", "note.text"].filter((field) => field.split(".")[0] in kind.schema);

export const ORDER_CALLS = {
  swap(s, stage, [a, b] = [stage.handle(s), stage.handle(s)]) {
    const errors = () => [...s.handleErrors(a), ...s.handleErrors(b), s.borrowed("rearrange")];
    attempt(
      () => s.arena.swap(a, b),
      errors,
      () => {
        s.model.rows = s.model.rows.map((handle) => (handle === a ? b : handle === b ? a : handle));
      },
    );
  },
  move(s, stage) {
    const { rows } = s.model;
    const [handle, row] = [stage.handle(s), stage.int(rows.length + 1)];
    const errors = () => [...s.handleErrors(handle), row === rows.length && "RangeError", s.borrowed("rearrange")];
    attempt(
      () => s.arena.move(handle, row),
      errors,
      () => rows.splice(row, 0, ...rows.splice(rows.indexOf(handle), 1)),
    );
  },
  sortByField(s, stage) {
    const field = stage.pick([
      "x",
      "small",
      "big",
      "on",
      "to",
      "n",
      ...optionalsOf(s),
      s.kind.schema.name ? "name" : "n",
    ]);
    const descending = stage.int(2) === 1;
    const value = (handle) => flatValue(s.model.values.get(handle), field);
    attempt(
      () => s.arena.sort(field, { descending }),
      () => [s.borrowed("rearrange")],
      () => {
        const rows = s.model.rows.sort((a, b) => compare(value(a), value(b), descending));
        if (descending || rows.length === 0) return;
        const bound = value(stage.pick(rows));
        check(
          s.arena.lowerBound(field, bound),
          rows.findIndex((h) => compare(value(h), bound) >= 0),
          "lowerBound",
        );
      },
    );
  },
  sortRange(s, stage) {
    const [range, handles] = randomRange(s, stage);
    const field = stage.pick(["x", "small", ...optionalsOf(s), s.kind.schema.name ? "name" : "to"]);
    const descending = stage.int(2) === 1;
    const value = (handle) => flatValue(s.model.values.get(handle), field);
    const byDigit = (a, b) => (a % 7) - (b % 7);
    const [by, rank] = stage.int(3) ? [field, value] : [byDigit, (handle) => handle % 7];
    attempt(
      () => s.arena.sort(by, { ...range, descending }),
      () => [s.borrowed("rearrange")],
      () => {
        handles.sort((a, b) => compare(rank(a), rank(b), descending));
        s.model.rows.splice(range.from, handles.length, ...handles);
      },
    );
  },
  sortByComparator(s, stage) {
    const byDigit = (a, b) => (a % 7) - (b % 7);
    const interrupting = (a, b) => {
      if (stage.int(16) === 0) s.locked(["insert", "rearrange"], stage.interrupt);
      return byDigit(a, b);
    };
    attempt(
      () => s.arena.sort(interrupting),
      () => [s.borrowed("rearrange")],
      () => s.model.rows.sort(byDigit),
    );
  },
};

export const MEMORY_CALLS = {
  withColumns(s, stage) {
    s.arena.withColumns(({ small }, size) => {
      check(size, s.model.rows.length, "the size in withColumns");
      s.locked(["rearrange", "relocate"], stage.interrupt);
      if (size === 0) return;
      small[size - 1] = 42;
      s.model.patch(s.model.rows[size - 1], { small: 42 });
    });
  },
  reserve(s, stage) {
    const size = stage.int(s.model.maxSize + 5);
    const errors = [size > s.model.maxSize && "FULL", size > s.arena.capacity && s.borrowed("relocate")];
    attempt(
      () => s.arena.reserve(size),
      () => errors,
      () => check(s.arena.capacity >= size, true, "reserved"),
    );
  },
  shrinkToFit(s) {
    const errors = [s.arena.capacity > s.arena.size && s.borrowed("relocate", "shrink")];
    attempt(
      () => s.arena.shrinkToFit(),
      () => errors,
    );
  },
};

export const COPIES = {
  checkpoint(s) {
    s.checkpoint = [s.arena.clone(), s.model.clone()];
    check(s.arena.equals(s.checkpoint[0]), true, "a clone equals its original");
  },
  rollBack(s, stage) {
    // A loop's rule is checked against the model, which cannot say whether a reissued handle is due.
    if (!s.checkpoint || stage.depth > 0) return;
    const [arena, model] = s.checkpoint;
    const call = (doom) => {
      doom(s.model.rows.filter((handle) => !model.values.has(handle)));
      stage.quietly(() => s.arena.copyFrom(arena));
    };
    s.removing(false, call);
    s.model = model.clone();
  },
  carryOnWithCopy(s, stage) {
    const { schema, defaults } = s.kind;
    const copy = stage.int(2) ? s.arena.clone() : restore(schema, snapshot(s.arena), { defaults });
    if (stage.depth === 0) stage.replace(s, [copy, s.model]);
    else check([...copy], s.model.rows, "the handles of a copy");
  },
  restoreAsAnother({ arena, model, kind }, stage) {
    const [id, maxSize] = [900 + stage.int(3), stage.int(2) ? undefined : stage.int(kind.maxSize)];
    const rekey = stage.pick([undefined, "n", "small", kind.schema.name && "name"]);
    const renumbered = (handle) =>
      Math.floor(handle / 2 ** 43) === model.id ? handle + (id - model.id) * 2 ** 43 : handle;
    const list = model.rows.map((handle) => model.values.get(handle));
    const clash = rekey && new Set(list.map((values) => values[rekey])).size < list.length;
    attempt(
      () => restore(kind.schema, snapshot(arena), { id, maxSize, rekey }),
      () => [maxSize < list.length && "FULL", clash && "DUPLICATE_KEY"],
      (copy) => {
        const entries = list.map((values, row) => [
          renumbered(model.rows[row]),
          {
            ...values,
            to: renumbered(values.to),
            pair: values.pair.map(renumbered),
            ...(values.fire && { fire: { ...values.fire, by: renumbered(values.fire.by) } }),
          },
        ]);
        check([...copy.entries()], entries, "the renumbered entities");
        for (const handle of model.dead) check(copy.status(renumbered(handle)), "stale", "a renumbered dead handle");
        const key = rekey ?? kind.key;
        for (const [handle, values] of key ? entries : []) check(copy.byKey(values[key]), handle, "byKey");
      },
    );
  },
};
