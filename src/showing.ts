// How objects with private state look to loggers, test runners and frameworks.

export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

export type NodeInspect = (value: unknown, options: object) => string;

const SHOWN = 10;

/** What Node's `console.log` prints: a title, and the first of `size` entries, each as `key => value`. */
export function describe(
  title: string,
  size: number,
  entries: Iterable<readonly [unknown, unknown]>,
  [depth, options, inspect]: InspectArguments,
): string {
  if (depth !== null && depth < 0) return `[${title}]`;
  const first = new Map<unknown, unknown>();
  for (const [key, value] of entries) if (first.set(key, value).size === SHOWN) break;
  // A value may hold its own container, and Node's check for cycles does not reach across this call.
  const body = inspect(first, { ...options, depth: Math.min(depth ?? 4, 4) }).replace(/^Map\(\d+\)/, "");
  return size > first.size ? `${title}${body} and ${size - first.size} more` : title + body;
}

export type InspectArguments = [depth: number | null, options: object, inspect: NodeInspect];

/** How the objects of one class look. */
export interface Look<T> {
  readonly tag: string;
  contents(this: T): unknown;
  describe(this: T, ...args: InspectArguments): string;
}

const ORIGINAL: unique symbol = /* @__PURE__ */ Symbol("original");

/**
 * Deep comparisons read own enumerable properties alone, so `contents` is one. Tools that walk state read those too, and
 * must not pay for a copy of everything. So the copy is made one level further down, where they do not go: a spread
 * stops at `contents`, Redux at a frozen object, and React at a name that starts with an underscore.
 *
 * Vue wraps only what has no tag. A method under a computed name would keep the class in every bundle.
 */
export function giveLook<T extends object>(object: T, { tag, contents, describe }: Look<T>): void {
  const lazy = Object.defineProperty({}, "_copy", { enumerable: true, get: contents.bind(object) });
  Object.defineProperty(object, "contents", { enumerable: true, value: Object.freeze(lazy) });
  Object.defineProperty(object, ORIGINAL, { value: object });
  Object.defineProperty(object, Symbol.toStringTag, { value: tag });
  Object.defineProperty(object, INSPECT, { value: describe });
}

/**
 * The object with a look that a proxy stands for, or else the value itself. A proxy cannot reach private state, and
 * Valtio puts one around everything that is not iterable.
 */
export function original<T>(value: T): T {
  return (value as { [ORIGINAL]?: T } | undefined)?.[ORIGINAL] ?? value;
}
