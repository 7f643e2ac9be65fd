import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";

// Each of these loops would never end for an `n` of 0, which is what the rows past the last one hold.
test.each([
  [
    "in the rows past the end",
    [1, 6, 27, 7, 3],
    (e) => {
      for (let n = e.n; n !== 1; e.rounds++) n = n % 2 ? 3 * n + 1 : n / 2;
    },
  ],
  [
    "in an entity that does not come to it",
    [0, 6, 0, 0, 0, 0, 0, 0, 9],
    (e) => {
      if (e.n > 0) for (let n = e.n; n < 100; n *= 2) e.rounds++;
    },
  ],
  [
    "in an entity that has left an outer loop",
    [0, 6, 0, 1, 0],
    (e) => {
      outer: for (let i = 0; i < 3; i++) {
        for (let n = e.n; n < 100; n *= 2) {
          if (n === 0 && i === 0) continue outer;
          if (n === 0) break outer;
          e.rounds++;
        }
      }
    },
  ],
])("a loop is not kept going by what is %s", (_, values, source) => {
  const arena = new Arena({ n: "f64", rounds: "i32" });
  const objects = values.map((n) => ({ n, rounds: 0 }));
  for (const object of objects) arena.insert(object);
  compile(arena, {}, source)();
  objects.forEach(source);
  expect([...arena.column("rounds")]).toEqual(objects.map(({ rounds }) => rounds));
});
