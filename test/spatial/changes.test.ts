// What happens between an update and a query, and inside `where`. test/model mixes the same at random.
import { apply, diff } from "slot-arena/patch";
import { SpatialIndex } from "slot-arena/spatial";
import { describe, expect, test } from "vitest";
import { indexed, inLine } from "./clouds.js";
import { ascending } from "./scan.js";

const ORIGIN = [0, 0];

/** Each query must give these handles, which are listed nearest first. */
function expectAll(index, handles) {
  expect(index.kNearest(ORIGIN, Infinity)).toEqual(handles);
  expect(index.kNearest(ORIGIN, 3)).toEqual(handles.slice(0, 3));
  expect(index.nearest(ORIGIN)).toBe(handles[0]);
  expect(ascending(index.near(ORIGIN, 1e6))).toEqual(ascending(handles));
  expect(ascending(index.inBox([-1e6, 0], [1e6, 0]))).toEqual(ascending(handles));
}

describe.each([
  ["a move", ({ arena, handles }) => arena.set(handles[0], { pos: [5000, 0] })],
  ["an insertion", ({ arena }) => arena.insert({ pos: [0.5, 0] })],
  ["a removal", ({ arena, handles }) => arena.remove(handles[0])],
  ["the removal of nearly all", ({ arena }) => arena.retain((_, row) => row > 290)],
  ["a slot's reuse", ({ arena, handles }) => arena.remove(handles[0]) && arena.insert({ pos: [0.5, 0] })],
  ["clear and a refill", ({ arena }) => [arena.clear(), arena.insertMany(300)]],
  ["a swap", ({ arena, handles }) => arena.swap(handles[0], handles[7])],
  ["a sort", ({ arena }) => arena.sort((a, b) => b - a)],
  ["growth", ({ arena }) => arena.insertMany(1000, { pos: [9999, 0] })],
  ["a removal and growth", ({ arena, handles }) => [arena.remove(handles[1]), arena.reserve(50_000)]],
  ["a removal and shrinking", ({ arena, handles }) => [arena.remove(handles[1]), arena.shrinkToFit()]],
  ["a rollback", ({ arena }, earlier) => arena.copyFrom(earlier)],
  ["a patch", ({ arena }, earlier) => apply(arena, diff(arena, earlier))],
])("after %s", (_, change) => {
  test("answers go by the last update without the dead, and the next update takes all in", () => {
    const line = inLine(300);
    const { arena, handles, index } = line;
    const earlier = arena.clone();
    arena.remove(handles[2]);
    handles[2] = arena.insert({ pos: [2, 0] });
    index.update();

    change(line, earlier);
    expectAll(
      index,
      handles.filter((handle) => arena.has(handle)),
    );
    index.update();
    expectAll(
      index,
      [...arena].sort((a, b) => arena.get(a).pos.x - arena.get(b).pos.x),
    );
  });
});

test("an entity that is brought back is found where it was at the update", () => {
  const { arena, handles, index } = inLine(5);
  arena.remove(handles[0]);
  expectAll(index, handles.slice(1));
  arena.insertAs(handles[0], { pos: [99, 0] });
  expectAll(index, handles);
});

test("an entity that a rollback takes away is found again once insert has issued its handle again", () => {
  const { arena, handles, index } = inLine(5);
  const earlier = arena.clone();
  const late = arena.insert({ pos: [0.5, 0] });
  index.update();
  arena.copyFrom(earlier);
  expectAll(index, handles);
  expect(arena.insert()).toBe(late);
  expectAll(index, handles.toSpliced(1, 0, late));
});

describe.each([
  ["near", (index, options) => index.near(ORIGIN, 3, options)],
  ["inBox", (index, options) => index.inBox(ORIGIN, [3, 0], options)],
])("%s", (_, query) => {
  test("gives only those that pass where, and are live at the end", () => {
    const { arena, handles, index } = inLine(9);
    expect(ascending(query(index, { where: (handle) => handle !== handles[1] }))).toEqual(
      [0, 2, 3].map((row) => handles[row]),
    );
    const where = (handle) => {
      expect(arena.has(handle)).toBe(true);
      if (handle === handles[1]) arena.removeMany([handles[0], handles[2]]);
      index.update();
      return true;
    };
    expect(ascending(query(index, { where }))).toEqual([handles[1], handles[3]]);
  });

  test.each([{ within: 1 }, { where: true }, () => true])("refuses the options %o", (options) => {
    expect(() => query(inLine(1).index, options)).toThrow(TypeError);
  });
});

test("the constructor and update refuse options", () => {
  const { arena, index } = inLine(1);
  expect(() => new SpatialIndex(arena, "pos", { cellSize: 4 })).toThrow(TypeError);
  expect(() => index.update({ where: () => true })).toThrow(TypeError);
});

test("ties go by the rows at the update, not by handles or by the rows now", () => {
  const { arena, handles, index } = indexed([-1, 1, 1, -1].map((x) => [x, 0]));
  arena.sort((a, b) => b - a);
  expectAll(index, handles);
  index.update();
  expectAll(index, handles.toReversed());
});

test("an answer is the caller's own array", () => {
  const { handles, index } = inLine(4);
  const queries = [() => index.near(ORIGIN, 0), () => index.inBox(ORIGIN, ORIGIN), () => index.kNearest(ORIGIN, 1)];
  const answers = queries.map((query) => query());
  for (const answer of answers) answer.push(0);
  expectAll(index, handles);
  expect(answers).toStrictEqual(queries.map(() => [handles[0], 0]));
});

// A search goes in rounds, so how many fail first decides in which round the rest happens.
describe.each([0, 1, 5, 40, 1500])("with a where that fails the nearest %i", (failures) => {
  /** Finds three while `meddle` runs in each call of `where`. `found` counts from the first that passes. */
  function search(meddle) {
    const line = inLine(2000);
    const rows = new Map(line.handles.map((handle, row) => [handle, row]));
    const asked = [];
    const where = (handle) => {
      if (!line.arena.has(handle)) throw new Error("where is asked about a dead entity");
      asked.push(rows.get(handle));
      meddle(line, rows.get(handle));
      return rows.get(handle) >= failures;
    };
    const found = line.index.kNearest(ORIGIN, 3, { where }).map((handle) => rows.get(handle) - failures);
    expect(new Set(asked).size).toBe(asked.length);
    return { ...line, found };
  }

  test.each([
    ["the entity in question", 0, 0, [1, 2, 3]],
    ["one that has passed", 2, 0, [1, 2, 3]],
    ["one that is still to come", 0, 1, [0, 2, 3]],
  ])("%s is not in the answer if where removes it", (_, when, victim, expected) => {
    const { found } = search(({ arena, handles }, row) => {
      if (row === failures + when) arena.remove(handles[failures + victim]);
    });
    expect(found).toEqual(expected);
  });

  test("it may clear the arena", () => {
    expect(search(({ arena }, row) => row === failures + 1 && arena.clear()).found).toEqual([]);
  });

  test("it may make queries of its own", () => {
    const { found } = search(({ index, handles }, row) => {
      if (row % 100 > 2) return;
      const where = (other) => other !== handles[row];
      expect(index.nearest([row + 0.25, 0], { where })).toBe(handles[row + 1]);
      expect(index.near([1000, 0], 500)).toHaveLength(1001);
    });
    expect(found).toEqual([0, 1, 2]);
  });

  test("it may update the index, and the query goes on with the positions that it began with", () => {
    const { found, index, handles } = search(({ arena, index }, row) => {
      if (row > 1 && row !== failures) return;
      for (const [at, entity] of [...arena.refs()].entries()) entity.pos.x = 2000 - at;
      index.update();
      // This would take the old positions' memory, if that had been given back.
      inLine(2000).index.near(ORIGIN, Infinity);
      expect(index.nearest(ORIGIN)).toBe(arena.handleAt(-1));
    });
    expect(found).toEqual([0, 1, 2]);
    expectAll(index, handles.toReversed());
  });

  test("what it throws comes through, and the index works on", () => {
    const { arena, handles, index } = inLine(2000);
    const where = (handle) => {
      if (handle === handles[failures]) throw new SyntaxError("from where");
    };
    expect(() => index.nearest(ORIGIN, { where })).toThrow(new SyntaxError("from where"));
    expectAll(index, handles);
    arena.remove(handles[0]);
    index.update();
    expectAll(index, handles.slice(1));
  });
});

test.each([0, 1, 5, 20])("a where that fails %i is asked nearest first, and no more than is needed", (failures) => {
  const { handles, index } = inLine(2000);
  const asked = [];
  index.kNearest(ORIGIN, 3, { where: (handle) => asked.push(handle) > failures });
  expect(asked).toEqual(handles.slice(0, failures + 3));
});

test("nearest passes over an entity that where accepts and removes", () => {
  const { arena, handles, index } = inLine(3);
  expect(index.nearest(ORIGIN, { where: (handle) => handle !== handles[0] || arena.remove(handle) })).toBe(handles[1]);
  expect(index.nearest(ORIGIN, { where: (handle) => arena.remove(handle) })).toBeUndefined();
  expect(arena.size).toBe(0);
});
