import { expect, test } from "vitest";
import { HashIndex } from "../src/hash-index.js";
import fc from "./support/fast-check.js";

function bucketsOf(index, hash) {
  const buckets = [];
  for (let bucket = index.find(hash); bucket >= 0; bucket = index.find(hash, bucket)) buckets.push(bucket);
  return buckets;
}

test("entries are found after any additions, deletions and copies, also when hashes collide and wrap", () => {
  const steps = fc.array(fc.tuple(fc.nat(9), fc.integer({ min: -9, max: 9 })), { maxLength: 200, size: "max" });
  fc.assert(
    fc.property(steps, (list) => {
      let index = new HashIndex();
      const hashes = new Map();
      list.forEach(([action, hash], value) => {
        const [bucket] = bucketsOf(index, hash);
        if (action < 5) {
          index.reserve(index.size + 1);
          index.add(hash, value);
          hashes.set(value, hash);
        } else if (action < 8 && bucket !== undefined) {
          hashes.delete(index.valueAt(bucket));
          index.deleteAt(bucket);
        } else if (action === 8) index.shrinkToFit();
        else {
          const copy = new HashIndex();
          copy.reserve(index.size + Math.abs(hash));
          copy.copyFrom(index);
          index = copy;
        }
      });
      const found = Array.from({ length: 19 }, (_, i) =>
        bucketsOf(index, i - 9).map((at) => [index.valueAt(at), i - 9]),
      );
      expect([new Map(found.flat()), index.size]).toEqual([hashes, hashes.size]);
    }),
  );
});
