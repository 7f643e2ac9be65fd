// Checks of arguments. None of them coerces.
import { mismatch, show } from "./errors.js";

/** The only own property that a spread takes from a ref or a live vector. Its values stay behind. */
export const VALUES_LEFT_BEHIND: unique symbol = /* @__PURE__ */ Symbol.for("slot-arena values");

let hasBeenRead = false;

/** Comes when that property is read, as a spread does. */
export function noteSpread(): void {
  hasBeenRead = true;
}

/** Most programs never spread a ref, and then `set` and `insert` need not look for the property. */
export function mayBeSpread(values: object): boolean {
  return hasBeenRead && VALUES_LEFT_BEHIND in values;
}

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

/** For a call that takes an arena or a world, such as `copyFrom`, which may be given a snapshot by mistake. */
export function checkNotBytes(subject: string, value: unknown): void {
  if (ArrayBuffer.isView(value))
    throw new TypeError(`${subject} cannot be bytes. Open a snapshot with restore() first`);
}

/** The object's class as the language reports it: "Map", "Promise", "Arena", or "Object" for what has none. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Refuses an object that plainly holds something, but not in own enumerable properties, which are all that is read. */
export function checkOwnsItsData(subject: string, value: object): void {
  const name = classOf(value);
  if (name !== "Arena" && (name === "Object" || name === "Module" || Object.keys(value).length > 0)) return;
  const advice: Record<string, string | undefined> = {
    Arena: ". Its schema is arena.schema, and clone() copies it",
    Map: ". Convert it with Object.fromEntries",
    Promise: ". Await it first",
  };
  throw new TypeError(`${subject} must be in an object's own properties, not in this ${name}${advice[name] ?? ""}`);
}

function inheritedProperty(value: object, name: string): PropertyDescriptor | undefined {
  let above = Object.getPrototypeOf(value);
  // The last prototype is the realm's Object.prototype, which holds nothing that was meant for us.
  while (above !== null && Object.getPrototypeOf(above) !== null) {
    const found = Object.getOwnPropertyDescriptor(above, name);
    if (found) return found;
    above = Object.getPrototypeOf(above);
  }
  return undefined;
}

/** Refuses an object that gives one of the `names` only by inheritance, since that value would be lost in silence. */
export function checkNotInherited(subject: string, value: object, names: readonly string[]): void {
  const hasOwnData = Object.keys(value).length > 0;
  for (const name of names) {
    if (!(name in value) || Object.hasOwn(value, name)) continue;
    const found = inheritedProperty(value, name);
    if (found?.get || (found?.enumerable && !hasOwnData)) {
      throw new TypeError(`${subject} must be own properties, but ${show(name)} is inherited. Pass a plain object`);
    }
  }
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
  if (options.constructor !== Object) checkOwnsItsData("The options", options);
  for (const name of Object.keys(options)) {
    if (!known.includes(name as keyof T)) throw mismatch("An option", `one of ${known.join(", ")}`, name);
  }
  return options;
}

/** Whether it is an object that is no array and no instance of a class. */
export function isPlain(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  // By its depth, because a plain object from another realm has another prototype.
  return Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
}

/**
 * Refuses options for a call that takes none. `extra` is the argument after the call's last parameter, read from
 * `arguments` so that neither the call's type nor its `length` shows it. Only a plain object counts as options, since
 * `arenas.map(snapshot)` passes an index there, and a DOM listener gets an event.
 *
 * Some calls may be given a plain object for another reason, such as an emitter's payload or a `thisArg`.
 * They list the `suspects`, and only those names are refused.
 */
export function checkNoOptions(call: string, extra: unknown, suspects?: readonly string[]): void {
  if (!isPlain(extra)) return;
  for (const name of Object.keys(extra)) {
    if ((suspects && !suspects.includes(name)) || (extra as Record<string, unknown>)[name] === undefined) continue;
    const advice =
      name === "fields"
        ? ". To send only some fields, use diff(empty, arena, { fields }) from an empty arena with the same id"
        : "";
    throw new TypeError(`${call} takes no options, but was given ${show(name)}${advice}`);
  }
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

/** A half-open range of `size` rows. What is left out reaches to that end. */
export function checkRange(from: unknown, to: unknown, size: number): { from: number; to: number } {
  const end = to === undefined ? size : checkInteger("The range's to", to, 0, size);
  return { from: from === undefined ? 0 : checkInteger("The range's from", from, 0, end), to: end };
}

export function checkLength(subject: string, values: ArrayLike<unknown>, length: number): void {
  if (values.length !== length) throw mismatch(subject, `of length ${length}`, values.length, true);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as ArrayLike<unknown>).length === "number";
}
