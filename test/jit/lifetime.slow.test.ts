// When generated code comes and goes, and what is around when it does.
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { freshPackage, readsFromGeneratedCode, watchFunction } from "../support/generated.js";
import { runModule, runProbed } from "../support/helpers.js";

let api;
beforeEach(async () => {
  api = await freshPackage();
});
afterEach(() => vi.unstubAllGlobals());

function scene(Class = api.Arena) {
  const arena = new Class({ x: "f32", pos: "vec2" });
  return { arena, a: arena.insert({ x: 1 }), b: arena.insert({ x: 2 }) };
}

function heat(arena) {
  for (let i = 0; i < api.HOT; i++) arena.get(arena.handleAt(0));
}

const isGenerated = (arena) => readsFromGeneratedCode("x", 1, (values) => arena.set(arena.handleAt(0), values));

test("refs, vectors and loops from before the import go on working, and stay the same objects", () => {
  const { arena, a, b } = scene();
  const [ref, refs, entries] = [arena.ref(a), arena.refs(), arena.entries()];
  const { pos } = refs.next().value;
  api.startJit();
  expect(isGenerated(arena)).toBe(false);
  heat(arena);
  expect(isGenerated(arena)).toBe(true);
  arena.swap(a, b);
  arena.reserve(10_000);
  ref.x += 2;
  pos.y = 4;
  expect([arena.ref(a) === ref, ref.pos === pos]).toEqual([true, true]);
  expect([...refs].map((each) => each === arena.ref(b))).toEqual([true]);
  expect(entries.next().value).toEqual([a, { x: 3, pos: { x: 0, y: 4 } }]);
});

test.each(["values", "entries"])("a loop over %s() may be all that an arena does across the import", (name) => {
  const arena = new api.Arena({ x: "f32" });
  arena.insertMany(api.HOT * 2, { x: 7 });
  const expected = [...arena[name]()];
  const loop = arena[name]();
  api.startJit();
  expect([...loop]).toEqual(expected);
});

test("older arenas, clones and restored arenas run their schema's code on their own values", () => {
  const { arena, a } = scene();
  const older = arena.clone();
  api.startJit();
  heat(arena);
  const copies = [older, arena.clone(), api.restore(arena.schema, api.snapshot(arena))];
  for (const copy of copies.slice(2)) heat(copy);
  expect(copies.map(isGenerated)).toEqual([true, true, true]);
  for (const [i, copy] of copies.entries()) copy.ref(a).x = 10 + i;
  expect([arena, ...copies].map((each) => each.get(a).x)).toEqual([1, 10, 11, 12]);
  arena.copyFrom(older);
  expect([arena.ref(a).x, Object.keys(arena)]).toEqual([10, ["contents"]]);
});

describe.each(["before", "after"])("with the import %s the set-up", (when) => {
  const setUp = (make) => {
    if (when === "before") api.startJit(1);
    const made = make();
    if (when === "after") api.startJit(1);
    return made;
  };
  const useAll = (arena) => {
    const handle = arena.insert({ x: 1 }, "more");
    arena.set(handle, { x: 2 });
    arena.ref(handle).x++;
    expect(arena.get(handle).x).toBe(3);
    return [[[{ x: 1 }, "more"]], [[handle, { x: 2 }]], [[handle]], [[handle]]];
  };
  const METHODS = ["insert", "set", "ref", "get"];

  test("a subclass's methods and fields override, and super reaches generated code", () => {
    class Doubling extends api.Arena {
      ref = (handle) => [super.ref(handle).x];
      get(handle) {
        return super.get(handle).x * 2;
      }
    }
    const { arena, b } = setUp(() => scene(Doubling));
    expect([arena.get(b), arena.get(b), arena.ref(b), isGenerated(arena)]).toEqual([4, 4, [2], true]);
  });

  test("a subclass's accessor is not hidden by a method of that name", () => {
    class Referenced extends api.Arena {
      get ref() {
        return `#${this.size}`;
      }
    }
    const { arena } = setUp(() => scene(Referenced));
    expect([isGenerated(arena), arena.ref]).toEqual([true, "#2"]);
  });

  test.each(["the arena", "the prototype", "the prototype, first"])("spies on %s see each call once", (where) => {
    const spyOn = (owner) => METHODS.map((name) => vi.spyOn(owner, name));
    const [arena, spies] = setUp(() => {
      const first = where.endsWith("first") && spyOn(api.Arena.prototype);
      const arena = new api.Arena({ x: "f32" });
      return [arena, first || spyOn(where === "the arena" ? arena : api.Arena.prototype)];
    });
    const expected = useAll(arena);
    expect(spies.map((spy) => spy.mock.calls)).toEqual(expected);
    for (const spy of spies) spy.mockRestore();
    useAll(arena);
    expect([spies.flatMap((spy) => spy.mock.calls), isGenerated(arena)]).toEqual([[], true]);
  });

  test("a spy that comes after the first call is heard", () => {
    const { arena, a } = setUp(scene);
    arena.get(a);
    vi.spyOn(api.Arena.prototype, "get").mockReturnValue("mine");
    expect(arena.get(a)).toBe("mine");
  });

  test("a frozen arena runs generated code", () => {
    const arena = setUp(() => Object.freeze(scene().arena));
    useAll(arena);
    expect(isGenerated(arena)).toBe(true);
  });

  test("a borrowed method works on the arena that it is called on, and on nothing else", () => {
    const [{ arena, a }, other] = setUp(() => [scene(), new api.Arena({ name: "string" })]);
    arena.get(a);
    const handle = arena.insert.call(other, { name: "a" });
    arena.set.call(other, handle, { name: "b" });
    arena.ref.call(other, handle).name += "c";
    expect([arena.get.call(other, handle), arena.size]).toEqual([{ name: "bc" }, 2]);
    for (const name of METHODS) expect(() => arena[name].call(undefined, a, {})).toThrow(TypeError);
  });
});

test("schemas that are hardly used get no code, and a hot one gets it once for all its arenas", () => {
  api.startJit();
  const host = watchFunction();
  for (let i = 0; i < 200; i++) {
    const { arena, a } = scene();
    for (let use = 0; use < 50; use++) arena.ref(a).x += arena.get(a).x;
  }
  expect(host.calls).toBe(0);
  const { arena } = scene();
  for (const each of [arena, arena, arena.clone()]) heat(each);
  expect(host.calls).toBe(1);
});

test("once a host refuses it is not asked again, and the schemas that are left take the plain path", () => {
  const host = watchFunction();
  api.startJit();
  const arenas = [scene().arena, scene().arena, scene().arena];
  heat(arenas[0]);
  expect(api.isJitActive()).toBe(true);
  Object.assign(host, { calls: 0, refuses: true });
  arenas.forEach(heat);
  expect([api.isJitActive(), host.calls, arenas.map(isGenerated)]).toEqual([false, 1, [true, false, false]]);
  expect(arenas.map((arena) => [...arena.refs()].map(({ x }) => x))).toEqual(Array(3).fill([1, 2]));
});

test("with the built-in prototypes frozen, generated code serves fields with inherited names", () => {
  const printed = runModule(`
    for (const type of [Object, Function, Array, Map, Error, TypeError]) Object.freeze(type.prototype);
    const { Arena } = await import("slot-arena");
    await import("slot-arena/jit");
    const arena = new Arena({ valueOf: "f32", constructor: "u8", toString: "vec2" });
    const handle = arena.insert({ constructor: 1 });
    for (let i = 0; i < 5000; i++) for (const ref of arena.refs()) ref.valueOf = arena.get(ref).valueOf + (++ref.toString.x > 0);
    let stack;
    arena.set(handle, { get constructor() { stack = new Error().stack; return 2; } });
    console.log(JSON.stringify([arena.get(handle), stack.includes("eval at ")]));
  `);
  expect(JSON.parse(printed)).toEqual([{ valueOf: 5000, constructor: 2, toString: { x: 5000, y: 0 } }, true]);
});

test("generated code goes when its schema does", () => {
  const [made, kept] = runProbed(`
    import { Arena } from "slot-arena";
    import "slot-arena/jit";
    const made = [];
    globalThis.Function = new Proxy(Function, {
      construct: (target, args) => (...imports) => {
        const code = new target(...args)(...imports);
        made.push(new WeakRef(code.get));
        return code;
      },
    });
    function use(i) {
      const arena = new Arena({ ["x" + i]: "f32", pos: "vec2" });
      const handle = arena.insert();
      for (let use = 0; made.length === i && use < 100_000; use++) arena.get(handle);
      for (const ref of arena.refs()) ref.pos.x = ref["x" + i];
    }
    for (let i = 0; i < 50; i++) use(i);
    await collect();
    console.log(JSON.stringify([made.length, made.filter((code) => code.deref()).length]));`);
  expect(made).toBe(50);
  // The engine's inline caches hold on to the last few.
  expect(kept).toBeLessThan(20);
});
