// The arenas and companions that the calls act on, and the values that they are given.
import { hash, seeded, show } from "./text.js";

const INTEGERS = {
  i8: [-128, 127],
  u8: [0, 255],
  i16: [-32768, 32767],
  u16: [0, 65535],
  i32: [-(2 ** 31), 2 ** 31 - 1],
  u32: [0, 2 ** 32 - 1],
};
export const AXES = { vec2: ["x", "y"], vec3: ["x", "y", "z"], vec4: ["x", "y", "z", "w"] };
const SPECIALS = [NaN, Infinity, -Infinity, 1e-42, 2 ** 31, 1e300];
const STRINGS = ["", "a", "B", "ab", "é", "😀", "\uffff", "\ud800", "\0", "__proto__", "10", "9"];

/** Each field is a type's name, or a vector's type and width. */
export const FLOATS = { x: "f32", y: "f32" };
export const NUMBERS = {
  ...FLOATS,
  ...Object.fromEntries(Object.keys(INTEGERS).map((type) => [type, type])),
  p: "f64",
  q: "f64",
  on: "bool",
  to: "handle",
  v: ["f32", 3],
  w: ["f32", 3],
  d: ["f64", 2],
  rgb: ["u8", 3],
  cell: ["i16", 1],
};
export const EVERYTHING = { ...NUMBERS, name: "string", note: "string", data: "object" };

export function schemaOf({ object, vector }, fields) {
  const declare = (type) => {
    if (Array.isArray(type)) return vector(...type);
    if (type !== "object") return type;
    return object({ clone: (box) => ({ n: box.n }), encode: (box) => [box.n], decode: ([n]) => ({ n }) });
  };
  return Object.fromEntries(Object.entries(fields).map(([name, type]) => [name, declare(type)]));
}

/** What a callback throws on purpose. */
export class Thrown extends Error {}

export class Stage {
  /** What callbacks saw during the current call. */
  notes = [];
  /** Every handle seen so far, live or not. */
  seen = [];
  subscriptions = [];
  companions = [];
  /** How many more changes listeners may make in this call, so that one that respawns comes to an end. */
  fuel = 0;

  constructor(api, scene, saved) {
    const { fields, key, maxSize, id } = scene;
    Object.assign(this, { api, scene, fields }, seeded(scene.seed));
    this.schema = schemaOf(api, fields);
    this.options = { id, ...(key && { key }), ...(maxSize && { maxSize }) };
    this.arena = saved ? api.restore(this.schema, saved) : new api.Arena(this.schema, this.options);
    this.other = new api.Arena({ n: "i32" }, { id: 500 });
    this.other.insertMany(4);
    this.copy = this.arena.clone();
  }

  note(...values) {
    this.notes.push(show(values));
  }

  /** The result, or the error's class and code. Messages are free to change. */
  attempt(call) {
    try {
      return show(call());
    } catch (error) {
      if (error instanceof this.api.ArenaError) return `throws ${error.code}`;
      if (error instanceof Thrown) return `throws Thrown ${error.message}`;
      if (error instanceof SyntaxError) return "throws SyntaxError";
      if (error instanceof TypeError || error instanceof RangeError) return `throws ${error.name}`;
      throw error;
    }
  }

  live(arena = this.arena) {
    return arena.handleAt(this.below(arena.size)) ?? this.api.NULL_HANDLE;
  }

  /** Mostly live; otherwise stale, foreign, null or not yet issued. */
  handle() {
    if (!this.oneIn(7)) return this.live();
    return this.pick([
      this.pick(this.seen) ?? 0,
      this.pick(this.seen) ?? 0,
      this.live(this.other),
      0,
      this.live() + 2 ** 30,
    ]);
  }

  /** A field whose type passes the test. It is never the key, unless `orKey` is set. */
  field(test, orKey = false) {
    return this.pick(
      Object.keys(this.fields).filter((name) => (orKey || name !== this.scene.key) && test(this.fields[name])),
    );
  }

  value(type) {
    if (Array.isArray(type)) return this.list(type[1], () => this.value(type[0]));
    if (type in AXES) return Object.fromEntries(AXES[type].map((axis) => [axis, this.value("f32")]));
    if (type === "bool") return this.oneIn(2);
    if (type === "handle") return this.pick([0, this.live(), this.live(this.other)]);
    if (type === "string") return this.pick(STRINGS);
    if (type === "object") return { n: this.below(100) };
    if (type in INTEGERS)
      return this.oneIn(5) ? this.pick(INTEGERS[type]) : this.below(20) - (type[0] === "i" ? 10 : 0);
    if (this.scene.specials && this.oneIn(12)) return this.pick(SPECIALS);
    return this.oneIn(8) ? this.pick([0, -0, 1]) : (this.below(2000) - 1000) / 10;
  }

  /** A value for the field. Keys clash now and then. */
  valueFor(name) {
    if (name !== this.scene.key) return this.value(this.fields[name]);
    return this.fields[name] === "string" ? this.pick(STRINGS) + this.below(40) : this.below(500) - 100;
  }

  /** Some of the fields, in any order. */
  values() {
    const names = Object.keys(this.fields);
    const chosen = this.oneIn(3) ? names : this.list(Math.min(this.below(6), names.length), () => this.pick(names));
    const keyed = this.scene.key && !this.oneIn(6) ? [...chosen, this.scene.key] : chosen;
    return Object.fromEntries(keyed.map((name) => [name, this.oneIn(20) ? undefined : this.valueFor(name)]));
  }

  order() {
    return this.pick([undefined, { keepOrder: true }, { keepOrder: false }]);
  }

  range() {
    const from = this.below(this.arena.size + 1);
    const to = from + this.below(this.arena.size - from + 1);
    return this.pick([undefined, undefined, { from }, { to }, { from, to }]);
  }

  /** One change, as a loop body, a getter or a listener makes it. */
  meddle() {
    const { arena, other } = this;
    const change = this.pick([
      () => arena.insert(this.values()),
      () => arena.insert(this.values()),
      () => arena.remove(this.handle()),
      () => arena.remove(this.handle(), this.order()),
      () => arena.removeMany([this.handle(), this.handle()]),
      () => arena.take(this.handle()),
      () => arena.set(this.handle(), this.values()),
      () => arena.swap(this.live(), this.live()),
      () => arena.move(this.live(), 0),
      () => arena.sort((a, b) => b - a),
      () => arena.reserve(arena.size + this.below(100)),
      () => other.remove(this.live(other)),
    ]);
    this.note(this.attempt(change));
  }

  /** What each companion holds about the handle. */
  about(handle) {
    return this.companions.map(({ map, links }) =>
      map ? [map.size, map.get(handle)] : [links.size, links.targets(handle), links.sources(handle)],
    );
  }

  /** A hash of all that can be seen of the arenas and the companions. */
  state() {
    const { arena, other } = this;
    const handles = [...arena, ...other];
    this.seen.push(this.live());
    const held = this.companions.map(({ map, links }) =>
      map ? [...map] : [links.size, handles.map((handle) => [links.targets(handle), links.sources(handle)])],
    );
    return hash(show([arena.id, handles, [...arena.values()], held]));
  }
}
