// Checks of arguments. None of them coerces.
import { mismatch } from "./errors.js";

export function checkInteger(subject: string, value: unknown, low: number, high: number): number {
  if (Number.isInteger(value) && (value as number) >= low && (value as number) <= high) return value as number;
  const range = high === Infinity ? `of ${low} or more` : `from ${low} to ${high}`;
  throw mismatch(subject, `an integer ${range}`, value, typeof value === "number");
}

export function checkType(subject: string, value: unknown, type: string): void {
  if (typeof value !== type) throw mismatch(subject, `a ${type}`, value);
}

export function checkRecord(subject: string, value: unknown): asserts value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw mismatch(subject, "an object", value);
}

export function checkIterable(subject: string, value: unknown): asserts value is Iterable<unknown> {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) {
    throw mismatch(subject, "iterable", value);
  }
}

/** Refuses an unknown option, which is most likely a misspelt one. */
export function checkOptions<T extends object>(options: T | undefined, known: readonly (keyof T)[]): Partial<T> {
  if (options === undefined) return {};
  checkRecord("The options", options);
  for (const name of Object.keys(options)) {
    if (!known.includes(name as keyof T)) throw mismatch("An option", `one of ${known.join(", ")}`, name);
  }
  return options;
}

/** The value of the only option of a call, which is off by default. */
export function checkFlag<Name extends string>(
  options: { readonly [N in Name]?: boolean | undefined } | undefined,
  name: Name,
): boolean {
  const flag: unknown = checkOptions(options, [name])[name];
  if (flag !== undefined) checkType(name, flag, "boolean");
  return flag === true;
}

export function checkLength(subject: string, values: ArrayLike<unknown>, length: number): void {
  if (values.length !== length) throw mismatch(subject, `of length ${length}`, values.length, true);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as ArrayLike<unknown>).length === "number";
}
