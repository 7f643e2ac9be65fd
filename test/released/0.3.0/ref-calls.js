// Refs, live vectors and named vectors. Left out as free to change: whether two refs or views are one object, what
// their own properties are and so what a spread copies, and a ref as a handle in any call but `has`, `remove` and `take`.
import { AXES, Thrown } from "../harness/stage.js";

const isNamed = (type) => type in AXES;
const componentsOf = (s, name, view) => AXES[s.fields[name]].map((axis) => view[axis]);

/** Every value of the entity, read through the ref. */
function read(s, ref) {
  return Object.entries(s.fields).map(([name, type]) => (isNamed(type) ? componentsOf(s, name, ref[name]) : ref[name]));
}

/** A vector for the field, in one of the forms that it may be given in. */
function inAnyForm(s, name) {
  const value = s.valueFor(name);
  const numbers = Object.values(value);
  return s.pick([value, numbers, Float32Array.from(numbers), Object.create(value), { ...value, label: "ignored" }]);
}

/** A ref and one of its vectors, which may have been kept through many calls, and may be dead. */
function kept(s) {
  s.kept ??= [];
  if (s.kept.length < 6 || s.oneIn(4)) {
    const ref = s.arena.ref(s.live());
    const name = s.field(isNamed);
    s.kept[s.kept.length < 6 ? s.kept.length : s.below(6)] = { ref, name, view: ref[name] };
  }
  return s.pick(s.kept);
}

export const NAMED_VECTORS = {
  "insert a vector in any form"(s) {
    const name = s.field(isNamed);
    return s.arena.get(s.arena.insert({ ...s.values(), [name]: inAnyForm(s, name) }));
  },
  "set a vector in any form"(s) {
    const name = s.field(isNamed);
    return s.arena.set(s.handle(), { [name]: inAnyForm(s, name) });
  },
  "insertMany with flat vectors": (s) => s.arena.insertMany(2, { pos: s.list(4, () => s.value("f32")) }),
  "a bad vector"(s) {
    const bad = s.pick([{ x: 1 }, { x: 1, y: "2" }, [1], [1, 2, 3], [1, null], 5, "ab", null]);
    return s.pick([
      () => s.arena.insert({ x: 7, pos: bad }),
      () => s.arena.set(s.live(), { x: 7, pos: bad }),
      () => Reflect.set(s.arena.ref(s.live()), "pos", bad),
    ])();
  },
  "a vector as a default"(s) {
    const arena = new s.api.Arena(s.schema, { id: 701, defaults: { pos: inAnyForm(s, "pos") } });
    return [arena.get(arena.insert()).pos, arena.insertMany(2), arena.column("pos")];
  },
  "built-in kernels on a vector"({ api, arena, ...s }) {
    api.addScaled(arena, "pos", "vel", s.below(60) / 60);
    api.clamp(arena, "pos", -90, 90);
    return arena.column("pos");
  },
  "restore a named vector as a plain one"({ api, arena, schema }) {
    const plain = api.restore({ ...schema, pos: api.vector("f32", 2) }, api.snapshot(arena));
    return [[...plain.entries()], api.restore(schema, api.snapshot(plain)).equals(arena)];
  },
  handleTo(s) {
    const arena = new s.api.Arena({ to: s.api.handleTo() }, { id: 702 });
    return [arena.get(arena.insert()), arena.get(arena.insert({ to: s.pick([s.live(), 0, 5, "a"]) }))];
  },
};

export const LIVE_REFS = {
  "read a kept ref"(s) {
    const { ref, name, view } = kept(s);
    const uses = [() => read(s, ref), () => componentsOf(s, name, view)];
    return [s.api.handleOf(ref), s.arena.has(ref), uses.map((use) => s.attempt(use))];
  },
  "write through a kept vector"(s) {
    const { ref, name, view } = kept(s);
    view[s.pick(AXES[s.fields[name]])] += s.value("f32");
    return componentsOf(s, name, ref[name]);
  },
  "assign a kept ref's vector"(s) {
    const { ref, name, view } = kept(s);
    ref[name] = inAnyForm(s, name);
    return componentsOf(s, name, view);
  },
  "a bad component": (s) => Reflect.set(s.arena.ref(s.live()).pos, "y", s.pick(["1", null, undefined, true, 1n])),
  "assigning a view copies it"(s) {
    const [a, b] = [s.arena.ref(s.live()), s.arena.ref(s.live())];
    a.pos = b.vel;
    b.vel.x = s.value("f32");
    return [read(s, a), read(s, b)];
  },
  "a view among the values": (s) => s.arena.set(s.live(), { vel: s.arena.ref(s.live()).pos }),
  "a ref as the values": (s) => s.arena.set(s.live(), s.copy.ref(s.live(s.copy))),
  "a ref and its vector as JSON"(s) {
    const ref = s.arena.ref(s.live());
    return [JSON.stringify(ref), JSON.stringify(ref.pos)];
  },
  "remove or take by a ref"(s) {
    const { ref } = kept(s);
    return [s.arena[s.pick(["remove", "take"])](ref, s.order()), s.arena.has(ref), s.api.handleOf(ref)];
  },
  "a ref of another arena"(s) {
    const ref = s.other.ref(s.live(s.other));
    return [s.arena.has(ref), s.arena.remove(ref), s.arena.take(ref), s.other.has(ref)];
  },
  "revive a kept ref"(s) {
    const { ref, name, view } = kept(s);
    s.arena.remove(ref);
    s.arena.insertAs(s.api.handleOf(ref), s.values());
    return [read(s, ref), componentsOf(s, name, view)];
  },
  "handleOf what is no ref": (s) => s.api.handleOf(s.pick([s.live(), {}, null, undefined, s.arena])),
  "a loop over refs"(s) {
    const odds = s.pick([3, 10, 1000]);
    for (const ref of s.arena.refs()) {
      ref.pos.x += ref.vel.y * 0.25;
      s.note(s.api.handleOf(ref), ref.pos.x, ref.x);
      if (s.oneIn(odds)) s.meddle();
      if (s.oneIn(200)) throw new Thrown("body");
      if (s.oneIn(40)) break;
    }
  },
  "refs outlast their loop"(s) {
    const refs = [...s.arena.refs()];
    s.meddle();
    return refs.map((ref) => [s.api.handleOf(ref), s.attempt(() => [ref.y, ref.pos.y])]);
  },
  "refs in a listener"(s) {
    const { ref, name, view } = kept(s);
    const look = () => s.note(s.attempt(() => [ref.x, componentsOf(s, name, view)]));
    const undo = [s.arena.onRemove(look), s.arena.onRemove(look, { after: true })];
    s.arena.removeMany([s.live(), s.api.handleOf(ref), s.live()]);
    for (const end of undo) end();
  },
};
