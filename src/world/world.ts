// biome-ignore-all lint/complexity/noArguments: checkNoOptions looks past the last parameter

import { carryOut } from "../arena/transaction.js";
import type { AnyArena } from "../arena/views.js";
import { checkNoOptions } from "../checks.js";
import { describe, giveLook, type Look, original } from "../showing.js";
import { cloneArenas, companionCopy, copyParts } from "./copies.js";
import { equalParts } from "./equality.js";
import { collectParts, type Parts, partsOf, worlds } from "./parts.js";

/** Any `Links` or `SecondaryMap`. */
export interface AnyCompanion {
  readonly size: number;
  dispose(): void;
}

export type WorldParts = { readonly [name: string]: AnyArena | AnyCompanion };

const LOOK: Look<World> = {
  tag: "World",
  contents() {
    return this.parts;
  },
  describe(...args) {
    const entries = Object.entries(this.parts);
    return describe("World", entries.length, entries, args);
  },
};

// Outside the class, since a bundler renames a class that names itself.
function cloneOf(parts: Parts): unknown {
  const copy = new World(cloneArenas(parts) as WorldParts);
  const steps = partsOf(copy).companions.map((part, i) => companionCopy(part, parts.companions[i]));
  carryOut([], steps);
  return copy;
}

/** Several arenas and the companions between them, which are copied, compared, saved and patched as one. */
export class World<const P extends WorldParts = WorldParts> {
  readonly #parts: Readonly<P>;

  /** A companion whose arena is not a part, and two arenas with one id, are a `TypeError`. */
  constructor(parts: P) {
    checkNoOptions("new World", arguments[1]);
    const collected = collectParts(parts);
    const objectOf = (name: string): unknown => collected.all.find((part) => part.name === name)?.object;
    this.#parts = Object.freeze(Object.fromEntries(collected.names.map((name) => [name, objectOf(name)]))) as P;
    worlds.set(this, collected);
    giveLook(this as World, LOOK);
  }

  get parts(): Readonly<P> {
    return original(this).#parts;
  }

  /** A world of clones, whose companions follow the cloned arenas. O(n). A `SecondaryMap`'s values are shared. */
  clone(): World<P> {
    checkNoOptions("clone", arguments[0]);
    return cloneOf(partsOf(this)) as World<P>;
  }

  /**
   * Makes every part a copy of the other's, or none, in O(n). Only the `after` listeners are told of what goes, once
   * everything is in place. `SCHEMA_MISMATCH` if the parts differ in name, kind, fields or key.
   */
  copyFrom(other: World<P>): void {
    checkNoOptions("copyFrom", arguments[1]);
    copyParts(partsOf(this), partsOf(other));
  }

  /** Whether both have the same parts, with the same handles, values, links and entries, in the same order. O(n). */
  equals(other: World): boolean {
    checkNoOptions("equals", arguments[1]);
    return equalParts(partsOf(this), partsOf(other));
  }
}
