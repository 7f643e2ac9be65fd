// The head of a counted loop. Only a form whose rounds can be counted before it starts is allowed.
import { Mistake } from "../mistake.js";
import type { Expression, Range, StatementOf } from "./tree.js";

export const LOOPS =
  "A kernel's loops are for (let i = 0; i < n; i++), for (const other of arena) and " +
  "for (const other of arena.near(…))";

export const NO_WHILE =
  "A kernel has no while. Write a loop with a limit, as in for (let i = 0; i < 100; i++) { if (done) break; … }";

function countsUp(name: string): string {
  return `A loop counts up. To go down, write for (let k = 0; k < n; k++) { const ${name} = n - 1 - k; … }`;
}

function isName(node: Expression, name: string): boolean {
  return node.kind === "name" && node.name === name;
}

/** From `name < to` or `name <= to`. */
export function boundIn(test: Expression, name: string): Pick<Range, "to" | "isInclusive"> {
  if (test.kind === "chain" && isName(test.first, name)) {
    const [{ operator, operand, at }, more] = test.links;
    if (operator === ">" || operator === ">=") throw new Mistake(at, countsUp(name));
    if (!more && (operator === "<" || operator === "<=")) return { to: operand, isInclusive: operator === "<=" };
  }
  const advice = "Put any other condition in the body, as in: if (done) break";
  throw new Mistake(test.at, `The test of this loop is ${name} < bound or ${name} <= bound. ${advice}`);
}

/** From `name++` or `name += stride`. */
export function strideIn(step: StatementOf<"assign" | "remove">, name: string): Expression {
  const { at } = step;
  if (step.kind === "assign" && isName(step.target, name)) {
    if (step.operator === "+") return step.value;
    if (step.operator === "-") throw new Mistake(at, countsUp(name));
  }
  throw new Mistake(at, `The step of this loop is ${name}++, or ${name} += a constant`);
}
