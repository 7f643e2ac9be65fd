// Any number as the index of an array or of a row, and the loop over all of an array's indices.
import { scalarOf, type Term } from "../builder.js";
import type { Value } from "../checked.js";
import { machineTypeOf } from "../numbers.js";
import { I32 } from "./numbers.js";
import type { Surroundings } from "./surroundings.js";
import { type JsValue, type Key, UNDEFINED } from "./values.js";

/** An int. It is -1, which is outside every array, for a fraction, NaN, and what no int holds. */
export function indexOf({ builder, numbers }: Surroundings, number: Term): Term {
  if (machineTypeOf(number.type) === "i32") return number;
  const low = numbers.binary(number, "|", 0);
  const index = numbers.select(numbers.compare(low, "==", number), low, -1, I32);
  if (index.parts[0].step !== "constant") builder.identities.noteIndex(index.parts[0], number.parts[0]);
  return index;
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

/** `length` is an int. */
export function addLoopOver({ builder, numbers }: Surroundings, length: Term, round: (index: Term) => void): void {
  const { at } = builder;
  const counter: Value = { step: "counter", type: I32, at };
  const [from, to] = [numbers.constant(0, I32).parts[0], length.parts[0]];
  const body = builder.apart(() => round(scalarOf(counter)));
  builder.add({ step: "count", at, counter, from, to, isInclusive: false, stride: 1, body });
}
