import { inspect } from "node:util";
import { configureStore } from "@reduxjs/toolkit";
import { Tween } from "@tweenjs/tween.js";
import { gsap } from "gsap";
import { produce } from "immer";
import lodash from "lodash";
import { observable } from "mobx";
import { Arena, handleOf, Links, object, optional, SecondaryMap, World } from "slot-arena";
import { sum } from "slot-arena/kernels";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { SpatialIndex } from "slot-arena/spatial";
// The builds for browsers: those that Node would pick do nothing.
import { createMutable } from "solid-js/store/dist/store.js";
import { proxy as svelteState } from "svelte/internal/client";
import { proxy, snapshot as valtioSnapshot } from "valtio/vanilla";
import { afterAll, expect, test } from "vitest";
import { reactive, readonly, ref } from "vue";
import { runModule } from "./support/helpers.js";

afterAll(() => gsap.ticker.sleep());

function scene() {
  const arena = new Arena({ x: "f32", hp: "u8" });
  const [a, b] = [arena.insert({ x: 1 }), arena.insert()];
  const [titles, links] = [new SecondaryMap(arena), new Links(arena, arena)];
  const world = new World({ arena, titles, links });
  const before = world.clone();
  const c = arena.insert();
  titles.set(a, "Sir");
  links.link(a, b);
  const [patch, worldPatch] = [diff(before.parts.arena, arena), diff(before, world)];
  return { arena, entity: arena.ref(a), keys: arena.keys(), titles, links, world, before, patch, worldPatch, a, b, c };
}

const WRAPPERS = [
  ["Vue's reactive", reactive],
  ["Vue's readonly", readonly],
  ["Vue's ref", (state) => ref(state).value],
  ["a Valtio proxy", proxy],
  ["a Valtio snapshot", (state) => valtioSnapshot(proxy(state))],
  ["a MobX observable", observable],
  ["Immer's frozen result", (state) => produce({}, (draft) => void Object.assign(draft, state))],
  ["a Solid store", createMutable],
  ["Svelte's state", svelteState],
];

test.each(WRAPPERS)("arenas, refs, iterators, companions, worlds and patches work inside %s", (_, wrap) => {
  const plain = scene();
  const unwrapped = plain.entity;
  const { arena, entity, keys, titles, links, world, before, patch, worldPatch, a, b, c } = wrap(plain);
  expect([titles.get(a), links.targets(a), keys.next().value]).toEqual(["Sir", [b], a]);
  expect([patch.added, patch.removed, patch.changed(), patch.empty]).toEqual([[c], [], [], false]);
  expect([worldPatch.parts.arena.added, worldPatch.empty]).toEqual([[c], false]);
  for (const form of [patch, patch.toBytes()]) {
    const copy = before.parts.arena.clone();
    apply(copy, form);
    expect([...copy]).toEqual([a, b, c]);
  }
  for (const form of [worldPatch, worldPatch.toBytes()]) {
    const copy = before.clone();
    apply(copy, form);
    expect([copy.equals(world), diff(copy, world).empty]).toEqual([true, true]);
  }
  before.copyFrom(world);
  expect([world.parts.arena === arena, restore(before, snapshot(world)).equals(before)]).toEqual([true, true]);

  entity.x += 2;
  arena.set(b, wrap({ x: 4 }));
  expect([sum(arena, "x"), unwrapped.x, JSON.stringify(entity)]).toEqual([7, 3, '{"x":3,"hp":0}']);
});

test.each(WRAPPERS)("live vectors, refs() and handleOf work inside %s", (_, wrap) => {
  const arena = new Arena({ pos: "vec2" });
  const handle = arena.insert({ pos: [1, 2] });
  const { ship, pos, refs } = wrap({ ship: arena.ref(handle), pos: arena.ref(handle).pos, refs: arena.refs() });
  ship.pos.x += 1;
  pos.y += ship.pos.x;
  expect([JSON.stringify(pos), arena.get(arena.insert({ pos }))]).toEqual(['{"x":2,"y":4}', { pos: { x: 2, y: 4 } }]);
  expect([handleOf(ship), [...refs].map(handleOf), arena.remove(ship)]).toEqual([handle, [handle], true]);
});

test.each(WRAPPERS)("the live object of an optional field works inside %s", (_, wrap) => {
  const arena = new Arena({ burning: optional({ seconds: "f32", wind: "vec2" }) });
  const plain = arena.ref(arena.insert({ burning: { seconds: 1 } }));
  const { enemy, burning, wind, values } = wrap({
    enemy: plain,
    burning: plain.burning,
    wind: plain.burning.wind,
    values: { seconds: 7 },
  });
  enemy.burning.seconds += 1;
  wind.y = burning.seconds += 1;
  const expected = { seconds: 3, wind: { x: 0, y: 3 } };
  expect([JSON.stringify(burning), arena.get(arena.insert({ burning })).burning]).toEqual([
    JSON.stringify(expected),
    expected,
  ]);
  enemy.burning = null;
  expect(() => burning.seconds).toThrow(/"burning" is null/);
  enemy.burning = values;
  expect([burning.seconds, wind.y]).toEqual([7, 0]);
});

test.each(WRAPPERS)("a spatial index works inside %s, and over an arena that is inside it", (_, wrap) => {
  const plain = new Arena({ pos: "vec2" });
  const [a, b] = [plain.insert({ pos: [1, 0] }), plain.insert({ pos: [2, 0] })];
  const state = wrap({ arena: plain, index: new SpatialIndex(plain, "pos"), centre: { x: 0, y: 0 }, corner: [1, 1] });
  const { arena, centre, corner } = state;
  const indexes = [state.index, new SpatialIndex(arena, "pos")];
  // So many that the update needs more room.
  arena.insertMany(1000, { pos: [50, 0] });
  arena.set(a, { pos: [3, 0] });
  for (const index of indexes) {
    expect([index.inBox(centre, corner), index.nearest(centre)]).toEqual([[a], a]);
    index.update();
    const options = wrap({ within: 9, where: (handle) => handle !== b });
    expect([index.near(centre, 2), index.kNearest(centre, 2), index.nearest(centre, options)]).toEqual([
      [b],
      [b, a],
      a,
    ]);
  }
});

test("Redux Toolkit finds no mutation in a state whose spatial index is queried and updated", () => {
  const arena = new Arena({ pos: "vec2" });
  const handle = arena.insert();
  const state = { index: new SpatialIndex(arena, "pos") };
  const store = configureStore({ reducer: () => state, middleware: (all) => all({ serializableCheck: false }) });
  store.dispatch({ type: "first" });
  arena.set(handle, { pos: [5, 0] });
  store.getState().index.update();
  expect(store.getState().index.near([5, 0], 0)).toEqual([handle]);
  store.dispatch({ type: "second" });
});

test.each([
  [
    "GSAP",
    (pos) => {
      const tween = gsap.to(pos, { x: 9, y: 4, duration: 1, ease: "none", paused: true });
      return (progress) => tween.progress(progress);
    },
  ],
  [
    "tween.js",
    (pos) => {
      const tween = new Tween(pos).to({ x: 9, y: 4 }, 1000).start(0);
      return (progress) => tween.update(progress * 1000);
    },
  ],
])("%s animates a live vector while its entity moves", (_, animate) => {
  const arena = new Arena({ pos: "vec2" });
  const [a, b] = [arena.insert({ pos: [1, 2] }), arena.insert()];
  const seek = animate(arena.ref(a).pos);
  seek(0.25);
  arena.swap(a, b);
  arena.reserve(10_000);
  seek(0.5);
  expect(arena.toJSON()).toEqual([{ pos: { x: 0, y: 0 } }, { pos: { x: 5, y: 3 } }]);
});

test("Redux Toolkit finds no mutation in a state that holds each of them", () => {
  const state = scene();
  const middleware = (getDefault) => getDefault({ serializableCheck: false });
  const store = configureStore({ reducer: () => state, middleware });
  store.dispatch({ type: "first" });
  store.dispatch({ type: "second" });
  // The check is on.
  state.a = 0;
  expect(() => store.dispatch({ type: "third" })).toThrow(/mutation.* 'a'/);
});

function shipScene() {
  const arena = new Arena({ hp: "u8", pos: "vec2" });
  const values = { hp: 1, pos: { x: 2, y: 3 } };
  return { arena, values, ship: arena.ref(arena.insert(values)) };
}

test("Redux Toolkit finds no mutation in a state that holds a ref with a vector, until its values change", () => {
  const { arena, ship } = shipScene();
  const state = { ship };
  const store = configureStore({ reducer: () => state, middleware: (all) => all({ serializableCheck: false }) });
  store.dispatch({ type: "first" });
  arena.reserve(10_000);
  store.dispatch({ type: "second" });
  ship.pos.x++;
  expect(() => store.dispatch({ type: "third" })).toThrow(/mutation.* 'ship.pos.x'/);
});

test("lodash's cloneDeep gives a detached copy of a ref or a vector, which logs, stringifies and can be inserted", () => {
  const { arena, values, ship } = shipScene();
  const [copy, pos] = lodash.cloneDeep([ship, ship.pos]);
  copy.hp = copy.pos.x = pos.y = 9;
  expect([arena.has(copy), arena.take(ship)]).toEqual([false, values]);
  const expected = [
    { hp: 9, pos: { x: 9, y: 3 } },
    { x: 2, y: 9 },
  ];
  expect([JSON.stringify([copy, pos]), inspect([copy, pos])]).toEqual([JSON.stringify(expected), inspect(expected)]);
  expect(arena.get(arena.insert(copy))).toEqual(expected[0]);
});

test("lodash's merge writes into a ref, and copies out of a ref or a vector", () => {
  const { arena, ship } = shipScene();
  lodash.merge(ship, { hp: 5, pos: { y: 6 } });
  const [copy, pos] = [lodash.merge({}, ship), lodash.merge({}, ship.pos)];
  expect([copy.hp, pos]).toEqual([5, { x: 2, y: 6 }]);
  copy.hp = pos.x = 9;
  expect(arena.toJSON()).toEqual([{ hp: 5, pos: { x: 2, y: 6 } }]);
  // It keeps a nested instance of any class as it is.
  expect(copy.pos).toBe(ship.pos);
});

/** Reads what React's development build reads of a prop. */
function walkAsReact(value) {
  if (typeof value !== "object" || value === null) return;
  for (const name of Object.keys(value)) if (name[0] !== "_") walkAsReact(value[name]);
}

test.each([
  ["a spread", (value) => ({ ...value })],
  ["React's walk", walkAsReact],
  ["Redux Toolkit's check", (value) => configureStore({ reducer: () => ({ value }) })],
])("%s does not copy the entities", (_, look) => {
  let copies = 0;
  class Counting extends Arena {
    toJSON() {
      copies++;
      return super.toJSON();
    }
  }
  const arena = new Counting({ x: "f32" });
  arena.insert();
  look(arena);
  look(new World({ arena }));
  expect(copies).toBe(0);
  structuredClone(arena);
  expect(copies).toBe(1);
});

test("GSAP tweens an entity, and its bookkeeping is no value", () => {
  const { arena, entity, a, b } = scene();
  const tween = gsap.to(entity, { x: 9, hp: 5, snap: "hp", duration: 1, ease: "none", paused: true });
  arena.swap(a, b);
  tween.progress(0.5);
  entity[Symbol("another library's")] = true;
  expect(arena.get(a)).toEqual({ x: 5, hp: 3 });
  const names = [];
  for (const name in entity) names.push(name);
  expect([names, JSON.stringify(entity), arena.get(arena.insert(entity))]).toEqual([
    ["x", "hp"],
    '{"x":5,"hp":3}',
    { x: 5, hp: 3 },
  ]);
  expect(entity).toStrictEqual(arena.ref(a));
  expect(gsap.getTweensOf(entity)).toEqual([tween]);
  for (const name of ["y", "_x", "gsap"]) expect(() => Object.assign(entity, { [name]: 1 })).toThrow(/Unknown field/);
});

test("a field called _gsap is a field", () => {
  const arena = new Arena({ _gsap: object() });
  const handle = arena.insert();
  arena.ref(handle)._gsap = 1;
  expect(arena.get(handle)).toEqual({ _gsap: 1 });
});

test("with the built-in prototypes frozen, errors keep their codes and fields may have inherited names", () => {
  const printed = runModule(`
    for (const type of [Object, Function, Array, Map, Error, TypeError, RangeError, SyntaxError]) Object.freeze(type.prototype);
    const { Arena, Links, SecondaryMap, World } = await import("slot-arena");
    const { apply, diff } = await import("slot-arena/patch");
    const { restore, snapshot } = await import("slot-arena/snapshot");
    const { compile } = await import("slot-arena/compile");
    const arena = new Arena({ valueOf: "f32", constructor: "u8", toString: "string" });
    const world = new World({ arena, hasOwnProperty: new Links(arena, arena), valueOf: new SecondaryMap(arena) });
    const copy = world.clone();
    const handle = arena.insert({ valueOf: 1, toString: "a" });
    arena.ref(handle).constructor = 2;
    compile(arena, { toLocaleString: "f32" }, "valueOf += toLocaleString")({ toLocaleString: 2 });
    const patch = diff(copy, world);
    apply(copy, patch.toBytes());
    const calls = [
      () => arena.ref(0),
      () => world.parts.valueOf.set(handle + 1, 1),
      () => world.parts.hasOwnProperty.link(handle, 0),
      () => apply(copy, patch),
      () => apply(copy, new Uint8Array(3)),
      () => restore(world, new Uint8Array(3)),
      () => arena.insertMany(1, { constructor: [-1] }),
      () => compile(arena, {}, "?"),
    ];
    const failures = calls.map((call) => { try { call() } catch ({ name, code }) { return [name, code].join(" ").trim() } });
    console.log(JSON.stringify([restore(world, snapshot(copy)).parts.arena, arena.columns.valueOf[0], failures]));
  `);
  expect(JSON.parse(printed)).toEqual([
    [{ valueOf: 3, constructor: 2, toString: "a" }],
    3,
    [
      ...["INVALID_HANDLE", "INVALID_HANDLE", "INVALID_HANDLE", "PATCH_MISMATCH", "BAD_PATCH", "BAD_SNAPSHOT"].map(
        (code) => `ArenaError ${code}`,
      ),
      "RangeError",
      "SyntaxError",
    ],
  ]);
});
