// Plays the same calls on two copies of the package, one with generated code, and compares all that a user can see.
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { random } from "../../bench/data.js";
import fc from "../support/fast-check.js";
import { freshPackage, readsFromGeneratedCode } from "../support/generated.js";
import { runs } from "../support/runs.js";

const [plain, hot, warming] = [await freshPackage(), await freshPackage(), await freshPackage()];
hot.startJit(1);
warming.startJit(25);

const NAMES = [
  ...['"', "'", "`", "\\", '\\"', "$", "{", "}", "$".concat("{x}"), "$&", "//", "/*", "*/", "<!--", "-->", "</script>"],
  ...["\n", "\r", "\u2028", "\u2029", "\0", "\ud800", "\udc00x", "😀", "\\u0061", '"]; throw 1; //', "", " ", "a b"],
  ...["0", "1", "01", "-1", "1e3", "4294967295", "x", "y", "length", "then", "_gsap", "prototype", "get", "set"],
  ...["constructor", "toJSON", "toString", "valueOf", "hasOwnProperty", "default", "this", "undefined", "arguments"],
  ...["value", "value0", "values", "store", "arrays", "row", "target", "TARGET", "Ref", "name", "count", "draft"],
];
const INTEGERS = ["i8", "u8", "i16", "u16", "i32", "u32"];
const VECTORS = [
  ["f32", 1],
  ["i8", 2],
  ["f64", 4],
  ["u16", 5],
];
const TYPES = [...INTEGERS, "f32", "f64", "bool", "handle", "string", "object", "vec2", "vec3", "vec4", ...VECTORS];
/** Each stands for an optional field of these members. */
const OPTIONALS = [
  { members: [] },
  {
    members: [
      ["seconds", "f32"],
      ["0", "u8"],
      ['"]; throw 1; //', "bool"],
      ["constructor", "string"],
    ],
  },
  {
    members: [
      ["toJSON", "handle"],
      ["row", "vec2"],
      ["a.b", "object"],
      ["", VECTORS[1]],
      ["\n", VECTORS[3]],
    ],
  },
];
const EDGES = [7, 8, 15, 16, 31, 32, 43, 53].flatMap((bits) => [
  2 ** bits,
  2 ** bits - 1,
  -(2 ** bits),
  -(2 ** bits) - 1,
]);
const ODD = [
  ...EDGES,
  -0,
  -1,
  0.1,
  NaN,
  Infinity,
  undefined,
  null,
  true,
  "1",
  1n,
  Symbol.iterator,
  [],
  [1, "2"],
  { x: 1 },
];

/** Returns a line for each result, error, read of a getter and Proxy trap. */
function play({ Arena, object, optional, vector, handleOf }, fields, seed) {
  const next = random(seed);
  const int = (n) => Math.floor(next() * n);
  const pick = (list) => list[int(list.length)];
  const log = [];
  const note = (what, call) => {
    try {
      log.push(`${what}: ${inspect(call(), { depth: 4, breakLength: Infinity })}`);
    } catch (error) {
      log.push(`${what} throws ${error.constructor.name} ${error.code} ${error.message}`);
    }
  };
  // The handler is a proxy too, so that it hears of every kind of trap.
  const trap =
    (_, kind) =>
    (target, key, ...rest) => {
      log.push(`${kind} ${String(key)}`);
      return Reflect[kind](target, key, ...rest);
    };
  const traced = (target) => new Proxy(target, new Proxy({}, { get: trap }));

  const handles = [0];
  const membersOf = ({ members }, value) =>
    int(4) ? Object.fromEntries(members.filter(() => int(4)).map(([name, type]) => [name, value(type)])) : null;
  const good = (type) => {
    if (type.members) return membersOf(type, good);
    if (type === "string" || type === "object") return pick(NAMES);
    if (type === "bool") return int(2) === 0;
    if (type === "handle") return pick(handles);
    if (Array.isArray(type)) return Array.from({ length: type[1] }, () => int(100));
    if (!type.startsWith("vec")) return int(30);
    return int(2) ? { x: int(9), y: 0.1, z: -0, w: NaN } : [int(9), 2, 3, 4].slice(0, Number(type[3]));
  };
  const any = (type) => {
    const value = int(6) === 0 ? pick(ODD) : type.members ? membersOf(type, any) : good(type);
    return type !== "object" && typeof value === "object" && value && int(3) === 0 ? traced(value) : value;
  };
  const some = (value, share) =>
    Object.fromEntries(fields.filter(() => next() < share).map(([name, type]) => [name, value(type)]));

  const declare = (type) => {
    if (type.members) return optional(schemaOf(type.members));
    return type === "object" ? object() : Array.isArray(type) ? vector(...type) : type;
  };
  const schemaOf = (list) => Object.fromEntries(list.map(([name, type]) => [name, declare(type)]));
  const schema = schemaOf(fields);
  const keys = fields.filter(([, type]) => type === "string" || INTEGERS.includes(type));
  const defaultOf = (type) => {
    if (type.members) return membersOf(type, defaultOf);
    return type === "object" ? () => pick([log.push("default"), undefined]) : good(type);
  };
  // Two arenas of one schema share their code, but not their keys or defaults.
  const arenas = [1, 2].map((id) => {
    const [key, defaults] = [int(2) ? pick(keys)?.[0] : undefined, int(2) ? some(defaultOf, 0.5) : undefined];
    return new Arena(schema, { id, key, defaults, capacity: 1, maxSize: 8 });
  });
  const refs = [];
  const handleIn = (arena) => (int(5) ? arena.handleAt(int(arena.size)) : pick(int(2) ? handles : ODD));

  const valuesFor = (arena, handle) => {
    const values = some(int(3) ? good : any, pick([0, 2 / fields.length, 0.5, 1]));
    if (int(12) === 0) values[pick(NAMES)] = pick([1, undefined]);
    const intrusions = [
      () => {},
      () => arena.remove(handle),
      () => arena.reserve(8),
      () => arena.shrinkToFit(),
      () => arena.insert(some(good, 0.5)),
      () => arena.set(handle, some(good, 1)),
    ];
    const withGetters = () => {
      for (const [name, value] of Object.entries(values).slice(int(2), 3)) {
        const get = () => {
          log.push(`getter ${name}`);
          pick(intrusions)();
          return value;
        };
        Object.defineProperty(values, name, { get });
      }
      return values;
    };
    return pick([
      () => values,
      () => traced(values),
      () => traced(Object.fromEntries(Object.entries(values).reverse())),
      withGetters,
      () => traced(Object.create(values)),
      () => Object.assign(Object.create(null), values),
      () => pick(refs),
      () => pick([null, 1, "a", [], new Map([["x", 1]]), values, values, values]),
    ])();
  };

  const calls = {
    insert: (arena, handle) => handles.push(arena.insert(valuesFor(arena, handle))) && handles.at(-1),
    insertGood: (arena) => handles.push(arena.insert(some(good, 0.9))) && handles.at(-1),
    set: (arena, handle) => arena.set(handle, valuesFor(arena, handle)),
    setOne: (arena, handle, [name]) => arena.set(handle, { [name]: pick(ODD) }),
    insertBorrowed: (arena, handle) => arena.withColumns(() => calls.insert(arena, handle)),
    get: (arena, handle) => arena.get(handle),
    take: (arena, handle) => arena.take(int(2) ? handle : pick(refs)),
    ref: (arena, handle) => refs.push(arena.ref(handle)) && [handleOf(refs.at(-1)), JSON.stringify(refs.at(-1))],
    refs: (arena) => refs.push(...arena.refs()) && refs.slice(-2).map((ref) => [ref, Object.keys(ref)]),
    read: (_, __, [name]) => refs.slice(-3).map((ref) => [ref[name], Object.isFrozen(ref[name])]),
    write: (_, __, [name, type]) => refs.length > 0 && Reflect.set(pick(refs.slice(-4)), name, any(type)),
    writeOdd: (_, __, [name]) => refs.length > 0 && Reflect.set(refs.at(-1), int(8) ? name : pick(NAMES), pick(ODD)),
    loops: (arena) => [[...arena], [...arena.values()].at(-1), [...arena.entries()][0]],
    byKey: (arena) => keys.map(([name]) => arena.toJSON().map((values) => arena.byKey(values[name]))),
  };
  for (let step = 0; step < 80; step++) {
    const [name, arena] = [pick(Object.keys(calls)), pick(arenas)];
    note(name, () => calls[name](arena, handleIn(arena), pick(fields) ?? ["x", "f32"]));
  }
  note("the end", () => arenas.map((arena) => arena.toJSON()));
  return log;
}

const fieldsOf = (name, lengths, types = TYPES) =>
  fc.uniqueArray(fc.tuple(name, fc.constantFrom(...types)), { ...lengths, selector: ([name]) => name });
const hostile = fc.constantFrom(...NAMES);
const joined = fc.tuple(hostile, hostile).map((parts) => parts.join(""));

test.each([
  ["hostile names", fieldsOf(hostile, { maxLength: 8 }), runs(30, 200)],
  [
    "optional fields",
    fieldsOf(hostile, { minLength: 2, maxLength: 5 }, [...OPTIONALS, "u8", "string", "vec2"]),
    runs(10, 100),
  ],
  ["about 64 fields", fieldsOf(joined, { minLength: 63, maxLength: 66 }), runs(2, 8)],
  ["256 fields", fieldsOf(joined, { minLength: 256, maxLength: 256 }), 1],
])("with %s, generated code gives the same results, errors and reads as plain code", (_, schemas, numRuns) => {
  const agree = fc.property(schemas, fc.noShrink(fc.integer({ min: 1 })), (fields, seed) => {
    const expected = play(plain, fields, seed);
    expect(play(hot, fields, seed)).toEqual(expected);
    expect(play(warming, fields, seed)).toEqual(expected);
  });
  fc.assert(agree, { numRuns, endOnFailure: true });
  expect([hot.isJitActive(), warming.isJitActive()]).toEqual([true, true]);
});

test("each hostile name gets generated code, in the one copy and not in the other", () => {
  for (const name of NAMES) {
    const isGenerated = ({ Arena }) =>
      readsFromGeneratedCode(name, 1, (values) => new Arena({ [name]: "u8" }).insert(values));
    expect([name, isGenerated(plain), isGenerated(hot)]).toEqual([name, false, true]);
  }
});
