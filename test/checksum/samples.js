// The states whose checksums test/fixtures/checksums.json pins. Neither file ever changes.
import { Arena, Links, object, SecondaryMap, vector, World } from "slot-arena";

const SCHEMA = {
  code: "u32",
  i8: "i8",
  u8: "u8",
  i16: "i16",
  u16: "u16",
  i32: "i32",
  f32: "f32",
  f64: "f64",
  bool: "bool",
  handle: "handle",
  pos: "vec2",
  rgb: vector("u8", 3),
  wide: vector("f64", 9),
  Name: "string",
  été: object({ encode: (set) => [...set] }),
};
const FLOATS = [0, -0, 1.5, NaN, Infinity, -Infinity, 1e-40, 5e-324, -1 / 3];
const STRINGS = ["", "a", "Ada", "\ud800", "naïve 🚀", "\0"];

function everyType(size, id) {
  const arena = new Arena(SCHEMA, { id, key: "code" });
  const add = (i) =>
    arena.insert({
      code: 4_000_000_000 + i,
      i8: (i % 256) - 128,
      u8: (i * 7) % 256,
      i16: -i,
      u16: 65_535 - i,
      i32: -i * 100_003,
      f32: FLOATS[i % 9],
      f64: FLOATS[(i + 4) % 9],
      bool: i % 3 === 0,
      handle: arena.handleAt(i >> 1) ?? 0,
      pos: [i / 7, FLOATS[i % 8]],
      rgb: [i % 256, 0, 255],
      wide: FLOATS.map((x) => x * i),
      Name: STRINGS[i % 6],
      été: i % 4 === 0 ? undefined : new Set([i, STRINGS[i % 5]]),
    });
  // Every third entity dies, and a later one takes its slot.
  for (let i = 0; arena.size < size; i++) {
    add(i);
    if (i % 3 === 2) arena.remove(arena.handleAt(i >> 2));
  }
  return arena;
}

function fleet() {
  const [ships, ports] = [everyType(21, 1023), new Arena({ depth: "f32" }, { id: 2 })];
  const [docked, wakes, notes] = [new Links(ships, ports), new Links(ships, ships), new SecondaryMap(ports)];
  const places = [4, 8.5, 12].map((depth) => ports.insert({ depth }));
  for (const row of [7, 0, 20, 3]) docked.link(ships.handleAt(row), places[row % 3]);
  wakes.link(ships.handleAt(2), ships.handleAt(1));
  notes.set(places[2], { open: true, fees: [1, 2.5], name: "Ålesund" }).set(places[0], null);
  const parts = { wakes, ships, notes, ports, docked };
  const follows = { docked: ["ships", "ports"], wakes: ["ships", "ships"], notes: ["ports"] };
  return { source: new World(parts), parts, follows };
}

/** Each has the `source` and the `fields` for `checksum`. A world also has its `parts`, and what each companion `follows`. */
export function samples() {
  const one = new Arena({ x: "f32", name: "string" }, { id: 1 });
  one.insert({ x: 1.5, name: "Ada" });
  return {
    "no fields and no entities": { source: new Arena({}, { id: 1 }) },
    "one entity": { source: one },
    ...Object.fromEntries(
      [0, 1, 16, 65, 1024, 2051].map((size) => [`every type, ${size} entities`, { source: everyType(size, 7) }]),
    ),
    "chosen fields": { source: everyType(65, 7), fields: ["pos", "code", "Name"] },
    "a world": fleet(),
    "a world with chosen fields": { ...fleet(), fields: { ships: ["code", "bool"] } },
  };
}
