import { ID } from "../../assembly/layout.js";
import type { Store } from "./store.js";
import { readValues } from "./values.js";

const SHOWN = 10;

export type NodeInspect = (value: unknown, options: object) => string;

/** What Node's `console.log` prints: the size, and the first entities by handle. */
export function describe(store: Store, depth: number | null, options: object, inspect: NodeInspect): string {
  const { table } = store;
  const title = `Arena(${table.size}) #${table.words[ID]}`;
  if (depth !== null && depth < 0) return `[${title}]`;
  const first = new Map<number, object>();
  for (let row = 0; row < Math.min(table.size, SHOWN); row++) first.set(table.handleAt(row), readValues(store, row));
  // An entity may hold its own arena, and Node's check for cycles does not reach across this call.
  const body = inspect(first, { ...options, depth: Math.min(depth ?? 4, 4) }).replace(/^Map\(\d+\)/, "");
  return table.size > SHOWN ? `${title}${body} and ${table.size - SHOWN} more` : title + body;
}
