import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { outputs } from "./example.js";

const N = [-3, 0, 1, 2, 5, 12, 27];

test.each([
  ["constant bounds", "for (let i = 0; i < 4; i++) out += i * n"],
  ["bounds of each entity's own", "for (let i = n - 4; i < n * 2; ++i) out += i"],
  ["<= and a step", "const STEP = 3; for (let i = -3; i <= n; i += STEP) out = out * 2 + i"],
  ["no rounds", "for (let i = 5; i < 5; i++) out++"],
  ["rounded bounds", "for (let i = Math.floor(n / 2); i < Math.ceil(n * 0.7); i++) out += i"],
  ["bounds beyond the ints", "for (let i = 4294967296 - n; i <= 4294967298; i += 2) out += i"],
  ["a bound at the end of the ints", "for (let i = 2147483645; i <= 2147483647; i++) out++"],
  ["a NaN bound", "for (let i = 0; i < NaN; i++) out++"],
  ["break and continue", "for (let i = 0; i < 20; i++) { if (i % 3 == 0) continue; if (i > n) break; out += i }"],
  ["a return", "for (let i = 0; i < 9; i++) for (let j = 0; j < i; j++) { if (i + j == n) return; out++ } out = -1"],
  [
    "a break of the inner loop",
    "for (let i = 0; i < n; i++) { for (let j = 0; j < 9; j++) { if (j > i) break; out++ } out += 100 }",
  ],
  ["a local of each round", "for (let i = 0; i < n; i++) { let t = 1; if (i & 1) t += 0.5; out += t }"],
  ["a branch around it", "if (n & 1) for (let i = 0; i < 3; i++) out += n; else out = 7"],
  ["a name used again", "for (let i = 0; i < 2; i++) out++; for (let i = 0; i < n; i++) out *= 2"],
])("a counted loop with %s gives what JavaScript does", (_, source) => {
  const asJavaScript = new Function("n", `let out = 0; (() => { ${source} })(); return out`);
  expect(outputs(source, N)).toEqual(N.map((n) => asJavaScript(n)));
});

test("the bounds are worked out once", () => {
  expect(outputs("for (let i = 0; i < n; i++) { n++; out++ }", [0, 3])).toEqual([0, 3]);
});

test("a loop over the own arena visits all the others in row order, as they stood at the start", () => {
  const source = "for (const other of all) { out = out * 10 + other.n; n = 0 }";
  expect(outputs(source, [1, 2, 3, 4, 5])).toEqual([2345, 1345, 1245, 1235, 1234]);
  expect(outputs(source, [1])).toEqual([0]);
});

test("a loop over another arena visits every entity, and follows its size", () => {
  const [all, rocks] = [new Arena({ out: "i32" }), new Arena({ n: "u8" })];
  all.insertMany(2);
  const sum = compile(all, { rocks }, "out = 0; for (const rock of rocks) out = out * 10 + rock.n");
  sum();
  expect([...all.column("out")]).toEqual([0, 0]);
  rocks.insertMany(3, { n: [1, 2, 3] });
  sum();
  expect([...all.column("out")]).toEqual([123, 123]);
});

test("loops of every kind nest", () => {
  const xs = [0, 1, 2, 4, 5, 9, 30];
  const dots = new Arena({ pos: "vec2", out: "i32" });
  for (const x of xs) dots.insert({ pos: [x, 0] });
  const source = `
    for (let i = 1; i <= 2; i++)
      for (const a of dots.near("pos", pos, 3))
        for (const b of dots.near("pos", a.pos, 2))
          for (const c of dots) {
            if (c.pos.x > b.pos.x) break;
            out += i * round(a.pos.x + 2 * b.pos.x + 3 * c.pos.x);
          }`;
  compile(dots, { dots }, source)();
  const expected = xs.map((x) => {
    const others = xs.filter((other) => other !== x);
    const near = (centre, radius) => others.filter((other) => Math.abs(other - centre) <= radius);
    const terms = near(x, 3).flatMap((a) =>
      near(a, 2).flatMap((b) => others.filter((c) => c <= b).map((c) => a + 2 * b + 3 * c)),
    );
    return 3 * terms.reduce((sum, term) => sum + term, 0);
  });
  expect([...dots.column("out")]).toEqual(expected);
});

test("a loop follows a chain of handles", () => {
  const nodes = new Arena({ parent: "handle", x: "f32", total: "f32" });
  let parent = nodes.insert({ x: 1 });
  for (const x of [2, 4, 8, 16]) parent = nodes.insert({ x, parent });
  const source = `
    let next = this;
    for (let depth = 0; depth < 4; depth++) {
      const node = nodes.get(next);
      if (!node) break;
      total += node.x;
      next = node.parent;
    }`;
  compile(nodes, { nodes }, source)();
  expect([...nodes.column("total")]).toEqual([1, 3, 7, 15, 30]);
});
