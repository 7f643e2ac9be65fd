// Mistakes for which the obvious advice would be wrong.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { thrown } from "../support/helpers.js";

const nodes = new Arena({ n: "f32", total: "f32", pos: "vec2", parent: "handle" });
const UP = "nodes.get(parent)";

test.each([
  ["const p = pos; p.x += 5", 'To change the field "pos", assign to that', "Declare it with let"],
  ["const p = this.pos, q = p; q[0]++", 'To change the field "pos"', "Declare it with let"],
  ["const p = pos; p *= 2", 'To change the field "pos"', "Declare it with let"],
  ["let v = pos; const p = v; p.x = 1", "holds a copy", "Declare it with let"],
  ["const k = n * 2; k++", "Declare it with let", "copy"],
  [`total = n + ${UP}?.total ?? 0`, "Write brackets", "needs its"],
  [`total = n + 2 * ${UP}?.pos.x ?? 0`, "Write brackets", "needs its"],
  [`total = -${UP}?.total ?? 0`, "Write brackets", "needs its"],
  [`total = ${UP}?.n ?? 1 + ${UP}?.total ?? 0`, "Write brackets", "needs its"],
  [`if (n < ${UP}?.total ?? 0) return`, "Write brackets", "needs its"],
  [`total = n + ${UP}?.total`, "needs its ??", "Write brackets"],
  ["n = Number.MAX_VALUE", "{Number.MAX_VALUE}", "{Number}"],
  ["n = config.gravity.y", "{config.gravity.y}", "{config}"],
  ["if (Number.isFinite(n)) return", "cannot call Number.isFinite", "interpolate"],
  ["function unused() { return Number.MAX_VALUE }", "{Number.MAX_VALUE}", "{Number}"],
  ["const unused = (a) => a * config.gravity.y", "{config.gravity.y}", "{config}"],
  ["const unused = (a) => Number.isFinite(a)", "cannot call Number.isFinite", "interpolate"],
  ["n = n * undefined", "mistyped", "null"],
  ["if (n == undefined) return", "mistyped", "null"],
  ["parent = undefined", "Write null", "mistyped"],
  [`parent = ${UP}?.parent ?? undefined`, "Write null", "mistyped"],
  ["[n, total] = [total, n]", "const t = a; a = b; b = t", "Only a field"],
  ["n = 1\n[pos[0], pos[1]] = [pos[1], pos[0]]", "const t = a; a = b; b = t", "An index"],
])("%j is told %j, and not %j", (source, right, wrong) => {
  const error = thrown(() => compile(nodes, { nodes }, source));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).toContain(right);
  expect(error.message).not.toContain(wrong);
});

test.each([
  [{}, { from: 0, to: 0 }, "kernel({}, { from, to })"],
  [{ dt: "f32" }, { dt: 1, to: 0 }, "kernel(values, { from, to })"],
  [{ from: "f32" }, { from: 0, to: 0 }, "kernel(values, { from, to })"],
])("with the parameters %j, the values %j are told that the range goes second", (parameters, values, example) => {
  const error = thrown(() => compile(nodes, parameters, "n++")(values));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(`The range goes second, as in ${example}`);
});

test("a bad value for a parameter called from is not taken for a range", () => {
  expect(thrown(() => compile(nodes, { from: "f32" }, "n = from")({ from: "1" })).message).not.toContain("range");
});
