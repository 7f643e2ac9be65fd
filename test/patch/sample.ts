import { Arena } from "slot-arena";
import { handleOf } from "../support/forgery.js";
import { EVERY_TYPE } from "../support/helpers.js";

/** The two states that test/fixtures/version-1.patch lies between. */
export function sample() {
  const before = new Arena(EVERY_TYPE, { id: 77, key: "string", maxSize: 100 });
  const [a, b, c, d] = before.insertMany(4, { string: ["a", "b", "c", "d"] });
  const after = before.clone();
  after.remove(a, { keepOrder: true });
  after.set(b, { f32: Number.NaN, string: "é😀" });
  after.set(d, { f32: -0, object: { list: [1, null] } });
  const numbers = { i8: -128, u8: 255, i16: -32768, u16: 65535, i32: -(2 ** 31), u32: 2 ** 32 - 1, f32: 1.5, f64: 0.1 };
  after.insert({ ...numbers, bool: true, handle: c, vector: [1, -2, Infinity], string: "a", object: [2] });
  return { before, after };
}

/** The two states that test/fixtures/version-2.patch lies between. */
export function sampleWithDead() {
  const before = new Arena({ n: "u8" }, { id: 78, maxSize: 100 });
  const [a, b] = before.insertMany(2, { n: [1, 2] });
  const after = before.clone();
  for (const handle of [a, b]) {
    after.remove(handle);
    after.remove(after.insert());
    if (handle === a) after.insertAs(a, { n: 1 });
  }
  after.insertAs(handleOf(78, 2), { n: 3 });
  for (const slot of [3, 5]) after.remove(after.insertAs(handleOf(78, slot, slot === 3 ? 2 ** 19 - 1 : 0)));
  return { before, after };
}
