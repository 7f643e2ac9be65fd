import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { Arena, Links, object, SecondaryMap, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { expect, test } from "vitest";

const SCHEMA = { x: "f32", items: object() };

function scene({ x = 1, items = ["rope"], title = "Sir", backwards = false } = {}) {
  const arena = new Arena(SCHEMA, { id: 7 });
  const [a, b] = [arena.insert({ x, items }), arena.insert()];
  const links = new Links(arena, arena);
  links.link(...(backwards ? [b, a] : [a, b]));
  return { arena, entity: arena.ref(a), titles: new SecondaryMap(arena).set(a, title), links, a, b };
}

test.each([
  ["arena", { x: 2 }],
  ["arena", { items: ["lamp"] }],
  ["entity", { x: 2 }],
  ["entity", { items: ["lamp"] }],
  ["entity", { items: new Set() }],
  ["titles", { title: "Dame" }],
  ["links", { backwards: true }],
])("deep comparisons tell two of %s apart by %j, and find twins equal", (part, change) => {
  const [one, twin, other] = [scene()[part], scene()[part], scene(change)[part]];
  deepStrictEqual(one, twin);
  notDeepStrictEqual(one, other);
  expect(one).toEqual(twin);
  expect(one).toStrictEqual(twin);
  expect(one).not.toEqual(other);
});

test("refs of two entities with the same values compare equal, and a dead one compares without throwing", () => {
  const arena = new Arena({ x: "f32" });
  const handles = arena.insertMany(2, { x: 3 });
  const [a, b] = Array.from(handles, (handle) => arena.ref(handle));
  deepStrictEqual(a, b);
  arena.remove(handles[0]);
  notDeepStrictEqual(a, b);
});

/** Nodes that count how often their links are read. `linksOf` gives the numbers of those that one links to. */
function graph(size, linksOf) {
  const counter = { reads: 0 };
  const nodes = Array.from({ length: size }, (_, i) => ({
    get links() {
      counter.reads++;
      return linksOf(i).flatMap((to) => nodes[to] ?? []);
    },
  }));
  return { nodes, counter };
}

test.each([
  ["nine nodes that all link to each other", 9, () => [0, 1, 2, 3, 4, 5, 6, 7, 8]],
  ["a ladder with 2^20 paths", 20, (i) => [i + 1, i + 1]],
  ["a list deeper than the stack", 20_000, (i) => [i + 1]],
])("comparing two refs reads each of %s once for each", (_, size, linksOf) => {
  const { nodes, counter } = graph(size, linksOf);
  const [one, twin, other] = [0, 0, 1].map((first) => scene({ items: nodes[first] }).entity);
  deepStrictEqual(one, twin);
  expect(counter.reads).toBe(2 * size);
  notDeepStrictEqual(one, other);
});

test("refs compare equal whether or not their objects share parts, and in any order of keys", () => {
  const part = [1];
  const entityWith = (items) => scene({ items }).entity;
  deepStrictEqual(entityWith({ a: part, b: part, c: [2] }), entityWith({ c: [2], b: [1], a: [1] }));
  notDeepStrictEqual(entityWith({ a: part, b: [2], c: part }), entityWith({ a: [1], b: [2], c: [2] }));
});

test("JSON.stringify gives an arena's entities", () => {
  expect(JSON.stringify(scene().arena)).toBe('[{"x":1,"items":["rope"]},{"x":0}]');
});

test("companions log their contents", () => {
  const { titles, links, a, b } = scene();
  expect(inspect(titles)).toBe(`SecondaryMap(1) { ${a} => 'Sir' }`);
  expect(inspect(links)).toBe(`Links(1) { ${a} => [ ${b} ] }`);
});

function patches(edit) {
  const { arena, titles, links, ...handles } = scene();
  const world = new World({ arena, titles, links });
  const before = world.clone();
  edit({ arena, titles, links, ...handles });
  return { before, world, patch: diff(before, world) };
}

test("deep comparisons tell patches apart by any change, and find twins equal", () => {
  const edits = [
    () => {},
    ({ arena, a }) => arena.set(a, { x: 5 }),
    ({ arena, a }) => arena.set(a, { x: 6 }),
    ({ arena, b }) => arena.set(b, { x: 6 }),
    ({ arena }) => arena.insert({ x: 1 }),
    ({ arena }) => arena.insert({ x: 2 }),
    ({ arena, b }) => arena.remove(b),
    ({ arena, a, b }) => arena.swap(a, b),
    ({ titles, a }) => titles.set(a, "Dame"),
    ({ links, a, b }) => links.link(b, a),
    ({ links, a, b }) => links.unlink(a, b),
  ];
  for (const edit of edits) {
    for (const other of edits) {
      (edit === other ? deepStrictEqual : notDeepStrictEqual)(patches(edit).patch, patches(other).patch);
    }
  }
});

test("emptying everything that a patch's properties lead to harms neither it nor its arena", () => {
  const { before, world, patch } = patches(({ arena, links, a, b }) => {
    arena.set(a, { x: 5 });
    links.link(b, arena.insert({ x: 2 }));
  });
  const ruin = (value) => {
    if (typeof value !== "object" || value === null) return;
    for (const part of Object.values(value)) ruin(part);
    value.fill?.(0);
  };
  ruin(patch);
  ruin(patch.parts.arena);
  apply(before, patch);
  expect(before.parts.arena.toJSON()).toEqual(world.parts.arena.toJSON());
  expect([...before.parts.links]).toEqual([...world.parts.links]);
});
