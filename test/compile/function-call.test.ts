// What `compile` does with the functions that it is given. test/compile/functions has what they mean.
import { Arena, handleOf } from "slot-arena";
import { compile, random } from "slot-arena/compile";
import { expect, test, vi } from "vitest";
import { thrown } from "../support/helpers.js";

function one(values = {}) {
  const arena = new Arena({ x: "f64", self: "handle" });
  return { arena, ref: arena.ref(arena.insert(values)) };
}

test("a parameter may have a field's name", () => {
  const { arena, ref } = one({ x: 1 });
  compile(arena, { x: "f64", self: 10 }, (entity, { x, self }) => {
    entity.x += x * self;
  })({ x: 2 });
  expect(ref.x).toBe(21);
});

test("kernels with one source differ as the texts of their function parameters do", () => {
  const { arena, ref } = one({ x: 3 });
  const source = (entity, { change }) => {
    entity.x = change(entity.x);
  };
  const kernels = [(x) => x + 1, (x) => x * 2].map((change) => compile(arena, { change }, source));
  for (const kernel of kernels) kernel();
  expect(ref.x).toBe(8);
});

test("a function's text as a string is not taken for the function", () => {
  const { arena } = one();
  const source = (entity) => entity.x++;
  compile(arena, {}, source);
  expect(() => compile(arena, {}, `${source}`)).toThrow(SyntaxError);
});

test("no function is called, nor asked for its text", () => {
  const { arena, ref } = one();
  const source = (entity, { spy }) => spy(entity);
  const spy = (entity) => entity.x++;
  const asked = vi.fn(() => "() => {}");
  for (const each of [source, spy]) Object.defineProperty(each, "toString", { value: asked });
  const kernel = compile(arena, { spy }, source);
  expect(ref.x).toBe(0);
  kernel();
  expect(ref.x).toBe(1);
  expect(asked).not.toHaveBeenCalled();
});

test("handleOf and random are known under any name, and from another copy of the package", async () => {
  vi.resetModules();
  const [{ handleOf: otherHandleOf }, { random: otherRandom }] = await Promise.all([
    import("../../src/refs/handle-of.js"),
    import("../../src/compile/random.js"),
  ]);
  expect(otherRandom).not.toBe(random);
  for (const parameters of [
    { id: handleOf, draw: random },
    { id: otherHandleOf, draw: otherRandom },
  ]) {
    const { arena, ref } = one();
    compile(arena, parameters, (entity, { id, draw }) => {
      entity.self = id(entity);
      entity.x = draw(entity, 5, 2);
    })();
    expect([ref.self, ref.x]).toEqual([handleOf(ref), random(ref, 5, 2)]);
  }
});

test("a user's function that is named random is the user's", () => {
  const { arena, ref } = one();
  compile(arena, { random: () => 4 }, (entity, { random }) => {
    entity.x = random(entity, 1);
  })();
  expect(ref.x).toBe(4);
});

test("a mistake in a function parameter shows that function's text, and names it", () => {
  const error = thrown(() => compile(one().arena, { spoil: (it) => it.xx++ }, (entity, { spoil }) => spoil(entity)));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).toMatch(/of the parameter spoil\)\n.*it\.xx\+\+/);
});

test.each([[undefined], [null], [1], [{}]])("%o as the source is a TypeError", (source) => {
  expect(() => compile(one().arena, {}, source)).toThrow(/^The source must be a function or a string/);
});

test("a source in the place of the parameters is told where they go", () => {
  expect(() => compile(one().arena, (entity) => entity.x++)).toThrow("write compile(arena, {}, source)");
});

test.each([
  ["number", "f64"],
  ["boolean", "bool"],
])("a parameter of type %s is told to be %s", (type, wanted) => {
  expect(() => compile(one().arena, { given: type }, () => {})).toThrow(`Write "${wanted}"`);
});

test("a write to an array in a record is told to make the array a parameter", () => {
  const stats = { counts: [0, 0] };
  expect(() => compile(one().arena, { stats }, (_, { stats }) => stats.counts[0]++)).toThrow("{ table: stats.counts }");
});
