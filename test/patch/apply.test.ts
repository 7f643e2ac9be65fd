import { Arena, Links, object, SecondaryMap } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { snapshot } from "slot-arena/snapshot";
import { expect, test, vi } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { failure, ns, numbered, refusing, thrown } from "../support/helpers.js";

useCheckedBuild();

const entity = (n) => ({ n, name: `#${n}` });

function patchOf(arena, change) {
  const after = arena.clone();
  change(after);
  return diff(arena, after);
}

/** The patch removes the first of four, changes the second, and adds two: in the vacated slot, and in a new one. */
function scene(options = {}) {
  const { arena, handles } = numbered(4, { key: "n", ...options });
  const patch = patchOf(arena, (after) => {
    after.remove(handles[0], { keepOrder: true });
    after.set(handles[1], entity(11));
    after.insertAll([entity(12), entity(13)]);
  });
  return { arena, handles, patch };
}

function expectRefusal(arena, patch, code) {
  const before = snapshot(arena);
  const stop = arena.onRemove(() => expect.unreachable(), { after: true });
  expect([failure(() => apply(arena, patch)), snapshot(arena)]).toEqual([code, before]);
  stop();
}

test("undo brings back the old handle, and rewinds no generation", () => {
  const { arena, handles, patch } = scene();
  const before = arena.clone();
  expect(apply(arena, patch)).toBe(patch);
  apply(arena, diff(arena, before));
  expect([[...arena], ns(arena)]).toEqual([handles, [0, 1, 2, 3]]);
  arena.clear();
  const fresh = [...arena.insertAll([0, 1, 2, 3, 4].map(entity))];
  expect(fresh.filter((handle) => [...handles, ...patch.added].includes(handle))).toEqual([]);
});

test.each(["n", "name"])("entities can trade keys in %s, and take that of one that goes", (key) => {
  const { arena, handles } = numbered(3, { key });
  const patch = patchOf(arena, (after) => {
    after.remove(handles[2]);
    for (const [i, n] of [
      [0, 9],
      [1, 0],
      [0, 1],
    ])
      after.set(handles[i], entity(n));
    after.insert(entity(2));
  });
  apply(arena, patch.toBytes());
  expect([0, 1, 2].map((n) => arena.byKey(entity(n)[key]))).toEqual([handles[1], handles[0], patch.added[0]]);
});

test("a mirror whose every entity is replaced finds all the new keys", () => {
  const { arena } = numbered(100, { key: "n" });
  const patch = patchOf(arena, (after) => {
    after.clear();
    for (let n = 0; n < 100; n++) after.insert(entity(n));
  });
  arena.sort("n", { descending: true });
  apply(arena, patch);
  expect(patch.added.map((_, n) => arena.byKey(n))).toEqual(patch.added);
});

test.each([
  ["what it removes is dead", (arena, handles) => arena.remove(handles[0]), "PATCH_MISMATCH"],
  ["what it changes is dead", (arena, handles) => arena.remove(handles[1]), "PATCH_MISMATCH"],
  ["a slot that it needs is taken", (arena) => arena.insert(entity(50)), "PATCH_MISMATCH"],
  ["a changed key is taken", (arena, handles) => arena.set(handles[3], entity(11)), "DUPLICATE_KEY"],
  ["an added key is taken", (arena, handles) => arena.set(handles[3], entity(13)), "DUPLICATE_KEY"],
  ["there is no room", (arena, handles) => arena.insertAs(handles[0] + 9, entity(50)), "FULL"],
])("a patch changes nothing if %s", (_, spoil, code) => {
  const { arena, handles, patch } = scene({ maxSize: 5 });
  spoil(arena, handles);
  for (const form of [patch, patch.toBytes()]) expectRefusal(arena, form, code);
});

test("another id, schema or key is PATCH_MISMATCH, even for an empty patch", () => {
  const patch = patchOf(numbered(0, { id: 3 }).arena, () => {});
  const others = [
    numbered(0, { id: 4 }).arena,
    numbered(0, { id: 3, key: "n" }).arena,
    new Arena({ n: "i32" }, { id: 3 }),
  ];
  for (const other of others) for (const form of [patch, patch.toBytes()]) expectRefusal(other, form, "PATCH_MISMATCH");
});

test("refused memory changes nothing", () => {
  const { arena, handles } = numbered(3);
  const patch = patchOf(arena, (after) => after.remove(handles[0]) && after.insertAs(handles[0] + 5_000_000));
  refusing(WebAssembly, "Memory", () => expectRefusal(arena, patch, "OUT_OF_MEMORY"));
  const small = scene();
  expect(refusing(globalThis, "Int32Array", () => failure(() => apply(small.arena, small.patch)))).toBe(
    "OUT_OF_MEMORY",
  );
  expect(ns(small.arena)).toEqual([0, 1, 2, 3]);
});

test("a relocation listener that throws changes nothing", () => {
  const { arena, patch } = scene();
  arena.shrinkToFit();
  arena.onRelocate(() => JSON.parse("{"));
  expectRefusal(arena, patch, "SyntaxError");
});

test("a patch is checked again after a relocation listener has run", () => {
  const { arena, handles, patch } = scene();
  arena.shrinkToFit();
  arena.onRelocate(() => arena.remove(handles[1]));
  expect([failure(() => apply(arena, patch)), ns(arena)]).toEqual(["PATCH_MISMATCH", [0, 3, 2]]);
});

test("a decode that throws or removes is BAD_PATCH, and changes nothing", () => {
  const decode = vi.fn();
  const arena = new Arena({ o: object({ encode: (value) => value, decode }) });
  const handle = arena.insert({ o: 1 });
  const bytes = patchOf(arena, (after) => after.remove(handle) && after.insert({ o: 2 })).toBytes();
  decode.mockImplementation(() => JSON.parse("{"));
  expectRefusal(arena, bytes, "BAD_PATCH");
  decode.mockImplementation(() => arena.clear());
  expect([thrown(() => apply(arena, bytes)).cause.code, [...arena]]).toEqual(["BORROWED", [handle]]);
});

test("only after listeners are told, once everything is in place", () => {
  const { arena, handles, patch } = scene();
  const heard = [];
  arena.onRemove(() => heard.push("before"));
  arena.onRemove((handle) => heard.push([handle, ns(arena), arena.byKey(13)]), { after: true });
  apply(arena, patch);
  expect(heard).toEqual([[handles[0], [11, 2, 3, 12, 13], patch.added[1]]]);
});

test("a listener that throws stops neither the patch nor other listeners", () => {
  const { arena, patch } = scene();
  const other = vi.fn();
  arena.onRemove(() => JSON.parse("{"), { after: true });
  arena.onRemove(other, { after: true });
  expect([failure(() => apply(arena, patch)), other.mock.calls.length, arena.size]).toEqual(["SyntaxError", 1, 5]);
});

test.each([false, true])("companions forget only the removed (with a listener: %s)", (isHeard) => {
  const { arena, handles, patch } = scene();
  const [map, links] = [new SecondaryMap(arena), new Links(arena, arena)];
  if (isHeard) arena.onRemove(() => {});
  for (const handle of handles.slice(0, 2)) {
    map.set(handle, 1);
    links.link(handle, handles[2]);
  }
  apply(arena, patch);
  expect([[...map.keys()], [...links]]).toEqual([[handles[1]], [[handles[1], handles[2]]]]);
});

test.each([
  ["a comparator", (arena, call) => arena.sort(call)],
  ["withColumns, if it must relocate", (arena, call) => arena.withColumns(call)],
  ["an onRelocate listener", (arena, call) => arena.onRelocate(call) && arena.reserve(99)],
  ["an onRemove listener", (arena, call) => arena.onRemove(call) && arena.remove(arena.handleAt(3))],
])("apply inside %s is BORROWED", (_, inside) => {
  const { arena, handles, patch } = scene();
  arena.shrinkToFit();
  expect([failure(() => inside(arena, () => apply(arena, patch))), arena.has(handles[0])]).toEqual(["BORROWED", true]);
});

test.each([
  ["removes", (after, handles) => after.remove(handles[2]), [1, 3, 4]],
  ["reorders", (after) => after.sort("n", { descending: true }), [1, 2, 3, 4]],
  ["adds in front", (after) => after.move(after.insert(entity(9)), 0), [1, 2, 3, 4]],
])("a loop goes on in its order after a patch that %s", (_, change, rest) => {
  const { arena, handles } = numbered(5);
  const patch = patchOf(arena, (after) => change(after, handles));
  const loop = arena.keys();
  loop.next();
  apply(arena, patch);
  expect([...loop]).toEqual(rest.map((n) => handles[n]));
});

test("a ref follows its entity through a patch", () => {
  const { arena, handles, patch } = scene();
  const refs = handles.map((handle) => arena.ref(handle));
  apply(arena, patch);
  expect([failure(() => refs[0].n), refs[1].n, refs[3].n]).toEqual(["STALE_HANDLE", 11, 3]);
});
