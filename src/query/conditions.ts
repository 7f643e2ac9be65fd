// Checks a query's conditions, and turns them into a filter that shares nothing with them. Each value is read once.
import { isArrayLike, isPlain, mayBeSpread } from "../checks.js";
import { mismatch, show } from "../errors.js";
import { isRef } from "../handle.js";
import { COMPARISONS, type Comparison } from "../scan/interval.js";
import { type Clause, comparing, type Filter, oneOf, type Test } from "../scan/test.js";
import { isSortable } from "../schema/kinds.js";
import type { Field, Shape } from "../schema/shape.js";

/** Any other object may hold its meaning where it is not looked for, and would then match every entity. */
function isLiteral(value: unknown): value is object {
  return isPlain(value) && !mayBeSpread(value) && !isRef(value);
}

function checkComparison(field: Field, name: string): Comparison {
  const allowed = field.cell ? COMPARISONS : ["==", "!="];
  if (allowed.includes(name)) return name as Comparison;
  if (field.optional?.inner.find(name)) {
    throw new TypeError(`A condition names a member in full, as ${show(`${field.name}.${name}`)}`);
  }
  throw mismatch(`A comparison of field ${show(field.name)}`, `one of ${allowed.join(" ")}`, name);
}

function testsOf(field: Field, condition: unknown): Test[] {
  if (typeof condition !== "object") return [comparing(field, "==", condition)];
  if (Array.isArray(condition) || (ArrayBuffer.isView(condition) && isArrayLike(condition))) {
    return [oneOf(field, Array.from(condition))];
  }
  if (!isLiteral(condition)) return [comparing(field, "==", condition)];
  return Object.entries(condition).map(([name, value]) => comparing(field, checkComparison(field, name), value));
}

function clauseOf(shape: Shape, conditions: unknown): Clause {
  if (!isLiteral(conditions))
    throw mismatch("The conditions", "a plain object, or a list of plain objects", conditions);
  const tests: Test[] = [];
  const present: Field[] = [];
  for (const [name, condition] of Object.entries(conditions)) {
    const field = shape.fieldFor(name, isSortable, "a query takes numeric, bool, handle, string or optional fields");
    if (field.optional && condition === null) {
      throw new TypeError(`To find the entities where field ${show(name)} is null, write ${name}: false`);
    }
    const needed = field.presence ?? (field.optional && condition === true ? field : undefined);
    if (needed && !present.includes(needed)) {
      present.push(needed);
      tests.push(comparing(needed, "==", true));
    }
    if (needed !== field) tests.push(...testsOf(field, condition));
  }
  // The slow tests come last, when the fewest rows are left.
  return [...tests.filter((test) => test.intervals), ...tests.filter((test) => !test.intervals)];
}

export function filterOf(shape: Shape, conditions: unknown = {}): Filter {
  return Array.from(Array.isArray(conditions) ? conditions : [conditions], (clause) => clauseOf(shape, clause));
}
