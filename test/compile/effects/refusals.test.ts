// A run that is refused changes nothing, in any arena, table or record.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { failure, runProbed, thrown } from "../../support/helpers.js";

const SOURCE = `
  n++;
  const other = others.atRow(row);
  if (other) other.n += 2;
  table[row & 1] += 3;
  list[0] += 4;
  stats.total += 5;
  if (row == 0) { own.remove(this); others.remove(other) }`;

function setUp(stats = { total: 0 }, list = [0]) {
  const [own, others] = [new Arena({ n: "i32" }), new Arena({ n: "i32" })];
  own.insertMany(3);
  others.insertMany(3);
  const table = new Int32Array(2);
  const kernel = compile(own, { own, others, table, list, stats }, SOURCE);
  const state = () => [own.column("n"), others.column("n"), table, list, [stats.total]].map((all) => [...all]);
  return { own, others, kernel, state, stats, list };
}
const BEFORE = [[0, 0, 0], [0, 0, 0], [0, 0], [0], [0]];
const AFTER = [[1, 1], [2, 2], [6, 3], [12], [15]];

test.each([
  ["withColumns", "own", (arena, call) => arena.withColumns(call)],
  ["withColumns", "others", (arena, call) => arena.withColumns(call)],
  ["a comparator", "own", (arena, call) => arena.sort(call)],
  ["a comparator", "others", (arena, call) => arena.sort(call)],
])("inside %s of %s, a kernel that removes is BORROWED, changes nothing, and works later", (_, name, inside) => {
  const { kernel, state, ...arenas } = setUp();
  expect(failure(() => inside(arenas[name], () => kernel()))).toBe("BORROWED");
  expect(state()).toEqual(BEFORE);
  kernel();
  expect(state()).toEqual(AFTER);
});

test("inside withColumns, a kernel may have any effect but a removal", () => {
  const { own, others } = setUp();
  const kernel = compile(own, { others }, "const other = others.atRow(0); if (other) other.n++");
  own.withColumns(() => others.withColumns(() => kernel()));
  expect([...others.column("n")]).toEqual([3, 0, 0]);
});

test.each([
  ["stats", /stats\.total/],
  ["list", /list/],
])("a frozen %s is a TypeError that names it, and nothing changes", (name, path) => {
  const { kernel, state, ...bound } = setUp();
  Object.freeze(bound[name]);
  expect(thrown(kernel)).toMatchObject({ name: "TypeError", message: expect.stringMatching(path) });
  expect(state()).toEqual(BEFORE);
});

test("a range that is refused leaves nothing for the next run", () => {
  const { kernel, state } = setUp();
  expect(failure(() => kernel({}, { from: "1" }))).toBe("TypeError");
  kernel();
  expect(state()).toEqual(AFTER);
});

// In a new process, which has no scratch memory yet. Each allocation of the run is refused in turn, until it makes no more.
test.each([
  ["", SOURCE],
  [" with a search", `for (const near of others.near("pos", pos, 1)) break; ${SOURCE}`],
])("whichever memory a run%s is refused, it is OUT_OF_MEMORY and changes nothing", (_, source) => {
  const outcomes = runProbed(`
    import { Arena } from "slot-arena";
    import { compile } from "slot-arena/compile";

    const ROWS = 1000000;
    const [own, others] = [0, 1].map(() => new Arena({ n: "i32", pos: "vec2" }));
    for (const arena of [own, others]) arena.insertMany(ROWS, { pos: { x: NaN, y: NaN } });
    const [table, list, stats] = [new Int32Array(ROWS), [0], { total: 0 }];
    const kernel = compile(own, { own, others, table, list, stats }, ${JSON.stringify(source)});
    const state = () => [own.size, others.size, own.columns.n[1], others.columns.n[1], table[0], list[0], stats.total];
    const { Memory } = WebAssembly;
    const outcomes = [];
    for (let allowed = 0; outcomes.at(-1)?.[0] !== "ran" && allowed < 9; allowed++) {
      let left = allowed;
      WebAssembly.Memory = function (options) {
        if (left-- <= 0) throw new RangeError("out of memory");
        return new Memory(options);
      };
      let code = "ran";
      try { kernel() } catch (error) { code = error.code }
      outcomes.push([code, ...state()]);
    }
    console.log(JSON.stringify(outcomes));`);
  expect(outcomes.pop()).toEqual(["ran", 999_999, 999_999, 1, 2, 1.5e6, 4e6, 5e6]);
  expect(new Set(outcomes.map(String))).toEqual(new Set([String(["OUT_OF_MEMORY", 1e6, 1e6, 0, 0, 0, 0, 0])]));
});
