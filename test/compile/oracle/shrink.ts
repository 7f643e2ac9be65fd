// Makes a failing program small enough to read.
import { forEachFraction, inferLocals, isInteger, sample } from "./evaluate.js";
import { assigned, calleesOf, type Expression, literal, partsOf, type Statement, statementsOf } from "./tree.js";

/** Whether a program that was valid may still be after a cut. A cut that the compiler refuses fails in another way. */
function isValid(body: Statement[]): boolean {
  try {
    const types = inferLocals(body);
    let isWhole = true;
    forEachFraction(body, types, () => {
      isWhole = false;
    });
    const stores = statementsOf(body).filter((each) => each.is === "assign" && isInteger(each.variable));
    return isWhole && stores.every((store) => sample(assigned(store), types).whole);
  } catch {
    // The evaluator met a local with no declaration, or a power that is not exact.
    return false;
  }
}

/** Cuts statements and operations from the program, in place, for as long as it `fails`. */
export function shrink(program: Statement[], fails: () => boolean): void {
  const stillFails = () => isValid(program) && fails();

  function cutOperations(holder, key): boolean {
    const expression: Expression = holder[key];
    if (!("operands" in expression)) return false;
    for (const part of [...partsOf(expression).slice(1, 12), literal(1)]) {
      holder[key] = part;
      if (stillFails()) return true;
      holder[key] = expression;
    }
    if (expression.is === "chain") return cutOperations(expression.operands, 2);
    return expression.operands.some((_, index) => cutOperations(expression.operands, index));
  }

  function cutStatements(body: Statement[]): boolean {
    let cut = false;
    for (let index = body.length - 1; index >= 0; index--) {
      const statement = body[index];
      const inner = [statement.body, statement.otherwise].filter(Boolean);
      const replaced = [[], ...(statement.is === "block" ? inner : inner.map((body) => [{ is: "block", body }]))].some(
        (by) => {
          body.splice(index, 1, ...by);
          if (stillFails()) return true;
          body.splice(index, by.length, statement);
          return false;
        },
      );
      cut ||= replaced;
      if (!replaced) for (const branch of inner) cut = cutStatements(branch) || cut;
    }
    return cut;
  }

  function cutAnyOperation(body: Statement[]): boolean {
    return statementsOf(body).some((each) => {
      if (each.is === "each") return each.operands.length > 0 && cutOperations(each.operands, 0);
      if (["effect", "put"].includes(each.is)) return each.operands.some((_, i) => cutOperations(each.operands, i));
      return "value" in each && cutOperations(each, "value");
    });
  }

  const bodies = () => [program, ...calleesOf(program).map(({ body }) => body)];
  while (bodies().some(cutStatements) || bodies().some(cutAnyOperation));
}
