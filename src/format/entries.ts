// The entries of a companion, as sections and back.
import { isPlain } from "../checks.js";
import { show } from "../errors.js";
import { isJsonScalar, isLeftOut } from "../schema/json.js";
import type { Outline } from "../world/parts.js";
import type { Reader, Section } from "./envelope.js";
import { readTexts, textSection } from "./texts.js";

export function hasValues({ kind }: Outline): boolean {
  return kind === "SecondaryMap";
}

/** Whether JSON gives the value back. Stricter than for a field, since no `decode` gives an instance its class again. */
function isJson(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return isJsonScalar(value);
  if (Array.isArray(value)) return true;
  return isPlain(value) && !("toJSON" in value);
}

function nameOf(value: unknown): string {
  if (typeof value !== "object" || value === null) return show(value);
  const name: unknown = value.constructor?.name;
  return name === "Object" || !name ? "an object that JSON would change" : `an instance of ${name}`;
}

function jsonOf({ name }: Outline, value: unknown): string {
  function check(this: Record<string, unknown>, key: string, part: unknown): unknown {
    if (isJson(this[key]) || isLeftOut(this, key, part)) return part;
    throw new TypeError(`it holds ${nameOf(this[key])}`);
  }
  try {
    return JSON.stringify(value, check);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw new TypeError(`Part ${show(name)} needs JSON values to be saved: ${cause.message}`, { cause });
  }
}

/** One section, or none for a kind that has no values. */
export function valueSections(part: Outline, values: readonly unknown[]): Section[] {
  return hasValues(part) ? [textSection(values.map((value) => jsonOf(part, value)))] : [];
}

export function readKeys(reader: Reader, { name, ends }: Outline): Float64Array {
  return new Float64Array(reader.copy(`the handles of part ${show(name)}`, ends.length * 8).buffer);
}

export function readEntryValues(reader: Reader, part: Outline, keys: Float64Array): unknown[] {
  if (!hasValues(part)) return [];
  return readTexts(reader, keys.length, `part ${show(part.name)}`).map((text) => {
    try {
      return JSON.parse(text);
    } catch (cause) {
      throw reader.bad(`a value of part ${show(part.name)} is not JSON`, { cause });
    }
  });
}

/** Four texts for each part. */
export function outlineTexts(parts: readonly Outline[]): string[] {
  return parts.flatMap(({ name, kind, ends }) => [name, kind, ends[0] ?? "", ends[1] ?? ""]);
}
