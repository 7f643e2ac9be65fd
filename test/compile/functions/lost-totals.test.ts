// Each function is text here, so that no tool rewrites it.
import { expect, test } from "vitest";
import { compile } from "../../../src/compile.js";
import { Arena } from "../../../src/index.js";
import { thrown } from "../../support/helpers.js";

function resultOf(text) {
  const arena = new Arena({ hp: "f64" });
  const entity = arena.ref(arena.insert({ hp: 1 }));
  compile(arena, { dead: 4 }, new Function(`return ${text}`)())();
  return entity.hp;
}

test.each([
  "(e, { dead }) => { dead++; }",
  "(e, { dead }) => dead++",
  "(e, { dead }) => { if (e.hp <= 0) dead += 1; }",
  "(e, { dead }) => { dead = Math.max(dead, e.hp); }",
  "(e, { dead: t }) => { e.hp <= 0 && (t++, e.hp = 0); }",
  "(e, { dead: t }) => { e.hp > 0 ? e.hp-- : t--; }",
])("%s is refused, since its total would be lost", (text) => {
  const error = thrown(() => resultOf(text));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error.message).toContain("totals = { dead: 0 }");
});

test.each([
  ["(e, { dead }) => { dead *= 2; e.hp = dead; }", 8],
  ["(e, { dead }) => { e.hp += dead *= 2; }", 9],
  ["(e, { dead }) => { --dead && e.hp++; }", 2],
  ["(e, { dead }) => { while (dead--) e.hp++; }", 5],
  ["(e, { dead }) => { e.hp = (() => ++dead)(); }", 5],
])("%s runs, since it reads what it wrote", (text, hp) => {
  expect(resultOf(text)).toBe(hp);
});
