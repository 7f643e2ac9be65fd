import type { Store } from "../../arena/store.js";
import type { SlotMap } from "../../wasm/slot-map.js";

/** A weak map for each arena in turn, keyed by its table. The last one holds the value. */
type Level = WeakMap<SlotMap, object>;

/**
 * Keeps a value until one of some arenas relocates. The value is reached only through their present tables, so it may
 * refer to those and to views of them, and still goes with the first that is given up. A listener would do that too,
 * but through it the arenas would keep every dropped kernel.
 */
export class UntilRelocation<T extends object> {
  private readonly stores: readonly Store[];
  private readonly make: () => T;
  private readonly first: Level = new WeakMap();

  constructor(stores: readonly Store[], make: () => T) {
    this.stores = [...new Set(stores)];
    this.make = make;
  }

  /** Allocates only at the first call, and at the first after a relocation. */
  get(): T {
    const { stores } = this;
    let found: object = this.first;
    for (let i = 0; i < stores.length; i++) {
      const level = found as Level;
      const { slotMap } = stores[i];
      let next = level.get(slotMap);
      if (!next) {
        next = i < stores.length - 1 ? new WeakMap() : this.make();
        level.set(slotMap, next);
      }
      found = next;
    }
    return found as T;
  }
}
