import { Arena, object, SecondaryMap } from "slot-arena";
import { removeWhere } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { handleOf } from "../support/forgery.js";
import { failure, GENERATIONS, ns, numbered, refusing } from "../support/helpers.js";
import { runs } from "../support/runs.js";

useCheckedBuild();

const ID = 9;
const LAST = GENERATIONS - 1;
const h = (slot, generation = 0) => handleOf(ID, slot, generation);
const empty = (options = {}) => new Arena({ n: "i32" }, { id: ID, ...options });

/** Slot 0 is live in generation 2, and has been in generation 7. */
function revived() {
  const arena = empty();
  arena.remove(arena.insertAs(h(0, 7)));
  arena.insertAs(h(0, 2), { n: 1 });
  return arena;
}

test("a dead handle comes back in the last row, with only the values that are given", () => {
  const { arena, handles } = numbered([5, 6, 7]);
  arena.remove(handles[0]);
  expect(arena.insertAs(handles[0], { n: 8, name: "#8" })).toBe(handles[0]);
  expect(ns(arena)).toEqual([7, 6, 8]);
  arena.remove(handles[0]);
  expect(arena.get(arena.insertAs(handles[0]))).toEqual({ n: 0, name: "" });
});

test.each([
  ["a live handle", [h(1), { n: 9 }], "OCCUPIED"],
  ["another generation of a live slot", [h(1, 4), { n: 9 }], "OCCUPIED"],
  ["another arena's handle", [handleOf(ID + 1, 500), { n: 9 }], "FOREIGN_HANDLE"],
  ["a fraction", [h(500) + 0.5, { n: 9 }], "INVALID_HANDLE"],
  ["a string", [`${h(500)}`, { n: 9 }], "INVALID_HANDLE"],
  ["zero", [0, { n: 9 }], "INVALID_HANDLE"],
  ["a value of the wrong type", [h(500), { n: "9" }], "TypeError"],
  ["a key that is taken", [h(500), { n: 1 }], "DUPLICATE_KEY"],
  ["one more than maxSize", [h(500), { n: 9 }], "FULL"],
])("%s is refused, and changes nothing", (_, args, code) => {
  const { arena } = numbered(3, { id: ID, key: "n", maxSize: 3 });
  const before = [snapshot(arena), arena.byteLength];
  expect(failure(() => arena.insertAs(...args))).toBe(code);
  expect([snapshot(arena), arena.byteLength]).toEqual(before);
});

test("refused memory and a throwing relocation listener change nothing", () => {
  const arena = revived();
  const before = snapshot(arena);
  expect(refusing(WebAssembly, "Memory", () => failure(() => arena.insertAs(h(9_000_000))))).toBe("OUT_OF_MEMORY");
  arena.onRelocate(() => {
    throw new SyntaxError("listener");
  });
  expect(failure(() => arena.insertAs(h(1000)))).toBe("SyntaxError");
  expect(snapshot(arena)).toEqual(before);
});

test("a slot that a getter or a relocation listener takes first is OCCUPIED", () => {
  const arena = empty();
  const values = {
    get n() {
      return arena.rowOf(arena.insertAs(h(3, 1)));
    },
  };
  expect(failure(() => arena.insertAs(h(3), values))).toBe("OCCUPIED");
  arena.onRelocate(() => arena.insertAs(h(1000, 1)));
  expect(failure(() => arena.insertAs(h(1000)))).toBe("OCCUPIED");
  expect([...arena]).toEqual([h(3, 1), h(1000, 1)]);
});

test("insertAs inside a comparator is BORROWED", () => {
  const { arena } = numbered(2, { id: ID });
  expect([failure(() => arena.sort(() => arena.insertAs(h(5)))), arena.size]).toEqual(["BORROWED", 2]);
});

test("skipped slots become free, the lowest first", () => {
  const arena = empty();
  arena.insertAs(h(3, 5));
  expect([...arena.insertMany(4)]).toEqual([h(0, 1), h(1, 1), h(2, 1), h(4)]);
});

test("the last slot of all can be chosen", () => {
  const arena = empty();
  arena.insertAs(h(2 ** 23 + 99));
  arena.insertAs(h(2 ** 24 - 1), { n: 4 });
  expect([arena.get(h(2 ** 24 - 1)), arena.size, arena.byteLength < 2 ** 24 * 13]).toEqual([{ n: 4 }, 2, true]);
});

const REMOVALS = Object.entries({
  remove: (arena) => arena.remove(h(0, 2)),
  "remove in order": (arena) => arena.remove(h(0, 2), { keepOrder: true }),
  take: (arena) => arena.take(h(0, 2)),
  removeMany: (arena) => arena.removeMany(Float64Array.of(h(0, 2))),
  "removeMany in order": (arena) => arena.removeMany([h(0, 2)], { keepOrder: true }),
  retain: (arena) => arena.retain(() => false),
  clear: (arena) => arena.clear(),
  removeWhere: (arena) => removeWhere(arena, "n", "==", 1),
  "remove in a loop": (arena) => {
    for (const handle of arena) arena.remove(handle);
  },
});

test.each(REMOVALS)("after %s, a revived slot goes on from its highest generation", (_, remove) => {
  for (const isHeard of [false, true]) {
    const arena = revived();
    if (isHeard) arena.onRemove(() => {});
    remove(arena);
    expect(arena.insert()).toBe(h(0, 8));
  }
});

test("generations up to the highest are stale, and later ones invalid", () => {
  const arena = revived();
  const statuses = () => [0, 2, 3, 7, 8].map((generation) => arena.status(h(0, generation)));
  expect(statuses()).toEqual(["stale", "live", "stale", "stale", "invalid"]);
  arena.clear();
  expect(statuses()).toEqual(["stale", "stale", "stale", "stale", "invalid"]);
});

test.each([0, LAST])("a retired slot can be used in generation %i, and retires again", (generation) => {
  const arena = empty();
  arena.remove(arena.insertAs(h(0, LAST)));
  const retired = snapshot(arena);
  arena.insertAs(h(0, generation), { n: 3 });
  expect(restore(arena.schema, snapshot(arena)).get(h(0, generation))).toEqual({ n: 3 });
  arena.clear();
  expect([snapshot(arena), arena.insert()]).toEqual([retired, h(1)]);
});

test("a ref works again once its handle is back", () => {
  const { arena, handles } = numbered(3);
  const ref = arena.ref(handles[0]);
  arena.remove(handles[0]);
  expect(failure(() => ref.n)).toBe("STALE_HANDLE");
  arena.insertAs(handles[0], { n: 7, name: "#8" });
  ref.n++;
  expect(ns(arena)).toEqual([2, 1, 8]);
});

test("insertAs fills in defaults and enters the key", () => {
  const defaults = { n: 4, tags: () => ["new"] };
  const arena = new Arena({ n: "i32", name: "string", tags: object() }, { id: ID, key: "name", defaults });
  arena.insertAs(h(40), { name: "a" });
  expect([arena.byKey("a"), arena.get(h(40))]).toEqual([h(40), { n: 4, name: "a", tags: ["new"] }]);
});

const copied = (target, source) => {
  target.copyFrom(source);
  return target;
};

test.each([
  ["clone", (arena) => arena.clone()],
  ["copyFrom", (arena) => copied(new Arena(arena.schema), arena)],
  ["copyFrom that relocates", (arena) => copied(empty({ capacity: 0 }), arena)],
  ["reserve", (arena) => arena.reserve(5000) ?? arena],
  ["shrinkToFit", (arena) => arena.shrinkToFit() ?? arena],
  ["a snapshot", (arena) => restore(arena.schema, snapshot(arena))],
  ["a snapshot under another id", (arena) => restore(arena.schema, snapshot(arena), { id: 12 })],
])("%s carries the highest generation", (_, carry) => {
  const arena = carry(revived());
  expect(arena.remove(handleOf(arena.id, 0, 2))).toBe(true);
  expect(arena.insert()).toBe(handleOf(arena.id, 0, 8));
});

test("copyFrom drops the target's highest generations", () => {
  const source = empty();
  source.insertAs(h(0, 2));
  const arena = copied(revived(), source);
  arena.clear();
  expect(arena.insert()).toBe(h(0, 3));
});

test("an arena is saved in format 1 unless a live slot is below its highest generation", () => {
  const [arena, plain] = [revived(), empty()];
  expect(snapshot(arena)[8]).toBe(2);
  arena.clear();
  for (let i = 0; i < 8; i++) plain.remove(plain.insert());
  expect([snapshot(arena)[8], snapshot(arena)]).toEqual([1, snapshot(plain)]);
  arena.insertAs(h(0, 8));
  plain.insert();
  expect(snapshot(arena)).toEqual(snapshot(plain));
});

test.each([
  ["ascending", (i) => i],
  ["descending", (i) => 4095 - i],
  ["from both ends", (i) => (i % 2 ? i >> 1 : 4095 - (i >> 1))],
  ["scattered", (i) => (i * 1237) % 4096],
])("slots claimed %s leave exactly the others free", (_, slotAt) => {
  const arena = empty();
  arena.insertMany(4096);
  arena.clear();
  for (let i = 0; i < 3000; i++) {
    arena.insertAs(h(slotAt(i)));
    if (i % 7 === 0) arena.remove(arena.insert());
  }
  arena.insertMany(1096);
  const slots = [...arena].map((handle) => handle % 2 ** 24).sort((a, b) => a - b);
  expect(slots).toEqual(Array.from({ length: 4096 }, (_, slot) => slot));
});

test("among any claims, removals and copies, insert never issues a handle again", () => {
  const step = fc.tuple(fc.nat(9), fc.nat(24), fc.constantFrom(0, 1, 2, 5, LAST - 1, LAST));
  const holds = fc.property(fc.array(step, { maxLength: 150, size: "max" }), (steps) => {
    let [arena, spare] = [empty({ capacity: 0 }), empty()];
    const [live, held] = [new Map(), new Set()];
    const enter = (handle) => held.add(handle) && live.set(handle % 2 ** 24, handle);
    for (const [kind, slot, generation] of steps) {
      if (kind < 6 && live.has(slot)) expect(arena.remove(live.get(slot)) && live.delete(slot)).toBe(true);
      else if (kind < 6) enter(arena.insertAs(h(slot, generation)));
      else if (kind === 6) {
        const handle = arena.insert();
        expect([held.has(handle), live.has(handle % 2 ** 24)]).toEqual([false, false]);
        enter(handle);
      } else if (kind === 7) [arena, spare] = [copied(spare, arena), arena];
      else if (kind === 8) arena.shrinkToFit();
      else arena = restore(arena.schema, snapshot(arena));
    }
    expect(new Set(arena)).toEqual(new Set(live.values()));
    expect([...held].filter((handle) => arena.status(handle) === "invalid")).toEqual([]);
  });
  fc.assert(holds, { numRuns: runs(50, 200) });
});

test("a loop visits no entity twice, though each is removed and put back", () => {
  const { arena, handles } = numbered(5);
  const visited = [];
  for (const handle of arena) {
    if (visited.push(handle) > 9) break;
    arena.insertAs(handle, arena.take(handle));
  }
  expect(visited).toEqual(handles);
});

test("a loop does not visit a handle that was dead when it began", () => {
  const { arena, handles } = numbered(4);
  arena.remove(handles[3]);
  const loop = arena.keys();
  loop.next();
  arena.insertAs(handles[3]);
  arena.remove(handles[1]);
  expect([...loop]).toEqual([handles[2]]);
});

test("a loop visits, in their turns, those that it began with and that are live by then", () => {
  const steps = fc.array(fc.array(fc.tuple(fc.nat(4), fc.nat(39)), { maxLength: 6 }), { maxLength: 30, size: "max" });
  const holds = fc.property(steps, fc.boolean(), (turns, isReversed) => {
    const arena = empty();
    const waiting = [...arena.insertMany(30)];
    if (isReversed) waiting.reverse();
    for (const visited of isReversed ? arena.reversed() : arena) {
      while (!arena.has(waiting[0])) expect(waiting.shift()).toBeDefined();
      expect(visited).toBe(waiting.shift());
      for (const [kind, slot] of turns.pop() ?? []) {
        const handle = arena.handleOfSlot(slot);
        if (handle === undefined) arena.insertAs(h(slot, kind === 0 ? 1 : 0));
        else if (kind < 2) arena.insertAs(handle, arena.take(handle));
        else arena.remove(handle, { keepOrder: kind === 2 && slot % 8 === 0 });
      }
    }
    expect(waiting.filter((handle) => arena.has(handle))).toEqual([]);
  });
  fc.assert(holds, { numRuns: runs(50, 200) });
});

test.each([
  ["removeMany", (arena) => arena.removeMany([...arena])],
  ["apply", (arena, empty) => apply(arena, diff(arena, empty))],
])("an entity that is revived before listeners hear of its death by %s starts afresh in companions", (_, kill) => {
  const arena = new Arena({});
  const empty = arena.clone();
  const [first, second] = arena.insertMany(2);
  const names = new SecondaryMap(arena).set(second, "old");
  const seen = [];
  const revive = (handle) => {
    if (handle !== first) return;
    seen.push(names.get(arena.insertAs(second)));
    names.set(second, "new");
  };
  arena.onRemove(revive, { after: true });
  kill(arena, empty);
  expect([...seen, names.get(second)]).toEqual([undefined, "new"]);
});
