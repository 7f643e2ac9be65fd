// What a run writes when it ends, with a class for each kind. None of them runs the user's code, or can fail once planned.
// The loops count by index, since a steady run must not allocate.
import { ADD, ASSIGN, MAX, MIN, REMOVE } from "../../../assembly/effects/layout.js";
import { classOf } from "../../checks.js";
import type { Element, TypedArray } from "../../schema/elements.js";
import type { ColumnField, Field } from "../../schema/shape.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import type { EffectCalls } from "../effects-module.js";
import type { Combining } from "../ir/program.js";
import { Elements } from "./elements.js";
import { bufferOf, covering, lengthOf, offsetOf } from "./extents.js";
import type { RunInputs } from "./inputs.js";
import { Log } from "./log.js";
import type { Memory } from "./memory.js";

export interface Target {
  readonly log: Log;
  /** Returns the bytes that the log needs. */
  plan(inputs: RunInputs): number;
  commit(calls: EffectCalls, memory: Memory, inputs: RunInputs): void;
}

const COMBININGS: Readonly<Record<Combining, number>> = { add: ADD, max: MAX, min: MIN, assign: ASSIGN };

/** Lists the places that were written, and returns their number. */
function listed(calls: EffectCalls, log: Log): number {
  calls.isDense(log.address);
  return calls.list(log.address, log.places);
}

/** `isSparing` leaves all other elements untouched, however many were written. Returns how many places it listed. */
function applyTo(elements: Elements, calls: EffectCalls, memory: Memory, log: Log, isSparing: boolean): number {
  elements.useCopyAt(memory, log.elements);
  // No assigned value leaves a place as it is.
  if (!isSparing && log.combining !== ASSIGN && calls.isDense(log.address)) {
    elements.applyToAll(calls, log);
    return 0;
  }
  const count = listed(calls, log);
  elements.applyToListed(calls, log, count);
  return count;
}

export class FieldTarget implements Target {
  readonly log: Log;
  private readonly slotMap: SlotMap;
  private readonly field: ColumnField;
  private readonly elements: Elements;
  private rows = -1;

  constructor(slotMap: SlotMap, field: ColumnField, combining: Combining) {
    this.log = new Log(COMBININGS[combining]);
    this.slotMap = slotMap;
    this.field = field;
    this.elements = new Elements(field.cell.element);
  }

  /** Whether it belongs to an optional field. Then it must come after the effect on that field's bool. */
  get isMember(): boolean {
    return this.field.presence !== undefined;
  }

  plan(): number {
    const { slotMap, field, elements } = this;
    const rows = covering(slotMap.size, this.rows, slotMap.capacity);
    if (rows !== this.rows)
      elements.lieAt(slotMap.block.segment.buffer, slotMap.addressOf(field.place, 0), rows * field.width);
    this.rows = rows;
    return this.log.plan(elements.length, elements.bytes);
  }

  commit(calls: EffectCalls, memory: Memory): void {
    const { slotMap, log, elements } = this;
    const { presence, width } = this.field;
    const count = applyTo(elements, calls, memory, log, this.isMember);
    if (!presence) return;
    // The members of a field that is not there are blank.
    const flags = slotMap.startOf(presence.place);
    for (let i = 0; i < count; i++) {
      const place = memory.words[(log.places >> 2) + i];
      if (slotMap.data.getUint8(flags + (place - (place % width)) / width) === 0) elements.clear(place);
    }
  }
}

export class TableTarget implements Target {
  readonly log: Log;
  private readonly table: number;
  private readonly elements: Elements;
  private array: TypedArray | undefined = undefined;
  /** Whether another thread may be writing other elements. */
  private isShared = false;

  constructor(table: number, element: Element, combining: Combining) {
    this.log = new Log(COMBININGS[combining]);
    this.table = table;
    this.elements = new Elements(element);
  }

  plan({ tables }: RunInputs): number {
    const { elements } = this;
    const array = tables[this.table];
    const length = lengthOf.call(array);
    if (array !== this.array || length !== elements.length) {
      const buffer = bufferOf.call(array);
      elements.lieAt(buffer, offsetOf.call(array), length);
      this.isShared = classOf(buffer) !== "ArrayBuffer";
      this.array = array;
    }
    return this.log.plan(length, elements.bytes);
  }

  commit(calls: EffectCalls, memory: Memory): void {
    applyTo(this.elements, calls, memory, this.log, this.isShared);
  }
}

/** A number of a record. It only notes the result, since writing it may call a setter. */
export class RecordTarget implements Target {
  readonly log: Log;
  private readonly number: number;

  constructor(number: number, combining: Combining) {
    this.log = new Log(COMBININGS[combining], combining !== "assign");
    this.number = number;
  }

  plan(): number {
    return this.log.plan(1, 0);
  }

  commit(calls: EffectCalls, memory: Memory, inputs: RunInputs): void {
    const { log } = this;
    if (listed(calls, log) > 0) inputs.setResult(this.number, memory.numbers[log.listedResults(memory) >> 3]);
  }
}

/** The strings and objects of an optional field, which are emptied in each row that was written. */
export class BlanksTarget implements Target {
  readonly log: Log = new Log(ASSIGN);
  private readonly slotMap: SlotMap;
  private readonly members: readonly Field[];

  constructor(slotMap: SlotMap, presence: Field) {
    this.slotMap = slotMap;
    this.members = presence.optional?.members.filter(({ cell }) => !cell) ?? [];
  }

  plan(): number {
    return this.log.plan(this.slotMap.size, 0);
  }

  commit(calls: EffectCalls, { words }: Memory): void {
    const { log, members } = this;
    const count = listed(calls, log);
    for (let member = 0; member < members.length; member++) {
      const { place, kind } = members[member];
      const column = this.slotMap.loose.columns[place];
      for (let i = 0; i < count; i++) column[words[(log.places >> 2) + i]] = kind.blank;
    }
  }
}

/** The rows that go from one arena. It only notes their handles, since removing them may call listeners. */
export class RemovalTarget implements Target {
  readonly log: Log = new Log(REMOVE);
  private readonly slotMap: SlotMap;
  /** Its place among the program's removals. */
  private readonly index: number;

  constructor(slotMap: SlotMap, index: number) {
    this.slotMap = slotMap;
    this.index = index;
  }

  plan(): number {
    return this.log.plan(this.slotMap.size, 0);
  }

  commit(calls: EffectCalls, { words }: Memory, inputs: RunInputs): void {
    inputs.removals[this.index].note(words, this.log.places >> 2, listed(calls, this.log));
  }
}
