// Records, plain arrays and typed arrays among the parameters.
import { Mistake } from "../../mistake.js";
import type { BoundTable } from "../../signature.js";
import { scalarOf, type Term } from "../builder.js";
import { cellPlace, recordPlace } from "../places.js";
import { type RecordPart, rootPart, showPart } from "../records.js";
import { elementOf, lengthOf } from "../tables.js";
import { writesTo } from "./effects.js";
import { indexOf, numberIn, onlyWhere } from "./indices.js";
import type { Surroundings } from "./surroundings.js";
import { fixedObject, type JsObject, type JsValue, type Key, NULL, nameOf, scalar } from "./values.js";

function misusedArray(name: string, key: string, at: number): Mistake {
  const advice = `Write ${name}[i], ${name}.length or for (const x of ${name})`;
  return new Mistake(at, `${name} is an array, and a kernel cannot use its ${key} in this way. ${advice}`);
}

/** What lies in an empty array may be a number or a record. Its use tells which, so nothing is read before that. */
function undecided(asObject: JsObject, read: () => Term): JsValue {
  return {
    kind: "number",
    asObject,
    get term() {
      return read();
    },
  };
}

/** A typed array, or a plain array of numbers. */
export function tableObject(around: Surroundings, table: BoundTable): JsObject {
  const { builder, records } = around;
  const indexIn = (key: Key): Term => {
    const number = numberIn(around, key);
    if (!number) throw misusedArray(table.name, key as string, builder.at);
    return indexOf(around, number);
  };
  const element = (index: Term): JsValue => {
    const read = (): Term => elementOf(builder, table, index);
    if (!table.record || !records.isEmptyArray(table.record)) return scalar(read());
    return undecided(recordObject(around, records.element(rootPart(table.record), index.parts[0])), read);
  };
  return fixedObject(`table ${table.first}`, {
    description: "an array",
    isArray: true,
    get: (key) => (key === "length" ? scalar(lengthOf(builder, table)) : element(indexIn(key))),
    iterate: (round) => around.loops.count(lengthOf(builder, table), (index) => round(element(index))),
    ...writesTo(around, (key) => cellPlace(builder, records, table, indexIn(key))),
  });
}

function partWithin(around: Surroundings, part: RecordPart, key: Key): RecordPart {
  const { builder, records } = around;
  const isArray = records.typeOf(part) === "array";
  const number = isArray || nameOf(key) === undefined ? numberIn(around, key) : undefined;
  if (number) return records.element(part, indexOf(around, number).parts[0]);
  if (isArray && key !== "length") throw misusedArray(showPart(part), key as string, builder.at);
  return records.member(part, nameOf(key) as string);
}

function lengthOfPart({ builder, records }: Surroundings, array: RecordPart): Term {
  return records.read(records.member(array, "length"), builder.at);
}

/** A scalar is read at once. Where there is a ref or null at first, each run may find either. */
function valueAt(around: Surroundings, part: RecordPart): JsValue {
  const { builder, records, numbers } = around;
  const found = records.typeOf(part);
  if (found === "unknown") return undecided(recordObject(around, part), () => records.read(part, builder.at));
  if (found === "record" || found === "array") {
    around.innerRecords.push(part);
    return recordObject(around, part);
  }
  if (found === "optional") return onlyWhere(around, records.isThere(part), recordObject(around, part), NULL);
  const term = records.read(part, builder.at);
  if (found !== "ref" && found !== "null") return scalar(term);
  return onlyWhere(around, numbers.truth(term), recordObject(around, part), NULL);
}

function propertyOf(around: Surroundings, part: RecordPart, key: Key): JsValue {
  const { numbers } = around;
  const inner = partWithin(around, part, key);
  const value = valueAt(around, inner);
  if (value.kind !== "object" || part.element || !inner.element) return value;
  // Outside an array there is no record, and a test must show that.
  const index = scalarOf(inner.element.index);
  const isInside = numbers.and(
    numbers.compare(index, ">=", 0),
    numbers.compare(index, "<", lengthOfPart(around, part)),
  );
  return onlyWhere(around, isInside, value);
}

/** A record, a ref, or an array that is no table. */
export function recordObject(around: Surroundings, part: RecordPart): JsObject {
  const { builder, records } = around;
  const { path, element } = part;
  const found = records.typeOf(part);
  const isRecord = found === "record" || found === "optional";
  const object: JsObject = {
    kind: "object",
    description: found === "array" ? "an array" : isRecord ? "a record" : "a ref",
    isArray: found === "array",
    ...(element ? {} : { identity: `record ${JSON.stringify([path.record, path.keys])}` }),
    pack: () => ({
      shape: `record ${JSON.stringify([path.record, path.keys, element?.inner])}`,
      parts: element ? [scalarOf(element.index)] : [],
      unpack: ([index]) =>
        element ? recordObject(around, { ...part, element: { ...element, index: index.parts[0] } }) : object,
    }),
    get: (key) => propertyOf(around, part, key),
    ...writesTo(around, (key) => recordPlace(records, partWithin(around, part, key))),
  };
  if (isRecord) return object;
  if (found !== "array") return Object.assign(object, { handle: () => records.read(part, builder.at) });
  const iterate: JsObject["iterate"] = (round) =>
    around.loops.count(lengthOfPart(around, part), (index) => round(valueAt(around, partWithin(around, part, index))));
  return Object.assign(object, { iterate });
}
