// Any number as the index of an array or of a row, and what may not be there.
import type { Term } from "../builder.js";
import { machineTypeOf } from "../numbers.js";
import { TO_INDEX } from "../operations.js";
import { F64, I32 } from "./numbers.js";
import type { Surroundings } from "./surroundings.js";
import { type JsValue, type Key, UNDEFINED } from "./values.js";

/** An int. It is -1, which is outside every array, for a fraction, NaN, and what no int holds. */
export function indexOf({ numbers }: Surroundings, number: Term): Term {
  if (machineTypeOf(number.type) === "i32") return number;
  return numbers.apply(TO_INDEX, [number], F64, I32);
}

/** The key as a number. Undefined for a name that spells none, such as "length". */
export function numberIn({ numbers }: Surroundings, key: Key): Term | undefined {
  if (typeof key !== "string") return key;
  return `${Number(key)}` === key ? numbers.constant(Number(key)) : undefined;
}

/** The object where the test holds, and `otherwise` elsewhere. */
export function onlyWhere(
  { numbers }: Surroundings,
  when: Term,
  value: JsValue & { kind: "object" },
  otherwise = UNDEFINED,
): JsValue {
  const cases = [
    { when, value },
    { when: numbers.not(when), value: otherwise },
  ];
  return { kind: "mixed", cases };
}
