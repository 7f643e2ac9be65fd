// Runs a source on a few rows, for tests that go by example.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";

/** What `out` holds after a run over one entity for each of the numbers `n`. The arena is the parameter `all`. */
export function outputs(source, n, parameters = {}, values = undefined) {
  const all = new Arena({ n: "i32", out: "f64" });
  all.insertMany(n.length, { n });
  compile(all, { all, ...parameters }, source)(values);
  return [...all.column("out")];
}
