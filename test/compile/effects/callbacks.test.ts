// The user's code that a run calls: listeners, getters and setters.
import { compile } from "slot-arena/compile";
import { describe, expect, test, vi } from "vitest";
import { numbered, thrown } from "../../support/helpers.js";

const ns = (arena) => [...arena.column("n")];
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

describe("a listener", () => {
  test("hears what it would from removeMany in row order, after all the effects", () => {
    const [ours, theirs] = [true, false].map((byKernel) => {
      const { arena, handles } = numbered(9, { id: 3 });
      const stats = { count: byKernel ? 0 : 9 };
      const heard = [];
      arena.onRemove((handle) => heard.push([handle, stats.count, ns(arena)]));
      const source = "stats.count++; arena.remove(arena.atRow(8 - (row & 6)))";
      if (byKernel) compile(arena, { arena, stats }, source)();
      else arena.removeMany([2, 4, 6, 8].map((row) => handles[row]));
      return heard;
    });
    expect(ours).toHaveLength(4);
    expect(ours).toEqual(theirs);
  });

  test("may run this kernel, and neither run loses a removal or an effect", () => {
    const { arena: own, handles } = numbered(12);
    const { arena: others } = numbered(12);
    const stats = { runs: 0 };
    const kernel = compile(
      own,
      { own, others, stats, rest: "i32" },
      "if (row == 0) stats.runs++; if (n % 4 == rest) { own.remove(this); for (const other of others) if (other.n == n) others.remove(other) }",
    );
    const heard = [];
    own.onRemove((handle) => {
      if (heard.push(handles.indexOf(handle)) === 1) kernel({ rest: 1 });
    });
    kernel({ rest: 0 });
    expect(sorted(heard)).toEqual([0, 1, 4, 5, 8, 9]);
    for (const arena of [own, others]) expect(sorted(ns(arena))).toEqual([2, 3, 6, 7, 10, 11]);
    expect(stats.runs).toBe(2);
  });

  test.each([
    ["sorts it", (others) => others.sort("n", { descending: true })],
    ["moves it to another memory", (others) => others.reserve(3_000_000)],
    [
      "runs a kernel that needs much memory",
      (others) => compile(others, { big: new Float64Array(1e6) }, "big[n] = 1")(),
    ],
  ])("that %s does not change who leaves the other arena", (_, disturb) => {
    const [a, b] = [numbered(6).arena, numbered(6).arena];
    a.onRemove(() => disturb(b));
    b.onRemove(() => disturb(a));
    compile(a, { a, b }, "if (n < 2) { a.remove(this); b.remove(b.atRow(n)) }")();
    for (const arena of [a, b]) expect(sorted(ns(arena))).toEqual([2, 3, 4, 5]);
  });

  test("that fills a doomed entity's slot does not lose the newcomer", () => {
    const { arena, handles } = numbered(4);
    const stop = arena.onRemove(() => {
      stop();
      arena.remove(handles[1]);
      arena.insertMany(2, { n: 9 });
    });
    compile(arena, { arena }, "if (n < 2) arena.remove(this)")();
    expect(sorted(ns(arena))).toEqual([2, 3, 9, 9]);
  });

  test("that throws stops no removal in any arena, and leaves none for the next run", () => {
    const [a, b] = [numbered(4).arena, numbered(4).arena];
    const error = new Error("from a listener");
    const stop = a.onRemove(() => {
      throw error;
    });
    const kernel = compile(a, { a, b }, "if (n < 2) { a.remove(this); b.remove(b.atRow(n)) }");
    const caught = thrown(kernel);
    expect(caught.errors?.[0] ?? caught).toBe(error);
    stop();
    for (let run = 0; run < 2; run++, kernel()) for (const arena of [a, b]) expect(sorted(ns(arena))).toEqual([2, 3]);
  });
});

describe("a record's getter", () => {
  const withGetter = (get) => Object.defineProperty({}, "step", { get, enumerable: true });

  test("is called once, before any row changes, and not at all if the source does not name it", () => {
    const { arena } = numbered(9);
    const [step, unnamed] = [vi.fn(() => 10 + ns(arena)[0]), vi.fn()];
    const record = Object.defineProperty(withGetter(step), "unnamed", { get: unnamed, enumerable: true });
    const kernel = compile(arena, { record }, "n = round(record.step + record.step)");
    step.mockClear();
    kernel();
    expect([new Set(ns(arena)), step.mock.calls.length, unnamed.mock.calls.length]).toEqual([new Set([20]), 1, 0]);
  });

  test.each([
    ["grows", (arena) => arena.insertMany(50_000)],
    ["shrinks", (arena) => [arena.removeMany([...arena].slice(2)), arena.shrinkToFit()]],
  ])("that %s the arena has the run see the arena as it left it", (_, change) => {
    const { arena } = numbered(9);
    let isArmed = false;
    const record = withGetter(() => {
      if (isArmed) change(arena);
      return 1;
    });
    const stats = { count: 0 };
    const kernel = compile(arena, { record, stats }, "n = -1; stats.count += record.step");
    isArmed = true;
    kernel();
    expect(arena.size).not.toBe(9);
    expect([stats.count, new Set(ns(arena))]).toEqual([arena.size, new Set([-1])]);
  });

  test("may run this kernel, and each run keeps the numbers that it read", () => {
    const { arena } = numbered(1);
    const table = new Float64Array(1);
    const list = [1];
    let inner;
    const record = {
      first: 10,
      get second() {
        const run = inner;
        inner = undefined;
        run?.();
        return 0;
      },
    };
    const kernel = compile(
      arena,
      { record, list, table, x: "f64" },
      "table[0] += x + record.first + record.second + list[0]",
    );
    inner = () => {
      [record.first, list[0]] = [1000, 2000];
      kernel({ x: 4000 });
      [record.first, list[0]] = [10, 1];
    };
    kernel({ x: 100 });
    expect(table[0]).toBe(7111);
  });

  test("that throws changes nothing", () => {
    const { arena } = numbered(2);
    const step = vi.fn(() => 1);
    const kernel = compile(arena, { arena, record: withGetter(step) }, "n += round(record.step); arena.remove(this)");
    step.mockImplementation(() => {
      throw new Error("from a getter");
    });
    expect(kernel).toThrow("from a getter");
    expect(ns(arena)).toEqual([0, 1]);
  });
});

test("a setter that runs this kernel and sorts the arena loses no effect and no removal", () => {
  const { arena } = numbered(6);
  const table = new Int32Array(1);
  let [held, inner] = [0, undefined];
  const stats = {
    get a() {
      return held;
    },
    set a(value) {
      held = value;
      const run = inner;
      inner = undefined;
      run?.();
    },
    b: 0,
  };
  const source = "if (n == doomed) { stats.a += n; stats.b += n; table[0] += n; arena.remove(this) }";
  const kernel = compile(arena, { arena, stats, table, doomed: "i32" }, source);
  inner = () => {
    arena.sort("n", { descending: true });
    kernel({ doomed: 4 });
  };
  kernel({ doomed: 1 });
  expect([stats.a, stats.b, table[0], sorted(ns(arena))]).toEqual([5, 5, 5, [0, 2, 3, 5]]);
});

describe("the values of records and plain arrays", () => {
  const SOURCE = "n = round(player.pos.x + SPEED[row] + KINDS[row].armour)";
  const boundTo = (x) => ({ player: { pos: { x } }, SPEED: [x, x], KINDS: [{ armour: x }, { armour: x }] });

  test.each([
    ["player.pos.x", ({ player }) => Object.assign(player.pos, { x: "1" })],
    ["player.pos", ({ player }) => Object.assign(player, { pos: null })],
    ["SPEED[1]", ({ SPEED }) => SPEED.fill(1n, 1)],
    ["SPEED[2]", ({ SPEED }) => Object.assign(SPEED, { length: 3 })],
    ["KINDS[1].armour", ({ KINDS }) => KINDS.fill({}, 1)],
    ["KINDS[1]", ({ KINDS }) => KINDS.fill(null, 1)],
  ])("are checked before the run, and a wrong %s is named", (path, spoil) => {
    const { arena } = numbered(2);
    const bound = boundTo(5);
    const kernel = compile(arena, bound, SOURCE);
    spoil(bound);
    expect(thrown(kernel)).toMatchObject({ name: "TypeError", message: expect.stringContaining(path) });
    expect(ns(arena)).toEqual([0, 1]);
  });

  test("are no part of the code: other values make no new module, and give their own results", () => {
    const { arena } = numbered(2);
    const source = `${SOURCE} + 1`;
    const spy = vi.spyOn(WebAssembly, "Module");
    const outcomes = [5, 700].map((x) => {
      spy.mockClear();
      compile(arena, boundTo(x), source)();
      return [ns(arena)[0], spy.mock.calls.length > 0];
    });
    spy.mockRestore();
    expect(outcomes).toEqual([
      [16, true],
      [2101, false],
    ]);
  });
});
