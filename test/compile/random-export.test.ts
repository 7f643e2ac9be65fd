import { Arena, handleOf, NULL_HANDLE } from "slot-arena";
import { compile, random } from "slot-arena/compile";
import { expect, test } from "vitest";
import { MAX_ID } from "../../assembly/layout.js";
import { failure } from "../support/helpers.js";

const EDGES = [2 ** 24 + 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 5, 2 ** 53 - 1, 2 ** 53 + 2, 1e300];
const INTEGERS = [0, 1, 7, ...EDGES].flatMap((n) => [n, -n]);

/** Its handles differ in slot and in generation. */
function churned(id) {
  const arena = new Arena({ one: "f64", two: "f64" }, { id });
  arena.insertMany(5);
  for (let i = 0; i < 300; i++) {
    arena.remove(arena.handleAt(i % 3));
    arena.insert();
  }
  return arena;
}

test.each([1, 77, MAX_ID])("random gives the bits that text does, in an arena of id %i", (id) => {
  const arena = churned(id);
  const source = "one = random(floor(n)); two = random(floor(n), floor(stream))";
  const draw = compile(arena, { n: "f64", stream: "f64" }, source);
  for (const n of INTEGERS) {
    for (const stream of INTEGERS) {
      draw({ n, stream });
      const drawn = [...arena].map((handle) => ({ one: random(handle, n), two: random(handle, n, stream) }));
      expect(drawn, `n ${n}, stream ${stream}`).toEqual([...arena.values()]);
    }
  }
});

test("a ref stands for its handle, live or not", () => {
  const arena = new Arena({ x: "f32" });
  const ref = arena.ref(arena.insert());
  const drawn = random(handleOf(ref), 3, 4);
  expect(random(ref, 3, 4)).toBe(drawn);
  arena.clear();
  expect(random(ref, 3, 4)).toBe(drawn);
});

test("the null handle, which any handle field may hold, has numbers of its own", () => {
  expect(new Set([0, 1, 2].map((n) => random(NULL_HANDLE, n))).size).toBe(3);
});

test("what is no entity or no integer is refused", () => {
  const handle = new Arena({}).insert();
  for (const entity of [undefined, null, 5, handle + 0.5, `${handle}`, {}]) {
    expect(() => random(entity, 1)).toThrow(/^The entity must be a handle or a ref/);
  }
  for (const [errorType, values] of [
    ["TypeError", ["1", 1n, null, true]],
    ["RangeError", [0.5, Number.NaN, Infinity]],
  ]) {
    for (const value of values) {
      expect(failure(() => random(handle, value))).toBe(errorType);
      expect(failure(() => random(handle, 1, value))).toBe(errorType);
    }
  }
  expect(() => random(handle)).toThrow("n must be an integer, not undefined");
});
