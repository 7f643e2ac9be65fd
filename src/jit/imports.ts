// All that generated code can see. Errors and rare paths stay with the plain code, and come from here.
import type { Calls } from "../arena/calls.js";
import { appendRow } from "../arena/insertion.js";
import { checkRecord, mayBeSpread } from "../checks.js";
import { isWellFormed } from "../handle.js";
import { nothing } from "../out-of-line.js";
import { checkNothingMissed, defaultValue, INHERITS_VALUES } from "../schema/draft.js";

/** The generated function's parameters, by name. */
export function importsFor({ shape }: Calls): Record<string, unknown> {
  const { fields } = shape;
  return {
    shape,
    fields,
    INHERITS_VALUES,
    mayBeSpread,
    hasOwnProperty: Object.prototype.hasOwnProperty,
    isWellFormed,
    checkRecord,
    checkNothingMissed,
    defaultValue,
    nothing,
    appendRow,
    check: (index: number, value: unknown) => fields[index].kind.check(value, fields[index].subject),
  };
}
