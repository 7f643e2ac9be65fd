import { Arena, optional, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test, vi } from "vitest";
import { failure, thrown } from "../support/helpers.js";

const SCHEMA = { out: "f64", kind: "i32", on: "bool", to: "handle", pos: "vec2" };

/** An arena with an entity of each kind from -1 to 2. `run` gives their `out`. */
function over(parameters, source) {
  const arena = new Arena(SCHEMA);
  arena.insertMany(4, { kind: [-1, 0, 1, 2] });
  const kernel = compile(arena, parameters, source);
  const run = (values) => {
    kernel(values);
    return [...arena.column("out")];
  };
  return { arena, run };
}

const outOf = (parameters, source) => over(parameters, source).run()[0];

function playerWith(values) {
  const players = new Arena({
    hp: "u16",
    type: "string",
    rowOf: "f32",
    pos: "vec2",
    foe: "handle",
    pets: vector("handle", 2),
    fire: optional({ level: "u8", by: "handle" }),
  });
  return { players, player: players.ref(players.insert(values)) };
}

describe("a constant", () => {
  test("is seen by the body and by functions, and may be an index or a step", () => {
    const source = `
      function scaled(x) { return HARD ? x * G : x; }
      for (let i = 0; i < 5; i += N) out += scaled(vec(1, 2, 3)[N]);
      kind = N;`;
    expect(outOf({ G: 0.5, HARD: true, N: 2 }, source)).toBe(4.5);
  });

  test("keeps its own value in kernels that share a source", () => {
    const values = [0, -0, 1, 0.1, Number.NaN, Infinity, -Infinity, 2 ** 40];
    expect(values.map((C) => outOf({ C }, "out = C"))).toEqual(values);
    expect(() => outOf({ C: true }, "out = C")).toThrow(SyntaxError);
  });
});

describe("a record", () => {
  test("is read afresh at each run, in f64, also where a part has been replaced", () => {
    const config = { wind: { speed: 0.1 }, calm: false };
    const { run } = over({ config, k: "f64" }, "out = config.calm ? -1 : config.wind.speed * k");
    expect(run({ k: 3 })[0]).toBe(0.1 * 3);
    config.wind = { speed: 7 };
    expect(run({ k: 2 })[0]).toBe(14);
    config.calm = true;
    expect(run({ k: 2 })[0]).toBe(-1);
  });

  test("has only the getters called that the source names, once in each run", () => {
    const calls = [];
    class Point {
      get x() {
        return calls.push("x");
      }
      get y() {
        return calls.push("y");
      }
    }
    const point = new Point();
    const { run } = over({ point, again: point }, 'out = point.x + again["x"]');
    run();
    expect(run()[0]).toBe(6);
    expect(calls).toEqual(["x", "x", "x"]);
  });

  test("with x and y is a vector, and can be held by a local or passed to a function", () => {
    const { player } = playerWith({ pos: [3, 4], hp: 2 });
    const source = `
      function health(who) { return who.hp; }
      const at = player.pos;
      let moved = box.corner;
      moved.z += 1;
      pos = at;
      out = length(player.pos) + at.y * 10 + health(player) * 100 + moved.z * 1000;`;
    const box = { corner: { x: 0, y: 0, z: 6 } };
    const { arena, run } = over({ player, box }, source);
    expect(run()[0]).toBe(7245);
    expect([...arena.column("pos").subarray(0, 2), box.corner.z]).toEqual([3, 4, 6]);
    expect(outOf({ live: player.pos }, "out = live[1] + dot(live, live)")).toBe(29);
  });

  test("that is a ref stands for its handle, and has handles and whole numbers where its schema does", () => {
    const { players, player } = playerWith({ hp: 1, type: "vector", rowOf: 0.5 });
    const foe = players.insert({ hp: 30 });
    Object.assign(player, { foe, pets: [0, foe], fire: { level: 2, by: foe } });
    const source = `
      to = player;
      kind = player.hp + player.fire.level;
      on = player.pets[1] === player.foe && player.fire.by === player.foe;
      out = (players.get(player.foe)?.hp ?? 0) + player.rowOf;`;
    const { arena, run } = over({ players, player }, source);
    run();
    expect(arena.get(arena.handleAt(0))).toMatchObject({ to: players.handleAt(0), kind: 3, on: true, out: 30.5 });
    players.remove(player);
    expect(failure(run)).toBe("STALE_HANDLE");
  });

  test("may hold a ref or null, and arrays", () => {
    const { players, player } = playerWith({ hp: 9 });
    const game = { target: null, weights: [0.5, 2], counts: Uint8Array.of(1, 0) };
    const { run } = over(
      { players, game },
      "out = (players.get(game.target)?.hp ?? 0) + game.weights[game.counts[kind]]",
    );
    expect(run()).toEqual([0.5, 2, 0.5, 0.5]);
    game.target = player;
    expect(run()).toEqual([9.5, 11, 9.5, 9.5]);
  });

  test("is not taken for a type because it has a property called type", () => {
    for (const type of ["vector", "object", "optional"]) expect(outOf({ r: { type, x: 2 } }, "out = r.x")).toBe(2);
    expect(over({ v: { ...vector("f32", 2) } }, "out = v.y").run({ v: [1, 2] })[0]).toBe(2);
  });

  test.each([
    [{ a: { b: "1" } }, 'r.a.b must be a number, not "1"'],
    [{ a: {} }, "r.a.b must be a number, not undefined"],
    [{ a: null }, "r.a must be an object, not null"],
    [{ "is on": 1 }, 'r["is on"] must be a boolean, not 1'],
    [{ ref: 5 }, "r.ref must be a handle, a ref or null, not 5"],
    [{ ref: undefined }, "r.ref must be a handle, a ref or null, not undefined"],
    [{ list: {} }, "r.list must be an array, not an object"],
  ])("that has come to hold %o is a TypeError with the path, and nothing changes", (change, message) => {
    const r = { a: { b: 1 }, "is on": true, ref: null, list: [1] };
    const { arena, run } = over({ r }, 'out = r.a.b + r.list[0]; on = r["is on"]; to = r.ref');
    Object.assign(r, change);
    expect(thrown(run)).toEqual(new TypeError(`The value of ${message}`));
    expect([...arena.column("out")]).toEqual([0, 0, 0, 0]);
  });

  test("may have a getter that runs the kernel again, and relocates the arena", () => {
    const list = [1];
    let intrude;
    const r = {
      a: 1,
      get b() {
        const call = intrude;
        intrude = undefined;
        call?.();
        return 0;
      },
    };
    const { arena, run } = over({ r, list, k: "f64" }, "out += r.a + r.b + k + list[0]");
    run({ k: -2 });
    intrude = () => {
      r.a = 100;
      run({ k: 1000 });
      arena.insertMany(5000);
    };
    const outs = run({ k: 10 });
    expect([outs[0], outs[5003]]).toEqual([1101 + 12, 12]);
  });

  test("shares its module with records of the same types, and with no others", () => {
    const source = "out = shared.a ? shared.b + 1 : -1";
    const results = () =>
      [
        { a: 1, b: 1 },
        { a: true, b: 2 },
        { a: 5, b: 3, c: "" },
      ].map((shared) => outOf({ shared }, source));
    const compiling = vi.spyOn(WebAssembly, "Module");
    over({}, "");
    compiling.mockClear();
    expect([results(), results()]).toEqual([
      [2, 3, 4],
      [2, 3, 4],
    ]);
    expect(compiling).toHaveBeenCalledTimes(2);
    compiling.mockRestore();
    expect(() => outOf({ shared: { a: 1, b: true } }, source)).toThrow(SyntaxError);
  });
});

describe("a plain array", () => {
  test("of numbers is a table of f64, whose length may change", () => {
    const SPEED = [0.1, 20];
    const { run } = over({ SPEED }, "out = SPEED[kind] + SPEED.length * 100");
    expect(run()).toEqual([200, 200.1, 220, 200]);
    SPEED.push(3);
    expect(run()).toEqual([300, 300.1, 320, 303]);
    SPEED.length = 0;
    expect(run()).toEqual([0, 0, 0, 0]);
  });

  test("of records or booleans gives what the source names, and 0 or false outside", () => {
    const KINDS = [
      { name: "bat", flies: true, stats: { armour: 1 }, size: { x: 3, y: 4 }, drops: [5, 6] },
      { flies: false, stats: { armour: 2 }, size: { x: 0, y: 1 }, drops: [7] },
    ];
    const of = (source) => over({ KINDS, FLAGS: [false, true] }, source).run();
    expect(of("out = KINDS[kind].stats.armour")).toEqual([0, 1, 2, 0]);
    expect(of("const k = KINDS[kind]; kind = 9; out = k.flies ? k.drops[0] : length(k.size)")).toEqual([0, 5, 1, 0]);
    expect(of("out = FLAGS[kind] ? KINDS.length : KINDS[kind].drops.length")).toEqual([0, 2, 2, 0]);
    expect(of("for (let i = 0; i < KINDS.length; i++) out += KINDS[i].stats.armour")).toEqual([3, 3, 3, 3]);
  });

  test("that is empty at first takes numbers, or records of numbers, as the source uses it", () => {
    const [A, B] = [[], []];
    const { run } = over({ A, B }, "const b = B[kind]; out = A[kind] + b.at.x + B.length");
    expect(run()).toEqual([0, 0, 0, 0]);
    A.push(10);
    B.push({ at: { x: 100 } });
    expect(run()).toEqual([1, 111, 1, 1]);
    B[0].at.x = true;
    expect(run).toThrow(/B\[0\]\.at\.x must be a number, not true\. The array was empty/);
  });

  test.each([
    [({ A }) => delete A[1], "A[1] must be a number, not undefined"],
    [({ A }) => A.push("3"), 'A[2] must be a number, not "3"'],
    [({ B }) => delete B[0], "B[0] must be an object, not undefined"],
    [({ B }) => B.push({ at: 1 }), "B[1].at must be an object, not 1"],
    [({ B }) => B.push({ at: {} }), "B[1].at.x must be a number, not undefined"],
  ])("with a hole or a wrong element is a TypeError with the path (%#)", (spoil, message) => {
    const arrays = { A: [1, 2], B: [{ at: { x: 1 } }] };
    const { run } = over(arrays, "out = A[0] + B[0].at.x");
    spoil(arrays);
    expect(thrown(run)).toEqual(new TypeError(`The value of ${message}`));
  });
});

test.each([
  ["out = stats.damag", /stats\.damag is undefined\..*"damage"/],
  ["out = stats.name", /stats\.name is a string/],
  ["out = stats", /stats is a record\. Name one of its properties/],
  ["out = stats.damage.x", /stats\.damage is a number, which has no properties/],
  ["out = stats.none.x", /stats\.none is null/],
  ["out = stats?.damage ?? 0", /leave the \? out/],
  ["out = stats[kind]", /only an array takes an index/],
  ["out = stats.reset()", /stats\.reset is a function/],
  ["kind = stats.damage", /may have a fraction/],
  ["out = KINDS", /KINDS is an array\. Write KINDS\[i\]/],
  ["out = KINDS[kind].armor", /KINDS\[0\]\.armor is undefined\..*"armour"/],
  ["out = KINDS[kind].drops[kind]", /index must be a constant/],
  ["out = KINDS[out].armour", /An index is a whole number/],
  ["KINDS[kind].armour = 1", /Cannot assign/],
  ["G = 1", /Cannot assign: "G" is a parameter/],
  ["const stats = 1", /already a parameter/],
  ["out = stat.damage", /Unknown name "stat".*"stats"/],
])("%s is a SyntaxError that says why", (source, pattern) => {
  const stats = { damage: 0, name: "", none: null, reset() {} };
  const error = thrown(() => over({ stats, KINDS: [{ armour: 1, drops: [1] }], G: 1 }, source));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).toMatch(pattern);
});
