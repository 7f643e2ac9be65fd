// The engine is the judge of precedence and of automatic semicolons: a function must do the same with every bracket
// and semicolon that its tree implies written out.
import { expect, test } from "vitest";
import { runs } from "../../support/runs.js";
import { Dice, times } from "../oracle/dice.js";
import { printed } from "./printed.js";

const BINARY = "+ - * / % ** & | ^ << >> >>> < <= > >= == != === !== && || ?? , ; = += -= **= >>>= &&= ||= ??=".split(
  " ",
);

function tokens(dice, depth) {
  const pick = (words) => dice.pick(words.split(" "));
  const inner = () => tokens(dice, depth - 1 - dice.below(2));
  if (depth <= 0) return [pick("a b c a b c o.p o?.q 0 1 2.5 .5 3. 0x1e null true")];
  return dice.weighted([
    [10, () => [...inner(), dice.pick(BINARY), ...inner()]],
    [2, () => [pick("- + ! ~ void typeof"), ...inner()]],
    [1, () => [pick("++ --"), pick("a b c")]],
    [1, () => [pick("a b c"), pick("++ --")]],
    [2, () => [...inner(), "?", ...inner(), ":", ...inner()]],
    [2, () => ["(", ...inner(), ")"]],
    [1, () => [...inner(), "\n", ...inner()]],
    [
      1,
      () => [
        ...inner(),
        "\n",
        "if",
        "(",
        ...inner(),
        ")",
        ...inner(),
        ...(dice.chance(0.5) ? ["\n", "else", ...inner()] : []),
      ],
    ],
    [0.5, () => [...inner(), "\n", "do", ...inner(), "\n", "while(0)", ...inner()]],
  ]);
}

/** Undefined if the engine refuses the text. */
function outcome(text) {
  let run;
  try {
    run = new Function(`"use strict"; let a = 3, b = -7, c = 0, o = { p: 5 }; return [(${text})(), a, b, c, o]`);
  } catch {
    return undefined;
  }
  try {
    return run();
  } catch (error) {
    return error.name;
  }
}

test("random operators with no brackets mean what they mean to the engine", () => {
  const dice = new Dice(1);
  let compared = 0;
  times(runs(3000, 200_000), () => {
    const words = tokens(dice, 1 + dice.below(4)).map((word) => word + dice.pick(["", "", " ", " ", " ", " ", "\n"]));
    const text = `() => { ${dice.pick(["return ", "c = ", ""])}${words.join("")}\n}`;
    const expected = outcome(text);
    // Slashes that meet may make a regular expression, and outside modules `-->` may start a comment.
    if (!Array.isArray(expected) || /--\s*>|<!--|\n\s*(\+\+|--)\s*\//.test(text)) return;
    // A value before a bracket is a call. The engine lets one be assigned to, until it runs.
    if (/(?<!if|while|return|void|typeof|else|do)(?<=[\w.)])\s*\(/.test(text)) return;
    expect(outcome(printed(text)), text).toEqual(expected);
    compared++;
  });
  expect(compared).toBeGreaterThan(1000);
});
