// The `fields` option, which `diff` and `checksum` share.
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { checkOptions, checkOwnsItsData, checkRecord } from "../checks.js";
import { mismatch, show } from "../errors.js";
import type { FlatName } from "../schema/flat-types.js";
import type { Field, Shape } from "../schema/shape.js";
import type { Schema } from "../schema/types.js";
import type { Parts } from "../world/parts.js";
import type { WorldParts } from "../world/world.js";

export interface FieldOptions<S = Schema> {
  /**
   * Only these fields count, and the key.
   *
   * An `object` field that is left out needs no `clone`, `encode` or `decode`, and they are never called.
   */
  readonly fields?: readonly FlatName<S>[] | undefined;
}

export interface WorldFieldOptions<P = WorldParts> {
  /** For each arena that is named, only these fields count, and its key. Every other part counts whole. */
  readonly fields?:
    | {
        readonly [Name in keyof P as P[Name] extends AnyArena ? Name : never]?: P[Name] extends AnyArena<infer S>
          ? FieldOptions<S>["fields"]
          : never;
      }
    | undefined;
}

/** Undefined stands for every field. */
export type Choice = ReadonlySet<string> | undefined;

function namesOf({ shape }: Store, subject: string, names: unknown): Choice {
  if (names === undefined) return undefined;
  if (!Array.isArray(names)) throw mismatch(subject, "an array of names", names);
  return new Set(
    Array.from(names, (name) => shape.withMembers(name)).flatMap((fields) => fields.map(({ name }) => name)),
  );
}

function fieldsOption(options: unknown): unknown {
  return checkOptions(options as { fields?: unknown } | undefined, ["fields"]).fields;
}

/** What the options choose of an arena. Reading them may run the user's code. */
export function choiceFor(store: Store, options: unknown): Choice {
  return namesOf(store, "fields", fieldsOption(options));
}

/** What the options choose of each arena of a world, in the order of `parts.arenas`. */
export function choicesFor({ arenas, companions }: Parts, options: unknown): Choice[] {
  const fields = fieldsOption(options);
  if (fields === undefined) return arenas.map(() => undefined);
  checkRecord("For a world, fields", fields);
  checkOwnsItsData("For a world, fields", fields);
  const given = new Map(Object.entries(fields));
  for (const name of given.keys()) {
    if (arenas.some((part) => part.name === name)) continue;
    if (companions.some((part) => part.name === name))
      throw new TypeError(`Part ${show(name)} has no fields to choose`);
    const known = arenas.map((part) => part.name).join(", ") || "none";
    throw new TypeError(`Unknown part ${show(name)}; the world's arenas are ${known}`);
  }
  return arenas.map(({ name, store }) => namesOf(store, `The fields of ${show(name)}`, given.get(name)));
}

/** By name, since two schemas that differ in order are the same. Patches and checksums both follow this order. */
export function sortedFields({ fields }: Shape): Field[] {
  return [...fields].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The chosen fields and the key, in the order of their names. */
export function chosenFields({ shape, keys }: Store, choice: Choice): Field[] {
  const isChosen = (field: Field): boolean => !choice || choice.has(field.name) || field === keys?.field;
  return sortedFields(shape).filter(isChosen);
}
