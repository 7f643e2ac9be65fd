import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { thrown } from "../support/helpers.js";

const inJavaScript = (literal, mode = "") => new Function(`${mode} return ${literal}`)();
const GOOD = String.raw`\x41 \xe9f \u0041 \u{41} \u{00001F600} \ud83d\ude00 \u{10FFFF} \0 \0a \b\f\n\r\t\v \'\" \\x41 \q \8 \9 \81 \😀`;
const BAD = String.raw`\x \x4 \xg1 \u \u004 \u{} \u{41 \u{110000} \u{4_1} \1 \101 \00 \08 \7`;

test.each([...GOOD.split(" "), "\\\n", "\\\r\n", "\\\r", "\\\u2028"])(
  "%j names the field that JavaScript would",
  (text) => {
    for (const literal of [`"p${text}"`, `'p${text}'`]) {
      const name = inJavaScript(literal);
      const all = new Arena({ [name]: "f32", other: "f32", out: "f32" });
      all.insertMany(2, { [name]: [1, 2] });
      const source = `for (const o of all.near([${literal}, "other"], vec(0, 0), 5)) out = o[${literal}]; this[${literal}] = 7`;
      compile(all, { all }, source)();
      expect([...all.column("out"), ...all.column(name)]).toEqual([2, 1, 7, 7]);
    }
  },
);

test.each(BAD.split(" "))("%s is a SyntaxError that points at its backslash", (text) => {
  expect(() => inJavaScript(`"p${text}"`, '"use strict";')).toThrow(SyntaxError);
  const error = thrown(() => compile(new Arena({ [`p${text.slice(1)}`]: "f32" }), {}, `this["p${text}"] = 1`));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({ line: 1, column: 8, message: expect.stringContaining("escape") });
});
