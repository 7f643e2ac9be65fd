// Fills in a run's frame. The loops count by index, since a steady run must not allocate, also before it is optimised.

import type { SlotMap } from "../../wasm/slot-map.js";
import type { ArenaInput } from "../frame.js";
import { SLOTS } from "../ir/program.js";
import type { Compiled } from "../modules.js";
import type { RunInputs } from "./inputs.js";

export function addressOf(slotMap: SlotMap, place: number): number {
  return place === SLOTS ? slotMap.slotsAddress : slotMap.addressOf(place, 0);
}

/** `at` is the frame's index in the view, here and below. */
export function writeParameters(numbers: Float64Array, at: number, { needs }: Compiled, inputs: RunInputs): void {
  const { parameters } = needs;
  for (let slot = 0; slot < parameters.length; slot++) numbers[at + slot] = inputs.numberAt(parameters[slot]);
}

/** For a run on the arena's own columns. */
export function writeColumns(words: Int32Array, at: number, { needs, frame }: Compiled, slotMap: SlotMap): void {
  const { columns } = needs;
  for (let i = 0; i < columns.length; i++) words[at + frame.columnWords + i] = slotMap.addressOf(columns[i].place, 0);
}

/** For look-ups in the arena where it lies. */
export function writeArena(words: Int32Array, at: number, input: ArenaInput, slotMap: SlotMap): void {
  const { parts } = input;
  words[at + input.sizeWord] = slotMap.size;
  words[at + input.slotCountWord] = slotMap.slotCount;
  for (let i = 0; i < parts.length; i++) words[at + parts[i].word] = addressOf(slotMap, parts[i].place);
}
