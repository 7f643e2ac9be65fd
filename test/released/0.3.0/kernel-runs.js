// Runs each source on arenas of several sizes, over all rows and over a range, and records every column.
import { NUMBERS, Stage } from "../harness/stage.js";
import { show, showColumn } from "../harness/text.js";
import { MISTAKES, SOURCES } from "./kernel-sources.js";

const FIELDS = { ...NUMBERS, pos: "vec2", vel: "vec2", spin: "vec4", "any name": "f32" };
const SCALARS = { dt: "f32", scale: "f64", count: "i32", big: "u32", tiny: "u8", flag: "bool", leader: "handle" };
const TABLES = {
  I8: Int8Array,
  U8: Uint8Array,
  I16: Int16Array,
  U16: Uint16Array,
  I32: Int32Array,
  U32: Uint32Array,
  F32: Float32Array,
  F64: Float64Array,
};

/** Pairs of arenas that point at each other and at the dead. The last pair has NaN, infinities and huge numbers. */
function makeStarts(api) {
  return [0, 3, 70, 41].map((size, index) => {
    const s = new Stage(api, { fields: FIELDS, id: 51, seed: 60 + index, specials: index === 3 });
    const pair = [s.arena, new api.Arena(s.schema, { id: 52 })];
    const row = () => Object.fromEntries(Object.keys(FIELDS).map((name) => [name, s.valueFor(name)]));
    const handles = pair.flatMap((arena) => [...arena.insertAll(s.list(size, row))]);
    for (const arena of pair) {
      for (const handle of arena) arena.set(handle, { to: s.oneIn(6) ? s.pick([0, handle]) : s.pick(handles) });
      arena.removeMany(s.list(size >> 3, () => s.live(arena)));
    }
    return pair;
  });
}

function prepare(api) {
  const s = new Stage(api, { fields: FIELDS, id: 51, seed: 6 });
  const others = new api.Arena(s.schema, { id: 52 });
  const tables = Object.entries(TABLES).map(([name, Type]) => [
    name,
    Type.from(s.list(11, () => s.value("f64") * 7e5 + 0.3)),
  ]);
  const vectors = { gravity: "vec2", tint: api.vector("u8", 3) };
  const bound = { ...Object.fromEntries(tables), EMPTY: new Uint8Array(0), own: s.arena, others };
  const values = () => ({
    ...{ dt: s.below(100) / 60, scale: s.below(100) / 7, count: s.below(30), big: 2 ** 32 - 1 - s.below(9), tiny: 200 },
    ...{ flag: s.oneIn(2), leader: s.live(), gravity: s.value("vec2"), tint: [1, 2, 255] },
  });
  return { s, others, parameters: { ...SCALARS, ...vectors, ...bound }, values };
}

function* run(api) {
  const starts = makeStarts(api);
  const { s, others, parameters, values } = prepare(api);
  const { arena } = s;
  const columns = () => Object.keys(FIELDS).map((name) => `${name}: ${showColumn(arena.column(name))}`);
  for (const [name, source] of Object.entries(SOURCES)) {
    const kernel = api.compile(arena, parameters, source);
    for (const start of starts) {
      arena.copyFrom(start[0]);
      others.copyFrom(start[1]);
      for (const range of [undefined, s.range() ?? { from: arena.size >> 1 }]) {
        // A table is read afresh at each run.
        parameters.F32[s.below(11)] = s.value("f32");
        kernel(values(), range);
        yield { name: `${name}, ${arena.size} rows, range ${show(range)}`, text: columns().join("\n") };
      }
    }
  }
}

function* refuse(api) {
  const { s, parameters, values } = prepare(api);
  s.arena.insertMany(3);
  for (const source of MISTAKES) {
    yield { name: source, text: s.attempt(() => typeof api.compile(s.arena, parameters, source)) };
  }
  const kernel = api.compile(s.arena, parameters, 'x = 1; for (const other of own.near("pos", pos, dt)) y++');
  const badValues = [{ dt: undefined }, { dt: "1" }, { nope: 1 }, { tiny: 256 }, { count: 0.5 }, { flag: 1 }];
  badValues.push({ gravity: [1] }, { gravity: { x: 1 } }, { dt: -1 }, { dt: NaN }, { dt: 1e30 });
  const calls = [
    ...badValues.map((bad) => [show(bad), () => kernel({ ...values(), ...bad })]),
    ...[{ from: -1 }, { to: 4 }, { from: 2, to: 1 }, { nope: 1 }].map((bad) => [
      show(bad),
      () => kernel(values(), bad),
    ]),
    ["a parameter with a field's name", () => typeof api.compile(s.arena, { x: "f32" }, "y = 1")],
  ];
  for (const [name, call] of calls) yield { name, text: `${s.attempt(call)} ${show(s.arena.column("x"))}` };
}

export const KERNEL_SCENES = [
  { name: "whole kernels", play: run },
  { name: "bad kernels and bad runs", play: refuse },
];
