import { Arena } from "./node_modules/slot-arena/dist/index.js";

/** Uses three schemas for long enough that the jit would write code for each. */
export function heat() {
  let stack;
  const sums = ["a", "b", "c"].map((name) => {
    const arena = new Arena({ [name]: "u16", pos: "vec2" });
    for (let i = 0; i < 5000; i++) arena.insert({ [name]: 2, pos: [1, 0] });
    for (const entity of arena.refs()) entity.pos.x += entity[name];
    arena.insert({
      get [name]() {
        stack = new Error().stack;
        return 0;
      },
    });
    return [...arena.values()].reduce((sum, { pos }) => sum + pos.x, 0);
  });
  const numbers = new Arena({ n: "u8" });
  numbers.insertMany(4, { n: [1, 2, 3, 4] });
  const even = numbers.refs().filter(({ n }) => n % 2 === 0);
  // How Chromium and Firefox show a frame of code that was made from text.
  return { sums, helped: even.toArray().map(({ n }) => n), generated: /eval at |> Function/.test(stack) };
}
