import { describe, expect, test, vi } from "vitest";
import { storeOf } from "../../src/arena/arena.js";
import { ns, numbered } from "../support/helpers.js";

const LOOPS = {
  "for…of": (arena, body) => {
    for (const handle of arena) body(handle);
  },
  entries: (arena, body) => {
    for (const [handle] of arena.entries()) body(handle);
  },
  forEach: (arena, body) => arena.forEach(body),
  find: (arena, body) => arena.find((handle) => body(handle) === "never"),
  retain: (arena, body) => arena.retain((handle) => [body(handle)]),
};

describe.each(Object.entries(LOOPS))("%s", (_, loop) => {
  // Small arenas copy their order at the first change, and large ones take notes.
  describe.each([6, 200])("over %i entities", (size) => {
    const all = Array.from({ length: size }, (_, n) => n);
    const visits = (change) => {
      const { arena, handles } = numbered(size);
      const seen = [];
      loop(arena, (handle) => {
        seen.push(arena.get(handle).n);
        change(arena, handles, seen.at(-1));
      });
      return seen;
    };

    test("visits all while each removes itself and inserts another", () => {
      expect(visits((arena, handles, n) => arena.remove(handles[n]) && arena.insert({ n: -1 }))).toEqual(all);
    });

    test("passes over those removed before their turn, and repeats none that moved", () => {
      const seen = visits(
        (arena, handles, n) => n === 1 && arena.removeMany([handles[0], handles[3]]) && arena.insertMany(2),
      );
      expect(seen).toEqual(all.filter((n) => n !== 3));
    });

    test("keeps the order of its start through sorting and relocation", () => {
      const seen = visits((arena, handles, n) => {
        arena.remove(handles[n]);
        arena.sort("n", { descending: true });
        arena.reserve(size * 2 + n);
      });
      expect(seen).toEqual(all);
    });

    test("ends when the arena is cleared and refilled", () => {
      expect(visits((arena, _, n) => n === 2 && [arena.clear(), arena.insertMany(size)])).toEqual([0, 1, 2]);
    });

    test("survives an inner loop that removes", () => {
      const seen = visits((arena, _, n) => n === 0 && loop(arena, (h) => arena.get(h).n % 2 && arena.remove(h)));
      expect(seen).toEqual(all.filter((n) => n % 2 === 0));
    });
  });

  test("leaves nothing behind when its body throws", () => {
    const { arena } = numbered(3);
    expect(() => loop(arena, () => arena.column("none"))).toThrow(/none/);
    expect([storeOf(arena).journal, ns(arena)]).toEqual([undefined, [0, 1, 2]]);
  });
});

test("an iterator starts when it is made, and reads each entity's values at its turn", () => {
  const { arena, handles } = numbered(2);
  const [keys, values] = [arena.keys(), arena.values()];
  arena.insert();
  arena.swap(...handles);
  arena.set(handles[1], { n: 9 });
  expect([[...keys], [...values].map(({ n }) => n), keys.next().done]).toEqual([handles, [0, 9], true]);
});

test("an iterator inherits what the host gives all iterators", () => {
  const shared = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  expect(Object.prototype.isPrototypeOf.call(shared, numbered(1).arena.keys())).toBe(true);
});

test("the callback gets the row that the entity has at its turn", () => {
  const { arena, handles } = numbered(3);
  const rows = [];
  arena.forEach((_, row) => {
    rows.push(row);
    arena.remove(handles[0]);
  });
  expect([rows, arena.find((_, row) => row === 1), arena.find(() => false)]).toEqual([
    [0, 1, 0],
    handles[1],
    undefined,
  ]);
});

test("an abandoned iterator's notes stay bounded, and then end", () => {
  const { arena } = numbered(100);
  arena.keys().next();
  for (let i = 0; i < 30; i++) arena.remove(arena.insert());
  expect(storeOf(arena).journal).toBeUndefined();
});

test("a callback that is no function is refused, even by an empty arena", () => {
  const { arena } = numbered(0);
  for (const call of ["forEach", "find", "retain", "withColumns", "onRemove", "onRelocate"]) {
    expect(() => arena[call]("x")).toThrow(/must be a function/);
  }
});

test("a swap or a short move under an open iterator does not copy the handles", () => {
  const { arena, handles } = numbered(100);
  const copies = vi.spyOn(storeOf(arena).slotMap, "allHandles");
  const first = arena.keys();
  arena.swap(arena.keys().next().value, handles[50]);
  arena.move(handles[9], 7);
  expect(copies).not.toHaveBeenCalled();
  expect([...first]).toEqual(handles);
});

test.each(["keys", "reversed"])("a loop over %s that removes some entities at their turn copies few handles", (way) => {
  const { arena, handles } = numbered(1000);
  const lengths = [];
  const construct = (real, args) => {
    lengths.push(args[0]);
    return new real(...args);
  };
  vi.stubGlobal("Float64Array", new Proxy(Float64Array, { construct }));
  const visited = [];
  for (const handle of arena[way]()) if (visited.push(handle) % 100 === 1) arena.remove(handle);
  vi.unstubAllGlobals();
  expect(visited).toEqual(way === "keys" ? handles : handles.toReversed());
  expect(lengths).toEqual(way === "keys" ? [10] : []);
});
