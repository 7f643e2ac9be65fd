// The arenas and tables that a run looks things up in, and how it reaches each.
import type { Store } from "../../arena/store.js";
import type { TypedArray } from "../../schema/elements.js";
import type { Segment } from "../../wasm/segment.js";
import type { SlotMap } from "../../wasm/slot-map.js";
import { WIDEST_CONSECUTIVE } from "../emit/lookups.js";
import type { ArenaInput, ArenaPart, TableInput } from "../frame.js";
import { SLOTS } from "../ir/program.js";
import type { Compiled, Run } from "../modules.js";
import { covering, lengthOf } from "./extents.js";
import { addressOf, writeArena } from "./frame.js";
import type { Memory } from "./memory.js";
import { roundedUp } from "./scratch.js";

/**
 * A kernel reads another memory either from a copy, or by calling a reader for each load. One such call takes about as
 * long as copying this many bytes, so a copy is made if it has no more bytes than this for each load.
 * The benchmark case "springs: effects" shows the gain.
 */
const BYTES_A_LOAD = 16;
/** Up to this many bytes are copied however few rows run. */
const FEW_BYTES = 1024;

function padded(bytes: number): number {
  return roundedUp(bytes, 16);
}

/** Copies the live part of a column or a slot table. It takes some to spare, so that its view lasts while that varies. */
class PartCopy {
  readonly part: ArenaPart;
  private readonly slotMap: SlotMap;
  private view: Uint8Array | undefined = undefined;
  private covered = -1;

  constructor(part: ArenaPart, slotMap: SlotMap) {
    this.part = part;
    this.slotMap = slotMap;
  }

  measure(): number {
    const { slotMap, part } = this;
    const isSlots = part.place === SLOTS;
    const count = isSlots ? slotMap.slotCount : slotMap.size;
    const covered = covering(count, this.covered, isSlots ? slotMap.slotCapacity : slotMap.capacity);
    if (covered !== this.covered) this.view = undefined;
    this.covered = covered;
    // Row 0 is loaded even from an arena that has none.
    return padded((this.covered + 1) * part.cell.stride);
  }

  /** Call it after `measure`, which decides how much is copied. */
  copyTo({ bytes }: Memory, address: number): void {
    const { slotMap, part } = this;
    this.view ??= new Uint8Array(
      slotMap.block.segment.buffer,
      addressOf(slotMap, part.place),
      this.covered * part.cell.stride,
    );
    bytes.set(this.view, address);
  }
}

/**
 * - `beside`: it lies in the memory that the kernel runs in. Only columns that the run writes are copied.
 * - `copied`: it lies in another, and all that is read of it is copied.
 * - `across`: it lies in another, and is too large to copy. The kernel calls that memory's readers.
 * - `staged`: it is the kernel's own, and the written columns are too large to copy. The run must go to scratch memory.
 */
type Reach = "beside" | "copied" | "across" | "staged";

class ArenaSource {
  readonly input: ArenaInput;
  readonly slotMap: SlotMap;
  reach: Reach = "beside";
  private readonly copies: readonly PartCopy[];

  constructor(input: ArenaInput, slotMap: SlotMap) {
    this.input = input;
    this.slotMap = slotMap;
    this.copies = input.parts.map((part) => new PartCopy(part, slotMap));
  }

  private isCopied({ part }: PartCopy): boolean {
    return this.reach === "copied" || (this.reach === "beside" && part.isWritten);
  }

  /** Chooses the reach, and returns the bytes to copy. */
  plan(home: Segment | undefined, rows: number): number {
    const { copies } = this;
    this.reach = this.slotMap.block.segment === home ? "beside" : "copied";
    let bytes = 0;
    for (let i = 0; i < copies.length; i++) if (this.isCopied(copies[i])) bytes += copies[i].measure();
    if (bytes <= FEW_BYTES + rows * this.input.loads * BYTES_A_LOAD) return bytes;
    this.reach = this.reach === "beside" ? "staged" : "across";
    return 0;
  }

  /** Returns the address after its copies. */
  write(memory: Memory, at: number, start: number): number {
    const { copies } = this;
    writeArena(memory.words, at, this.input, this.slotMap);
    let address = start;
    for (let i = 0; i < copies.length; i++) {
      if (!this.isCopied(copies[i])) continue;
      copies[i].copyTo(memory, address);
      memory.words[at + copies[i].part.word] = address;
      address += copies[i].measure();
    }
    return address;
  }
}

class TableSource {
  private readonly input: TableInput;
  private array: TypedArray = new Uint8Array(0);
  /** Whether another thread may lengthen it between `plan` and `write`. */
  private mayGrow = false;
  private length = 0;

  constructor(input: TableInput) {
    this.input = input;
  }

  use(arrays: readonly TypedArray[]): void {
    const array = arrays[this.input.table];
    if (array === this.array) return;
    this.array = array;
    this.mayGrow = (array.buffer as { growable?: boolean }).growable === true;
  }

  private get bytes(): number {
    return padded((this.length + 1) * (this.input.cell?.stride ?? 0));
  }

  plan(): number {
    this.length = lengthOf.call(this.array);
    return this.bytes;
  }

  /** Returns the address after its copy. */
  write(memory: Memory, at: number, address: number): number {
    const { input, array, length } = this;
    memory.words[at + input.lengthWord] = Math.min(length, 2 ** 31 - 1);
    if (!input.cell) return address;
    const { element, stride } = input.cell;
    const view = memory.viewOf(element);
    const source = this.mayGrow ? new element.array(array.buffer, array.byteOffset, length) : array;
    if (length > 0) view.set(source, address / stride);
    // The kernel loads this for any index outside the table.
    view[address / stride + length] = 0;
    memory.words[at + input.addressWord] = address;
    return address + this.bytes;
  }
}

/** It is good until one of the arenas relocates. */
export class Sources {
  private readonly kernel: Compiled;
  private readonly arenas: readonly ArenaSource[];
  private readonly tables: readonly TableSource[];
  private readonly all: readonly (ArenaSource | TableSource)[];
  /** The instances that call across, by the memory that they run in. */
  private readonly instances = new WeakMap<Segment, { readonly isAcross: readonly boolean[]; readonly run: Run }[]>();

  /** `stores` starts with the kernel's own. */
  constructor(kernel: Compiled, stores: readonly Store[]) {
    const { arenas, tables } = kernel.frame;
    this.kernel = kernel;
    this.arenas = arenas.map((input) => new ArenaSource(input, stores[input.arena].slotMap));
    this.tables = tables.map((input) => new TableSource(input));
    this.all = [...this.arenas, ...this.tables];
  }

  /** Comes before `plan`. */
  useTables(arrays: readonly TypedArray[]): void {
    for (let i = 0; i < this.tables.length; i++) this.tables[i].use(arrays);
  }

  /**
   * The bytes for the frame and the copies, for a run of so many rows in the arena's segment `home`, or else in
   * scratch memory.
   */
  plan(home: Segment | undefined, rows: number): number {
    const { all } = this;
    let bytes = this.kernel.frame.bytes + 4 * WIDEST_CONSECUTIVE;
    for (let i = 0; i < all.length; i++) bytes += all[i].plan(home, rows);
    return bytes;
  }

  /** Whether the plan has found that the run should not be in `home`. */
  get needsStaging(): boolean {
    const { arenas } = this;
    for (let i = 0; i < arenas.length; i++) if (arenas[i].reach === "staged") return true;
    return false;
  }

  /** Makes the planned copies behind the frame at that address, and enters all that is looked up in the frame. Returns where the planned bytes end. */
  write(memory: Memory, frame: number): number {
    const { all } = this;
    let address = frame + this.kernel.frame.bytes;
    for (let i = 0; i < all.length; i++) address = all[i].write(memory, frame >> 2, address);
    return address + 4 * WIDEST_CONSECUTIVE;
  }

  /** The kernel's code for the planned reaches. */
  runIn(home: Segment): Run {
    const { arenas } = this;
    let callsAcross = false;
    for (let i = 0; i < arenas.length; i++) callsAcross ||= arenas[i].reach === "across";
    if (!callsAcross) return this.kernel.runIn(home);
    const known = this.instances.get(home);
    for (let i = 0; known && i < known.length; i++) if (this.isPlanned(known[i].isAcross)) return known[i].run;
    return this.instantiate(home);
  }

  private isPlanned(isAcross: readonly boolean[]): boolean {
    for (let i = 0; i < isAcross.length; i++) if (isAcross[i] !== (this.arenas[i].reach === "across")) return false;
    return true;
  }

  private instantiate(home: Segment): Run {
    const isAcross = this.arenas.map(({ reach }) => reach === "across");
    const across = this.arenas.filter((_, i) => isAcross[i]);
    const run = this.kernel.runAcross(
      home,
      new Map(across.map(({ input, slotMap }) => [input.arena, slotMap.block.segment])),
    );
    this.instances.set(home, [...(this.instances.get(home) ?? []), { isAcross, run }]);
    return run;
  }
}
