import { checkOptions, checkRange } from "../checks.js";
import type { Defaults } from "../schema/types.js";
import type { Store } from "./store.js";

/** `S` is the schema, which only `defaults` needs. `D` is for the constructor, whose defaults may hold refs. */
export interface ArenaOptions<K extends string = never, S = unknown, D = Defaults<S>> {
  /** Rows to reserve at the start. */
  readonly capacity?: number | undefined;
  /** An insertion past this size throws `FULL`. */
  readonly maxSize?: number | undefined;
  /**
   * 1 to 1,023. With a fixed id, the same calls give the same handles in every run.
   *
   * Default ids count up from 1, and wrap after 1,023. They skip the id of every living arena, including clones,
   * restored arenas and those of another copy of the package. An id that this option or a snapshot has ever named is
   * used last.
   *
   * An id is free again once its last arena has been garbage-collected, which is noticed only between tasks. When all
   * are in use, new arenas share the 64 youngest ids in turn.
   */
  readonly id?: number | undefined;
  /** A string or integer field whose values are unique, for `byKey`. */
  readonly key?: K | undefined;
  /**
   * Values for the fields that an insertion leaves out. They are checked as `set` checks them, and copied. An `object`
   * field takes a function, which is called for each entity that needs a value.
   */
  readonly defaults?: D | undefined;
}

/** The rows `from` (0 by default) up to and not including `to` (`size` by default). */
export interface RowRange {
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

export function rowsOf(store: Store, range: RowRange | undefined): { from: number; to: number } {
  // Read before the size is, since a getter may change it.
  const { from, to } = checkOptions(range, ["from", "to"]);
  return checkRange(from, to, store.slotMap.size);
}

export interface SortOptions extends RowRange {
  descending?: boolean;
}
