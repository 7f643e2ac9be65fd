import { mismatch } from "../errors.js";
import type { Field } from "./shape.js";

/** Whether JSON gives the value back. It would turn a Map into `{}`, and NaN into null. */
function survives(value: unknown): boolean {
  if (typeof value !== "object")
    return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  return value === null || Array.isArray(value) || Object.prototype.toString.call(value) === "[object Object]";
}

/** The JSON of what an `object` field's `encode` makes of a value, or "" for `undefined`. */
export function jsonOf({ kind, subject }: Field, value: unknown): string {
  if (value === undefined) return "";
  return JSON.stringify(kind.hooks?.encode?.(value), function (this: unknown, key: string, part: unknown): unknown {
    // A property that is left out reads as `undefined` again.
    if (survives(part) || (part === undefined && key !== "" && !Array.isArray(this))) return part;
    throw mismatch(subject, "encoded as JSON values", part);
  });
}
