// A text that differs when the values do, for deep comparisons of refs.

const identities = /* @__PURE__ */ new WeakMap<object, number>();
let lastIdentity = 0;

function isData(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** A primitive's value, or an object's identity. */
function atom(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Object(value) !== value)
    return Object.is(value, -0) ? "-0" : String(value) + (typeof value === "bigint" ? "n" : "");
  if (!identities.has(value as object)) identities.set(value as object, ++lastIdentity);
  return `#${identities.get(value as object)}`;
}

/** An array or a plain object whose entries are being spelt out. */
interface Visit {
  readonly object: object;
  readonly entries: [string, unknown][];
  readonly parts: string[];
}

/**
 * Arrays and plain objects are spelt out, each on a line to which later lines refer: `{ a: [1], b: [1] }` gives
 * `["0":1]` and `{"a":@0,"b":@0}`. Any other object, and one that is met inside itself, stands for its identity.
 * Each object is read once, however many paths lead to it.
 */
export function fingerprint(value: unknown): string {
  if (!isData(value)) return atom(value);
  const lines = new Map<string, string>();
  // Undefined for an object on the path.
  const names = new Map<unknown, string | undefined>();
  const path: Visit[] = [];
  const enter = (object: object): void => {
    names.set(object, undefined);
    path.push({ object, entries: Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)), parts: [] });
  };
  enter(value);
  while (path.length > 0) {
    const { object, entries, parts } = path[path.length - 1];
    if (parts.length < entries.length) {
      const [key, part] = entries[parts.length];
      if (isData(part) && !names.has(part)) enter(part);
      else parts.push(`${JSON.stringify(key)}:${names.get(part) ?? atom(part)}`);
      continue;
    }
    const line = Array.isArray(object) ? `[${parts}]` : `{${parts}}`;
    if (!lines.has(line)) lines.set(line, `@${lines.size}`);
    names.set(object, lines.get(line));
    path.pop();
  }
  return [...lines.keys()].join("\n");
}
