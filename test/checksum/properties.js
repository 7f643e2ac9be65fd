// Seeded properties of `checksum`, in plain JavaScript so that Node and the browsers run the same. Each throws if it fails.
import { Arena, Links, object, SecondaryMap, vector, World } from "slot-arena";
import { diff } from "slot-arena/patch";
import { checksum } from "slot-arena/snapshot";
import { arenaChecksum, worldChecksum } from "./reference.js";

const COLUMNS = {
  ...Object.fromEntries(["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"].map((type) => [type, type])),
  target: "handle",
  pos: "vec2",
  rgb: vector("u8", 3),
  wide: vector("f64", 3),
};
const SCHEMA = { ...COLUMNS, on: "bool", name: "string", bag: object({ clone: structuredClone, encode: (x) => x }) };
const TWIN_SCHEMA = Object.fromEntries(Object.entries({ ...SCHEMA, pos: vector("f32", 2) }).reverse());
const FOLLOWS = { docked: ["ships", "ports"], notes: ["ships"] };
const FLOATS = [0, -0, NaN, 1, -2.5, Infinity, 1e-40];

function check(holds, claim) {
  if (!holds) throw new Error(`Not so: ${claim}`);
}

function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = (list) => list[below(list.length)];
  const twoOf = (list) => {
    const first = below(list.length);
    return [list[first], list[(first + 1 + below(list.length - 1)) % list.length]];
  };
  return { below, pick, twoOf, someOf: (list) => list.filter(() => below(2)) };
}

function valuesFor({ below, pick }, arena) {
  return {
    i8: below(256) - 128,
    u8: below(3),
    i16: -below(1000),
    u16: below(65_536),
    i32: -below(2 ** 31),
    u32: below(2 ** 32),
    f32: pick(FLOATS),
    f64: pick(FLOATS),
    target: arena.handleAt(below(arena.size + 1)) ?? 0,
    pos: [pick(FLOATS), below(100) / 7],
    rgb: [below(256), 0, below(2)],
    wide: [pick(FLOATS), pick(FLOATS), below(100) / 7],
    on: below(2) === 1,
    name: pick(["", "a", "ab", "\udc00é"]),
    bag: pick([undefined, null, "", { coins: below(2) }]),
  };
}

function partsFor(ships, ports) {
  return { ships, ports, docked: new Links(ships, ports), notes: new SecondaryMap(ships) };
}

/** At least two of everything, after some deaths. One in ten has more than a thousand ships. */
function randomParts(random) {
  const { below, pick } = random;
  const parts = partsFor(new Arena(SCHEMA, { id: 1 + below(1000) }), new Arena({ depth: "f32" }, { id: 1023 }));
  const { ships, ports, docked, notes } = parts;
  for (const size = 2 + below(70) + (below(10) === 0 ? 1000 : 0); ships.size < size; ) {
    ships.insert(valuesFor(random, ships));
    if (below(4) === 0) ships.remove(ships.handleAt(below(ships.size)));
  }
  const places = [1, 2, 3].map((depth) => ports.insert({ depth }));
  for (const ship of [...random.twoOf([...ships]), pick([...ships])]) {
    docked.link(ship, pick(places.slice(1)));
    notes.set(ship, pick([1, "x", [null], { a: true }]));
  }
  return parts;
}

const bytesOf = (column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength);

/** The same state by another history, with another capacity and order of fields and parts, and other NaNs and trues. */
function twinOf({ below }, { ships, ports, docked, notes }) {
  const twin = partsFor(new Arena(TWIN_SCHEMA, { id: ships.id, capacity: below(3000) }), ports.clone());
  for (const [ship, values] of ships.entries()) {
    twin.ships.insertAs(ship, { ...values, pos: Object.values(values.pos), bag: structuredClone(values.bag) });
  }
  // These leave free slots, and their values beyond the last row.
  twin.ships.removeMany(twin.ships.insertAll(Array(below(20)).fill({ u8: 9, f32: 9, f64: 9, rgb: [9, 9, 9] })));
  for (const name of ["f32", "f64", "pos", "wide"]) {
    const column = twin.ships.column(name);
    const [bytes, width] = [bytesOf(column), column.BYTES_PER_ELEMENT];
    column.forEach((value, i) => {
      if (!Number.isNaN(value)) return;
      bytes[i * width] = 1 + below(255);
      // The sign, and whether it is a quiet NaN.
      bytes[i * width + width - 1] ^= below(2) << 7;
      bytes[i * width + width - 2] ^= below(2) << (width === 4 ? 6 : 3);
    });
  }
  twin.ships.column("on").forEach((value, i, column) => {
    if (value) column[i] = 1 + below(255);
  });
  for (const [ship, port] of docked) twin.docked.link(ship, port);
  for (const [ship, note] of notes) twin.notes.set(ship, note);
  return Object.fromEntries(Object.entries(twin).reverse());
}

/** A property that `change` alters the checksum of the world. */
function seen(change) {
  return (random, parts) => {
    const world = new World(parts);
    const before = checksum(world);
    change(random, parts);
    check(checksum(world) !== before, "the checksum changes");
  };
}

/** A property that two ways of setting two ships, or one, give two checksums. */
function toldApart(first, second) {
  return ({ twoOf }, { ships }) => {
    const [a, b] = twoOf([...ships]);
    const checksumWith = ([forA, forB = {}]) => {
      ships.set(a, forA);
      ships.set(b, forB);
      return checksum(ships);
    };
    check(checksumWith(first) !== checksumWith(second), "the checksums differ");
  };
}

export const PROPERTIES = {
  "the format's page gives the same number": ({ someOf }, parts) => {
    for (const fields of [undefined, someOf(Object.keys(SCHEMA))]) {
      check(checksum(parts.ships, { fields }) === arenaChecksum(parts.ships, fields), `the arena, with ${fields}`);
    }
    const fields = { ships: someOf(["pos", "name"]) };
    check(checksum(new World(parts), { fields }) === worldChecksum(parts, FOLLOWS, fields), "the world");
  },

  "one state has one checksum, however it came about": (random, parts) => {
    const twin = twinOf(random, parts);
    const [a, b] = [new World(parts), new World(twin)];
    check(diff(a, b).empty, "diff finds the twins alike");
    check(checksum(parts.ships) === checksum(twin.ships), "the arenas agree");
    check(checksum(a) === checksum(b), "the worlds agree");
  },

  "checksums agree exactly when diff finds nothing, with and without fields": (random, parts) => {
    const twin = twinOf(random, parts);
    const [a, b] = [new World(parts), new World(twin)];
    for (let step = 0; step < 4; step++) {
      const name = random.pick(Object.keys(SCHEMA));
      twin.ships.set(random.pick([...twin.ships]), { [name]: valuesFor(random, twin.ships)[name] });
      for (const fields of [undefined, [], [name], random.someOf(Object.keys(SCHEMA))]) {
        const agree = (x, y, options) => diff(x, y, options).empty === (checksum(x, options) === checksum(y, options));
        check(agree(parts.ships, twin.ships, { fields }), `the arenas, after ${name} and with ${fields}`);
        check(agree(a, b, { fields: { ships: fields } }), `the worlds, after ${name} and with ${fields}`);
      }
    }
  },

  "one bit of any column counts, unless it is a NaN's": ({ below }, { ships }) => {
    for (const name of Object.keys(COLUMNS)) {
      const column = ships.column(name);
      const [before, at] = [checksum(ships), below(column.byteLength)];
      const isNaNNow = () => Number.isNaN(column[Math.floor(at / column.BYTES_PER_ELEMENT)]);
      const wasNaN = isNaNNow();
      bytesOf(column)[at] ^= 1 << below(8);
      check((checksum(ships) === before) === (wasNaN && isNaNNow()), `byte ${at} of ${name}`);
    }
  },

  "two rows that trade places are seen, with no field too": ({ twoOf }, { ships }) => {
    const both = () => [checksum(ships), checksum(ships, { fields: [] })];
    const before = both();
    ships.swap(...twoOf([...ships]));
    check(!both().some((now, i) => now === before[i]), "both checksums change");
  },

  "an entity that is replaced by its like is seen": seen((_, { ports }) => {
    const port = ports.handleAt(0);
    const replacement = ports.insert(ports.take(port, { keepOrder: true }));
    ports.move(replacement, 0);
  }),

  "0 is not -0": toldApart([{ f32: 0 }], [{ f32: -0 }]),
  "two signs that turn at once are seen": toldApart([{ f32: 1 }, { f32: 1 }], [{ f32: -1 }, { f32: -1 }]),
  "true is not false": toldApart([{ on: true }], [{ on: false }]),
  "two values that trade rows are seen": toldApart([{ u32: 1 }, { u32: 2 }], [{ u32: 2 }, { u32: 1 }]),
  "two values that trade fields are seen": toldApart([{ i32: 1, u32: 2 }], [{ i32: 2, u32: 1 }]),
  "one bit of a string is seen": toldApart([{ name: "a\u0000" }], [{ name: "a\u8000" }]),
  "a change deep in an object is seen": toldApart([{ bag: { a: [0] } }], [{ bag: { a: [1] } }]),

  "a string boundary that moves is seen": ({ below }, { ships }) => {
    const row = below(ships.size - 1);
    const checksums = [0, 1, 2, 3, 4].map((cut) => {
      ships.set(ships.handleAt(row), { name: "a\0\0b".slice(0, cut) });
      ships.set(ships.handleAt(row + 1), { name: "a\0\0b".slice(cut) });
      return checksum(ships);
    });
    check(new Set(checksums).size === 5, "each cut has its own checksum");
  },

  "a link that moves to another target is seen": seen((_, { docked, ports }) => {
    const [ship, port] = [...docked].at(-1);
    docked.unlink(ship, port);
    docked.link(ship, ports.handleAt(0));
  }),
  "a link that moves to the back is seen": seen((_, { docked }) => {
    const [oldest] = docked;
    docked.unlink(...oldest);
    docked.link(...oldest);
  }),
  "a map's entry that moves to the back is seen": seen((_, { notes }) => {
    const [[ship, note]] = notes;
    notes.delete(ship);
    notes.set(ship, note);
  }),
  "a map's new value is seen": seen(({ pick }, { notes }) => notes.set(pick([...notes.keys()]), 2)),
};

/** Tries the property on the states of so many seeds, and says what went wrong with each for which it does not hold. */
export function failuresOf(name, seeds) {
  const failures = [];
  for (let seed = 0; seed < seeds; seed++) {
    const random = dice(seed);
    try {
      PROPERTIES[name](random, randomParts(random));
    } catch (error) {
      failures.push(`With the seed ${seed}: ${error}`);
    }
  }
  return failures;
}
