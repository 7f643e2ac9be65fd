// One number for the state of an arena or a world. It is a format, so no change may alter its value.
// See docs/checksum-format.md.
import { storeOf } from "../arena/arena.js";
import { INSERT, REARRANGE, whileAllLocked } from "../arena/locks.js";
import type { Store } from "../arena/store.js";
import type { AnyArena } from "../arena/views.js";
import { show } from "../errors.js";
import {
  type Choice,
  choiceFor,
  choicesFor,
  chosenFields,
  type FieldOptions,
  type WorldFieldOptions,
} from "../format/chosen-fields.js";
import { outlineTexts } from "../format/entries.js";
import { bytesSection, digest, type Section } from "../format/envelope.js";
import { textSection } from "../format/texts.js";
import { jsonOf } from "../schema/json.js";
import type { ColumnField, Field } from "../schema/shape.js";
import type { Schema } from "../schema/types.js";
import { isWorld, type Parts, partsOf } from "../world/parts.js";
import type { World, WorldParts } from "../world/world.js";
import { columnLanes, handleLanes } from "./lanes.js";
import { companionSections } from "./world.js";

function fieldSection(store: Store, field: Field): Section {
  if (field.cell) return columnLanes(store, field as ColumnField);
  const { hooks } = field.kind;
  if (hooks && !hooks.encode) {
    throw new TypeError(`Field ${show(field.name)} needs encode to count in a checksum. Or leave it out of fields`);
  }
  const values = store.readAll(field);
  return textSection(hooks ? values.map((value) => jsonOf(field, value)) : (values as string[]));
}

function hashArena(store: Store, choice: Choice): number {
  const fields = chosenFields(store, choice);
  return digest([
    bytesSection(Uint32Array.of(store.slotMap.size)),
    textSection(fields.flatMap(({ name, kind }) => [name, kind.name])),
    handleLanes(store),
    ...fields.map((field) => fieldSection(store, field)),
  ]);
}

function hashWorld({ all, stores, companions }: Parts, choices: readonly Choice[]): number {
  return digest([
    textSection(outlineTexts(all)),
    bytesSection(Uint32Array.from(stores, (store, i) => hashArena(store, choices[i]))),
    ...companions.flatMap(companionSections),
  ]);
}

/** Holds the rows still while `encode` functions run. */
function withHooks(stores: readonly Store[], run: () => number): number {
  return whileAllLocked(stores, INSERT | REARRANGE, "an encode function", run);
}

/** As for an arena, over every part. A `SecondaryMap` whose values are not JSON is a `TypeError`. */
export function checksum<P extends WorldParts>(world: World<P>, options?: WorldFieldOptions<NoInfer<P>>): number;
/**
 * An unsigned 32-bit hash of the live handles, their values and their order, in O(n). Two arenas that `diff` finds alike
 * have the same, on every engine and in every release. An `object` field that counts needs `encode` (`TypeError`).
 */
export function checksum<S extends Schema>(arena: AnyArena<S>, options?: FieldOptions<NoInfer<S>>): number;
/** For code that serves both, as `snapshot` does. */
export function checksum(source: AnyArena | World): number;
export function checksum(source: unknown, options?: unknown): number {
  if (isWorld(source)) {
    const parts = partsOf(source);
    const choices = choicesFor(parts, options);
    return withHooks(parts.stores, () => hashWorld(parts, choices));
  }
  const store = storeOf(source);
  const choice = choiceFor(store, options);
  return withHooks([store], () => hashArena(store, choice));
}
