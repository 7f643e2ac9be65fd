// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter
import { storeOf } from "../arena/arena.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions } from "../checks.js";
import { handleIn } from "../handle.js";
import { BATCH_ROWS, scan } from "../scan/scan.js";
import { type Filter, rowPasses } from "../scan/test.js";
import { describe, giveLook, type Look } from "../showing.js";
import { markedHandles } from "../wasm/marks.js";
import { filterOf } from "./conditions.js";
import { matchingHandles, matchingRefs } from "./loops.js";
import type { Conditions, GivenConditions, QueryOf } from "./types.js";
import { type Changes, watch } from "./watch.js";

const LOOK: Look<Query> = {
  tag: "Query",
  contents() {
    return [...Query.entriesOf(this)];
  },
  describe(...args) {
    const count = this.count();
    return describe(`Query(${count})`, count, Query.entriesOf(this), args);
  },
};

/** A query without its types. It holds no list of members, and scans at each call. */
class Query {
  readonly #store: Store;
  readonly #filter: Filter;

  // A static block, which could keep this to the module, would keep the class in every bundle.
  static *entriesOf(query: Query): Iterable<[number, unknown]> {
    const store = query.#store;
    for (const handle of query) yield [handle, store.readRow(store.slotMap.rowOf(handle))];
  }

  constructor(store: Store, filter: Filter) {
    this.#store = store;
    this.#filter = filter;
    giveLook<Query>(this, LOOK);
  }

  [Symbol.iterator](): IterableIterator<number> {
    return matchingHandles(this.#store, this.#filter);
  }

  refs(): IterableIterator<object> {
    if (arguments.length > 0) checkNoOptions("refs", arguments[0]);
    return matchingRefs(this.#store, this.#filter);
  }

  count(): number {
    if (arguments.length > 0) checkNoOptions("count", arguments[0]);
    const { slotMap } = this.#store;
    return scan(slotMap, this.#filter, 0, slotMap.size);
  }

  first(): number | undefined {
    if (arguments.length > 0) checkNoOptions("first", arguments[0]);
    const { slotMap } = this.#store;
    // In steps that grow, so that an early match is found early.
    for (let from = 0, step = 1024; from < slotMap.size; from += step, step = Math.min(step * 4, BATCH_ROWS)) {
      const count = scan(slotMap, this.#filter, from, Math.min(from + step, slotMap.size));
      if (count > 0) return markedHandles(slotMap, from, 1)[0];
    }
    return undefined;
  }

  has(entity: unknown): boolean {
    const handle = handleIn(entity);
    const { slotMap } = this.#store;
    const row = slotMap.rowOf(handle);
    return row >= 0 && rowPasses(slotMap, this.#filter, row);
  }

  watch(): () => Changes {
    checkNoOptions("watch", arguments[0]);
    return watch(this.#store, this.#filter);
  }
}

/**
 * The entities that meet the conditions. It holds no list, and scans the columns when it is asked.
 * An unknown field or comparison, or a value of the wrong type, is a `TypeError`.
 */
export function query<A extends AnyArena, const C extends Conditions<A["schema"]> | undefined>(
  arena: A,
  conditions: GivenConditions<A["schema"], C>,
): QueryOf<A, C>;
/** Every entity of the arena. */
export function query<A extends AnyArena>(arena: A): QueryOf<A, undefined>;
export function query(arena: unknown, conditions?: unknown): unknown {
  if (arguments.length > 2) checkNoOptions("query", arguments[2]);
  const store = storeOf(arena);
  return new Query(store, filterOf(store.shape, conditions));
}
