import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect } from "vitest";

export function birdsOf() {
  const schema = { x: "f32", n: "i32", on: "bool", v: vector("f32", 3), to: "handle", id: "u16", label: "string" };
  const birds = new Arena(schema, { key: "id" });
  birds.insertMany(5, { id: [0, 1, 2, 3, 4], n: [0, 1, 2, 700, 1999], x: 1 });
  return birds;
}

/** Whether the source compiles. It fails the test unless the kernel then runs, or the error is as promised. */
export function accepts(arena, parameters, values, source) {
  const shown = JSON.stringify(source.slice(0, 2000));
  let kernel;
  try {
    kernel = compile(arena, parameters, source);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw new Error(`No SyntaxError for ${shown}`, { cause: error });
    const { line, column, message } = error;
    // Either count of lines will do: by line feeds, or by all of JavaScript's line ends.
    const lengths = [/\n/, /\r\n|[\n\r\u2028\u2029]/].map((end) => source.split(end)[line - 1]?.length);
    const isInside = Number.isInteger(column) && column >= 1 && lengths.some((length) => column <= length + 1);
    if (!isInside || !message.includes("^")) expect.fail(`${line}:${column} ${message}\nfor ${shown}`);
    return false;
  }
  try {
    kernel(values);
  } catch (error) {
    const isBadRadius = error instanceof RangeError && error.message.startsWith("The radius");
    if (!isBadRadius) throw new Error(`The run failed for ${shown}`, { cause: error });
  }
  return true;
}
