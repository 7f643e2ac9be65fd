export type ArenaErrorCode =
  | "STALE_HANDLE"
  | "FOREIGN_HANDLE"
  | "INVALID_HANDLE"
  | "FULL"
  | "OUT_OF_MEMORY"
  | "BORROWED"
  | "DUPLICATE_KEY"
  | "SCHEMA_MISMATCH"
  | "OCCUPIED"
  | "BAD_SNAPSHOT"
  | "PATCH_MISMATCH"
  | "BAD_PATCH"
  | "WASM_UNAVAILABLE";

/**
 * Every failure other than a wrong type (`TypeError`) or a value out of range (`RangeError`).
 *
 * Options given to a call that takes none are a `TypeError`, except in calls on one entity, such as `get`. A call that
 * may be passed an event or a `thisArg`, such as `clear` or `forEach`, refuses only names such as `from` or `fields`.
 */
export class ArenaError extends Error {
  declare readonly name: string;
  readonly code: ArenaErrorCode;

  constructor(code: ArenaErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    // An assignment would throw on a host that has frozen Error.prototype, which has a name too.
    Object.defineProperty(this, "name", { value: "ArenaError", writable: true, enumerable: true, configurable: true });
    this.code = code;
  }
}

/** Describes any value for a message, without running its code. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

/** The error for a value that is not what `subject` must be: a `RangeError` if its type at least is right. */
export function mismatch(subject: string, expected: string, value: unknown, rightType = false): Error {
  return new (rightType ? RangeError : TypeError)(`${subject} must be ${expected}, not ${show(value)}`);
}

export function outOfMemory(bytes: number, cause: unknown): ArenaError {
  return new ArenaError("OUT_OF_MEMORY", `The engine refused ${bytes} bytes of memory`, { cause });
}

/** Runs an allocation. Engines refuse in different ways, and what Firefox throws is no `Error`. */
export function allocating<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (cause) {
    throw outOfMemory(bytes, cause);
  }
}

export function newArray<T>(type: { new (length: number): T; BYTES_PER_ELEMENT: number }, length: number): T {
  return allocating(length * type.BYTES_PER_ELEMENT, () => new type(length));
}
