// The form of a function of the user's: how one starts, its parameters, and whether it returns.
import { Mistake } from "../mistake.js";
import type { Cursor } from "./cursor.js";
import type { Name, Statement } from "./tree.js";

/** Whether `function (`, `a =>` or `(…) =>` comes next. */
export function startsFunction(cursor: Cursor): boolean {
  const [first, second] = [cursor.peek(), cursor.peek(1)];
  if (first.kind === "name") return second.text === "=>" || (first.text === "function" && second.text === "(");
  if (first.text !== "(") return false;
  // The colon of a result's type, which `parametersOf` has advice for.
  return ["=>", ":"].includes(cursor.peek(cursor.pastBrackets()).text);
}

function refuseType(cursor: Cursor): void {
  const { text, kind, at } = cursor.peek();
  if (text !== ":" && kind !== "name") return;
  throw new Mistake(at, "A function takes its types from each call. Leave the type out");
}

// parameters = name | "(" (name ("," name)* ","?)? ")"
export function parametersOf(cursor: Cursor, newLocal: () => Name): Name[] {
  if (cursor.peek(1).text === "=>") return [newLocal()];
  const parameters: Name[] = [];
  cursor.expect("(");
  while (!cursor.accept(")")) {
    if (cursor.peek().text === ".") throw new Mistake(cursor.peek().at, "Name each parameter, or take a vector");
    const isTaken = cursor.outline.declared.has(cursor.peek().text);
    const parameter = newLocal();
    if (isTaken) throw new Mistake(parameter.at, `Two parameters are called "${parameter.name}". Rename one`);
    parameters.push(parameter);
    refuseType(cursor);
    const { text, at } = cursor.peek();
    if (text === "=") throw new Mistake(at, "A parameter has no default. Pass the value in each call");
    if (!cursor.accept(",") && text !== ")") throw cursor.unexpected("a comma or )");
  }
  if (cursor.peek().text === ":") refuseType(cursor);
  return parameters;
}

/** A loop may have no rounds, so a `return` inside one does not count. */
export function alwaysReturns(body: readonly Statement[]): boolean {
  return body.some((node) => {
    if (node.kind === "block") return alwaysReturns(node.body);
    if (node.kind !== "if") return node.kind === "result";
    return node.arms.some(({ test }) => !test) && node.arms.every((arm) => alwaysReturns(arm.body));
  });
}
