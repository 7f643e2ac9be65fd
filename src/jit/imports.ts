// All that generated code can see. Errors and rare paths stay with the plain code, and come from here.
import type { Calls } from "../arena/calls.js";
import { appendRow } from "../arena/insertion.js";
import { liveVectorClass, PLACE, VectorPlace } from "../arena/live-vector.js";
import { nothing } from "../arena/out-of-line.js";
import { assign, read } from "../arena/ref.js";
import { beginEpoch } from "../arena/store.js";
import { refresh, TARGET, Target } from "../arena/target.js";
import { rekey } from "../arena/values.js";
import { checkRecord } from "../checks.js";
import { isWellFormed } from "../handle.js";
import { checkNothingMissed, defaultValue, INHERITS_VALUES } from "../schema/draft.js";

/** The generated function's parameters, by name. */
export function importsFor({ shape, refClass }: Calls): Record<string, unknown> {
  const { fields } = shape;
  return {
    shape,
    fields,
    refPrototype: refClass.prototype,
    TARGET,
    PLACE,
    INHERITS_VALUES,
    Vec2: liveVectorClass(2),
    Vec3: liveVectorClass(3),
    Vec4: liveVectorClass(4),
    hasOwnProperty: Object.prototype.hasOwnProperty,
    isWellFormed,
    checkRecord,
    checkNothingMissed,
    defaultValue,
    Target,
    VectorPlace,
    beginEpoch,
    refresh,
    rekey,
    nothing,
    appendRow,
    check: (index: number, value: unknown) => fields[index].kind.check(value, fields[index].subject),
    read: (target: Target, index: number) => read(target, fields[index]),
    assigner: (index: number) => (target: Target, value: unknown) => assign(target, fields[index], value),
  };
}
