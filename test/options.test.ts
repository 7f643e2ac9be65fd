// No call drops an option in silence, and what a caller of callbacks adds to the arguments is no option.
import { EventEmitter } from "node:events";
import { runInNewContext } from "node:vm";
import { Arena, Links, object, SecondaryMap, useWasmModule, vector, World } from "slot-arena";
import { compile } from "slot-arena/compile";
import * as kernels from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { checksum, restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { wasmModule } from "../src/wasm/module.js";
import { thrown } from "./support/helpers.js";

function stage() {
  const arena = new Arena({ x: "f32", secret: "u8" });
  const empty = arena.clone();
  const handle = arena.insert({ x: 1, secret: 7 });
  return { arena, empty, handle, world: new World({ arena }) };
}

// Each takes the stage, and the argument that goes last.
const WITHOUT_OPTIONS = {
  snapshot: ({ arena }, last) => snapshot(arena, last),
  "snapshot of a world": ({ world }, last) => snapshot(world, last),
  insertMany: ({ arena }, last) => arena.insertMany(1, {}, last),
  insertAll: ({ arena }, last) => arena.insertAll([{}], last),
  insertFrom: ({ arena }, last) => arena.insertFrom(arena, last),
  column: ({ arena }, last) => arena.column("x", last),
  withColumns: ({ arena }, last) => arena.withColumns(() => {}, last),
  reserve: ({ arena }, last) => arena.reserve(100, last),
  onRelocate: ({ arena }, last) => arena.onRelocate(() => {}, last),
  keys: ({ arena }, last) => arena.keys(last),
  reversed: ({ arena }, last) => arena.reversed(last),
  refs: ({ arena }, last) => arena.refs(last),
  values: ({ arena }, last) => arena.values(last),
  entries: ({ arena }, last) => arena.entries(last),
  lowerBound: ({ arena }, last) => arena.lowerBound("x", 0, last),
  clone: ({ arena }, last) => arena.clone(last),
  copyFrom: ({ arena, empty }, last) => arena.copyFrom(empty, last),
  equals: ({ arena }, last) => arena.equals(arena, last),
  "new World": ({ arena }, last) => new World({ arena }, last),
  "clone of a world": ({ world }, last) => world.clone(last),
  "copyFrom of a world": ({ world, empty }, last) => world.copyFrom(new World({ arena: empty }), last),
  "equals of a world": ({ world }, last) => world.equals(world, last),
  "new Links": ({ arena }, last) => new Links(arena, arena, last),
  "new SecondaryMap": ({ arena }, last) => new SecondaryMap(arena, last),
  changed: ({ arena, empty }, last) => diff(empty, arena).changed("x", last),
  toBytes: ({ arena, empty }, last) => diff(empty, arena).toBytes(last),
  "toBytes of a world's patch": ({ world }, last) => diff(world, world).toBytes(last),
  vector: (_, last) => vector("f32", 2, last),
  compile: ({ arena }, last) => compile(arena, {}, "x += 1", last),
  useWasmModule: (_, last) => useWasmModule(wasmModule(), last),
};

// These may be passed a payload or a `thisArg`. Each comes with an option that it must still refuse.
const WITH_SUSPECTS = [
  ["clear", { from: 1 }, ({ arena }, last) => arena.clear(last)],
  ["shrinkToFit", { capacity: 8 }, ({ arena }, last) => arena.shrinkToFit(last)],
  ["retain", { keepOrder: false }, ({ arena }, last) => arena.retain(() => false, last)],
  ["forEach", { to: 0 }, ({ arena }, last) => arena.forEach(() => {}, last)],
  ["find", { from: 1 }, ({ arena }, last) => arena.find(() => true, last)],
  ["toJSON", { fields: ["x"] }, ({ arena }, last) => arena.toJSON(last)],
  ["apply", { fields: ["x"] }, ({ arena, empty }, last) => apply(arena, diff(arena, empty), last)],
];

const WITH_OPTIONS = {
  "new Arena": (_, last) => new Arena({}, last),
  object: (_, last) => object(last),
  remove: ({ arena, handle }, last) => arena.remove(handle, last),
  take: ({ arena, handle }, last) => arena.take(handle, last),
  removeMany: ({ arena }, last) => arena.removeMany([], last),
  onRemove: ({ arena }, last) => arena.onRemove(() => {}, last),
  sort: ({ arena }, last) => arena.sort("x", last),
  restore: ({ arena }, last) => restore(arena.schema, snapshot(arena), last),
  "restore of a world": ({ world }, last) => restore(world, snapshot(world), last),
  checksum: ({ arena }, last) => checksum(arena, last),
  "checksum of a world": ({ world }, last) => checksum(world, last),
  diff: ({ arena }, last) => diff(arena, arena, last),
  "diff of worlds": ({ world }, last) => diff(world, world, last),
  "a compiled kernel": ({ arena }, last) => compile(arena, {}, "x += 1")({}, last),
};
const KERNEL_ARGUMENTS = { fill: [2], add: [2], scale: [2], clamp: [2, 3], addScaled: ["x", 2], multiply: ["x"] };
for (const name of ["count", "select", "removeWhere"]) KERNEL_ARGUMENTS[name] = [">", 0];
for (const [name, kernel] of Object.entries(kernels)) {
  WITH_OPTIONS[name] = ({ arena }, last) => kernel(arena, "x", ...(KERNEL_ARGUMENTS[name] ?? []), last);
}

function expectRefusal(call, options) {
  const given = stage();
  const error = thrown(() => call(given, options));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(`"${Object.keys(options)[0]}"`);
  expect(given.arena.toJSON()).toEqual([{ x: 1, secret: 7 }]);
}

test.each(Object.entries({ ...WITH_OPTIONS, ...WITHOUT_OPTIONS }))("%s refuses an option that it lacks", (_, call) => {
  expectRefusal(call, { deep: true });
});

test.each(Object.entries(WITHOUT_OPTIONS))("%s lets pass an extra argument that holds no option", (_, call) => {
  for (const last of [0, "key", null, [1], new Event("click"), stage().arena, {}, { fields: undefined }]) {
    expect(() => call(stage(), last)).not.toThrow();
  }
});

test.each(WITH_SUSPECTS)("%s refuses %j, and lets a payload pass", (_, options, call) => {
  expectRefusal(call, options);
  expect(() => call(stage(), { type: "reset", id: 3 })).not.toThrow();
});

test("options without a prototype, or from another realm, are refused too", () => {
  expectRefusal(WITHOUT_OPTIONS.snapshot, Object.assign(Object.create(null), { fields: ["x"] }));
  expectRefusal(WITHOUT_OPTIONS.snapshot, runInNewContext("({ fields: ['x'] })"));
});

test("snapshot with fields points to diff from an empty arena, which sends only those", () => {
  const { arena, handle } = stage();
  expect(() => snapshot(arena, { fields: ["x"] })).toThrow(/diff\(empty, arena, \{ fields \}\) from an empty arena/);
  const empty = new Arena(arena.schema, { id: arena.id });
  apply(empty, diff(empty, arena, { fields: ["x"] }).toBytes());
  expect(empty.get(handle)).toEqual({ x: 1, secret: 0 });
});

test("calls serve as the callbacks of arrays and emitters", () => {
  const { arena, empty, world } = stage();
  expect([arena, world].map(snapshot)).toEqual([snapshot(arena), snapshot(world)]);
  const emitter = new EventEmitter().on("message", apply.bind(null, empty)).on("reset", arena.clear.bind(arena));
  emitter.emit("message", diff(empty, arena).toBytes(), { port: 80, size: 12 });
  emitter.emit("reset", { reason: "new game" });
  expect([empty.size, arena.size]).toEqual([1, 0]);
});
