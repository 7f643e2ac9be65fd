// docs/checksum-format.md in plain JavaScript. It shares no code with the package, and uses only its public calls.
import { Arena, Links } from "slot-arena";

const [PRIME_1, PRIME_2, PRIME_3] = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d];
const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};
const NANS = { f32: [0, 0, 0xc0, 0x7f], f64: [0, 0, 0, 0, 0, 0, 0xf8, 0x7f] };

// Bytes are plain arrays throughout.
const bytesOf = (type, number) =>
  Number.isNaN(number) ? NANS[type] : [...new Uint8Array(ARRAYS[type].of(number).buffer)];
const numbers = (type, list) => list.flatMap((number) => bytesOf(type, number));
const u64 = (number) => numbers("u32", [number, 0]);
const text = (string) => [
  ...bytesOf("u32", string.length),
  ...string.split("").flatMap((unit) => bytesOf("u16", unit.charCodeAt(0))),
];
const padded = (bytes, multiple) => bytes.concat(Array((multiple - (bytes.length % multiple)) % multiple).fill(0));
const rotateLeft = (word, bits) => (word << bits) | (word >>> (32 - bits));

function afterRounds(start, bytes) {
  const lanes = [...start];
  new Uint32Array(Uint8Array.from(bytes).buffer).forEach((word, i) => {
    const at = i % lanes.length;
    lanes[at] = Math.imul(rotateLeft(lanes[at] + Math.imul(word, PRIME_2), 13), PRIME_1);
  });
  return lanes;
}

/** For a positive multiple of 16 bytes, which is all that a digest needs. */
function xxh32(bytes) {
  const [a, b, c, d] = afterRounds([PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1], bytes);
  let hash = rotateLeft(a, 1) + rotateLeft(b, 7) + rotateLeft(c, 12) + rotateLeft(d, 18) + bytes.length;
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return (hash ^ (hash >>> 16)) >>> 0;
}

function digest(sections) {
  const body = sections.flatMap((section) => u64(section.length).concat(padded(section, 8)));
  const { length } = padded(u64(0).concat(body), 16);
  return xxh32(padded(u64(length + 16).concat(body), 16));
}

const lanes = (bytes) => numbers("u32", afterRounds(Array(16).fill(0), padded(bytes, 64)));

function typeName(type) {
  if (typeof type === "string") return type.replace("vec", "f32x");
  return type.type === "vector" ? `${type.element}x${type.width}` : "object";
}

function fieldSection(type, values) {
  const name = typeName(type);
  if (name === "string") return values.flatMap(text);
  if (name === "object") {
    return values.flatMap((value) => text(value === undefined ? "" : JSON.stringify(type.encode(value))));
  }
  if (name === "bool") return lanes(values.map(Number));
  if (name === "handle") return lanes(numbers("f64", values));
  const elements = values.flatMap((value) => (typeof value === "number" ? value : Object.values(value)));
  return lanes(numbers(name.split("x")[0], elements));
}

/** An arena does not tell its key, so the caller lists that among the `fields`. */
export function arenaChecksum(arena, fields = Object.keys(arena.schema)) {
  const names = [...new Set(fields)].sort();
  const entities = [...arena.values()];
  const valuesOf = (name) => entities.map((entity) => entity[name]);
  return digest([
    bytesOf("u32", arena.size),
    names.flatMap((name) => [name, typeName(arena.schema[name])]).flatMap(text),
    lanes(numbers("f64", [...arena])),
    ...names.map((name) => fieldSection(arena.schema[name], valuesOf(name))),
  ]);
}

/** `follows` has, for each companion, the names of its arenas. */
export function worldChecksum(parts, follows, fields = {}) {
  const names = Object.keys(parts).sort();
  const arenas = names.filter((name) => parts[name] instanceof Arena);
  const companions = names.filter((name) => !arenas.includes(name));
  const outline = (name) => {
    if (arenas.includes(name)) return [name, "Arena", "", ""];
    return [name, parts[name] instanceof Links ? "Links" : "SecondaryMap", follows[name][0], follows[name][1] ?? ""];
  };
  const sectionsOf = (part) =>
    part instanceof Links
      ? [numbers("f64", [...part].flat())]
      : [numbers("f64", [...part.keys()]), [...part.values()].flatMap((value) => text(JSON.stringify(value)))];
  return digest([
    [...arenas, ...companions].flatMap(outline).flatMap(text),
    arenas.flatMap((name) => bytesOf("u32", arenaChecksum(parts[name], fields[name]))),
    ...companions.flatMap((name) => sectionsOf(parts[name])),
  ]);
}
