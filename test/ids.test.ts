// Each case needs ids that no other arena has touched, so it runs the built package in a new process.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { runProbed } from "./support/helpers.js";
import { emptyProject } from "./support/install.js";

const printed = (code) =>
  runProbed(`
    import { Arena } from "slot-arena";
    import { restore, snapshot } from "slot-arena/snapshot";
    const S = { x: "f32" };
    const ids = (count) => Array.from({ length: count }, () => new Arena(S).id);
    const print = (value) => console.log(JSON.stringify(value));
    ${code}`);

test("within one task, throwaway arenas share the youngest ids and never those of arenas that are kept", () => {
  const ids = printed("globalThis.kept = Array.from({ length: 900 }, () => new Arena(S)); print(ids(5000));");
  expect([ids[0], Math.min(...ids)]).toEqual([901, 901]);
  expect(new Set(ids.slice(-50)).size).toBe(50);
});

test("an id is passed over while a clone, a restored arena or a copy has it, and is free once they are collected", () => {
  const ids = printed(`
    function keep() {
      const [a, b, c, d, target] = Array.from({ length: 5 }, () => new Arena(S));
      target.copyFrom(c);
      return [a.clone(), restore(S, snapshot(b)), target, d.ref(d.insert())];
    }
    globalThis.kept = keep();
    ids(1018);
    await collect();
    print(ids(1019));`);
  expect(ids).toEqual(Array.from({ length: 1019 }, (_, i) => i + 5));
});

test("an id that was once claimed is used last, not never", () => {
  const ids = printed(`
    (() => { for (let i = 0; i < 1022; i++) restore(S, snapshot(new Arena(S))); })();
    await collect();
    print(ids(4));`);
  expect(ids).toEqual([1023, 1, 2, 3]);
});

test("two copies of the package refuse each other's handles, read each other's refs, and name the cause", () => {
  const folder = emptyProject();
  cpSync("dist", folder, { recursive: true });
  const url = (name) => JSON.stringify(pathToFileURL(join(folder, name)));
  const outcome = printed(`
    const [other, kernels] = [await import(${url("index.js")}), await import(${url("kernels.js")})];
    const [a, b] = [new Arena(S), new other.Arena(S)];
    const handle = a.insert({ x: 4 });
    const copied = b.get(b.insert(a.ref(handle)));
    let message;
    try { kernels.sum(a, "x") } catch (error) { message = error.message }
    const names = new other.SecondaryMap(a).set(handle, "four");
    a.remove(handle);
    print([b.status(handle), copied, message, names.size]);`);
  expect(outcome).toEqual(["foreign", { x: 4 }, expect.stringContaining("another copy of slot-arena"), 0]);
});
