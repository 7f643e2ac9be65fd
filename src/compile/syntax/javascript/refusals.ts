// The JavaScript that a kernel lacks, and what to write in its place.
import { Mistake } from "../../mistake.js";
import { type Token, unreadable } from "../tokens.js";

export const NO_INNER_FUNCTION =
  "A kernel has no inner functions. Define this one outside, and add it to the parameters of compile";
export const NO_ASYNC =
  "A kernel runs to its end at once, so it cannot be async. Write a plain function, and await outside it";
export const NO_GENERATOR = "A kernel cannot be a generator. Write a plain function, and keep its progress in a field";
export const NO_NATIVE =
  "A bound or native function has no text to read. Write a function of your own, as in (x) => Math.abs(x)";
export const NO_REGULAR_EXPRESSION =
  "A kernel has no regular expressions. Test the string outside, and pass the result as a parameter";

const NO_ERRORS = "Note the failure in a field or a record, and test that after the run";
const NO_THIS = "Take the entity as the first argument, and anything else from the parameters of compile";
const NO_TESTS_OF_OBJECTS = "To test an optional field, write if (entity.field)";

/** By the token that gives it away. */
const ADVICE: Readonly<Record<string, string>> = {
  new: "A kernel has no new. Keep the numbers in variables, or make the object outside and add it to the parameters of compile",
  function: NO_INNER_FUNCTION,
  "=>": NO_INNER_FUNCTION,
  class: "A kernel has no classes. Write a plain function that takes the entity",
  try: `A kernel has no try, since nothing in it throws. ${NO_ERRORS}`,
  throw: `A kernel cannot throw. ${NO_ERRORS}`,
  this: `A kernel has no this. ${NO_THIS}`,
  super: `A kernel has no super. ${NO_THIS}`,
  arguments: "A kernel has no arguments object. Name each parameter",
  "...": "A kernel has no spread or rest. Name each part, as in { x: v.x, y: v.y } or f(a, b)",
  "#": "A kernel cannot read a private member. Add its value to the parameters of compile",
  delete: "A kernel has no delete. To clear an optional field, assign null to it",
  in: `A kernel has no in. Loop with for (const other of arena) or for (let i = 0; i < n; i++). ${NO_TESTS_OF_OBJECTS}`,
  instanceof: `A kernel has no instanceof. ${NO_TESTS_OF_OBJECTS}`,
  import: "A kernel cannot import. Add what it needs to the parameters of compile",
  with: "A kernel has no with. Write const { a, b } = object",
  debugger: "A kernel cannot stop in a debugger. Remove this, or call the function on a ref to step through it",
};

const RESERVED =
  "break case catch const continue default do else enum export extends false finally for if null return switch true typeof var void while".split(
    " ",
  );

export function isVariable({ kind, text }: Token): boolean {
  return kind === "name" && !RESERVED.includes(text) && !Object.hasOwn(ADVICE, text);
}

export function refusalOf({ kind, text, at }: Token): Mistake | undefined {
  if (kind === "unreadable") return unreadable(text, at);
  if (text[0] === "`")
    return new Mistake(at, "A kernel has no tagged templates. Work the value out outside, and make it a parameter");
  return Object.hasOwn(ADVICE, text) ? new Mistake(at, ADVICE[text]) : undefined;
}
