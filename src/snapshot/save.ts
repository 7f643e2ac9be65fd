import { F32 } from "../../assembly/layout.js";
import { INSERT, REARRANGE, whileLocked } from "../arena/locks.js";
import type { Store } from "../arena/store.js";
import { ARENA_SNAPSHOT, type Bytes, bytesSection, type Section, seal } from "../format/envelope.js";
import { textSection } from "../format/texts.js";
import { looseSection, unifyNaNs } from "../format/values.js";
import type { ColumnField } from "../schema/shape.js";
import { countsOf, revivedSections, slotSections } from "./slots.js";

export function saveArena(store: Store): Bytes {
  const { fields } = store.shape;
  // These come first, because `encode` is the user's code and may relocate the arena.
  const values = whileLocked(store, INSERT | REARRANGE, "an encode function", () =>
    fields.map((field) =>
      field.cell ? columnSection(store, field as ColumnField) : looseSection(field, store.readAll(field)),
    ),
  );
  const { slotMap, keys } = store;
  const { size, slotCount, freeCount } = countsOf(slotMap);
  const key = keys ? fields.indexOf(keys.field) + 1 : 0;
  const counts = Uint32Array.of(slotMap.id, slotMap.maxSize, size, slotCount, freeCount, fields.length, key);
  const revived = revivedSections(slotMap);
  // The oldest version that can describe the arena, which more readers know.
  return seal(ARENA_SNAPSHOT, revived.length > 0 ? 2 : 1, [
    bytesSection(counts),
    textSection(fields.flatMap(({ name, kind }) => [name, kind.name])),
    ...slotSections(slotMap),
    ...revived,
    ...values,
  ]);
}

function columnSection(store: Store, { place, cell }: ColumnField): Section {
  const { size } = store.slotMap;
  const { code } = cell.element;
  return {
    length: size * cell.stride,
    write(bytes: Uint8Array): void {
      const { slotMap } = store;
      bytes.set(slotMap.bytesOf(place));
      // Searching the column for a NaN in JavaScript is slow. A sum in WebAssembly is far quicker, and any NaN makes it
      // NaN. The benchmark case "save: snapshot" shows the gain.
      const hasNaN =
        code >= F32 && Number.isNaN(slotMap.core.sum(code, slotMap.addressOf(place, 0), size * cell.width));
      if (hasNaN) unifyNaNs(cell, bytes);
    },
  };
}
