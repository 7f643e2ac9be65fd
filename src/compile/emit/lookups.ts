// Reads arenas and tables at any row or index. Both sides of a branch run, and a lane past the end of the range holds
// garbage, so every index is clamped before it is used.
import { OWNERS } from "../../../assembly/layout.js";
import type { Cell } from "../../schema/kinds.js";
import type { ArenaInput, ArenaPart, Frame, TableInput } from "../frame.js";
import { type ArenaColumn, SLOTS } from "../ir/program.js";
import { memoryOperand, type Register } from "./assembler.js";
import { broadcast, laneTypeOfCell, loadCells, narrowed } from "./cells.js";
import { addressIn, gather, laneOf, type Strip, splatOf, unzip } from "./gather.js";
import { type Lanes, lanesOf, type Simd } from "./lanes.js";
import { handlesOfSlots, rowsOfHandles } from "./slots.js";

/** Rows or indices as ints, with what is known of how the lanes differ. */
export type Indices = { readonly lanes: Lanes } & (
  | { readonly pattern: "scattered" | "same" }
  // Each lane has that scalar, which is a live row.
  | { readonly pattern: "counted"; readonly scalar: Register }
  // Each lane that is a live row is so many rows after the first lane of `run`.
  | { readonly pattern: "consecutive"; readonly run: Lanes }
);

function scattered(lanes: Lanes): Indices {
  return { pattern: "scattered", lanes };
}

/** Four consecutive cells may hang over either end of a column by three. Memory has room for that with this stride. */
export const WIDEST_CONSECUTIVE = 16;

/** Loads from the frame at that address. */
export function frameWord({ code }: Simd, address: Register, index: number): Register {
  return code.compute("i32.load", [address], memoryOperand(index * 4));
}

export class Lookups {
  readonly #simd: Simd;
  readonly #frame: Frame;
  readonly #address: Register;
  /** The address for subroutines. It is not invariant, so that their loads stay inside the loop over the rows. */
  readonly #passedAddress: Lanes | undefined;
  readonly #across: readonly number[];

  /** `address` is that of the frame. `across` lists the arenas that lie in another memory. */
  constructor(simd: Simd, frame: Frame, address: Register, across: readonly number[]) {
    this.#simd = simd;
    this.#frame = frame;
    this.#address = address;
    this.#passedAddress = simd.code.isCompact ? simd.copy(splatOf(simd, address)) : undefined;
    this.#across = across;
  }

  #word(index: number): Register {
    return frameWord(this.#simd, this.#address, index);
  }

  /** A look-up in compact code, as `Simd.outlined` makes it. */
  #outlined(name: string, operand: Lanes, build: (lookups: Lookups, operand: Lanes) => Lanes): Lanes {
    return this.#simd.outlined(name, [this.#passedAddress as Lanes, operand], (simd, address, lanes) =>
      build(new Lookups(simd, this.#frame, laneOf(simd, address, 0), this.#across), lanes),
    );
  }

  #arena(arena: number): ArenaInput {
    return this.#frame.arenas.find((input) => input.arena === arena) as ArenaInput;
  }

  #table(table: number): TableInput {
    return this.#frame.tables.find((input) => input.table === table) as TableInput;
  }

  #strip(arena: number, place: number): Strip {
    const { word, cell } = this.#arena(arena).parts.find((part) => part.place === place) as ArenaPart;
    return { start: this.#word(word), stride: cell.stride, across: this.#across.includes(arena) ? arena : undefined };
  }

  /** The last index of so many. Index 0 can be loaded even if there are none. */
  #last(count: Lanes): Lanes {
    return this.#simd.apply("max", this.#simd.sub(count, 1), 0);
  }

  size(arena: number): Lanes {
    return splatOf(this.#simd, this.#word(this.#arena(arena).sizeWord));
  }

  length(table: number): Lanes {
    return splatOf(this.#simd, this.#word(this.#table(table).lengthWord));
  }

  #isNoRow(arena: number, indices: Lanes): Lanes {
    const size = this.size(arena);
    return this.#simd.compare("eq", this.#simd.atMost(indices, size), size);
  }

  rowAt(arena: number, indices: Lanes): Lanes {
    return this.#simd.bits("or", indices, this.#isNoRow(arena, indices));
  }

  find(arena: number, handles: Lanes): Lanes {
    if (this.#passedAddress) return this.#outlined(`find ${arena}`, handles, (own, lanes) => own.find(arena, lanes));
    const slotCount = splatOf(this.#simd, this.#word(this.#arena(arena).slotCountWord));
    return rowsOfHandles(this.#simd, this.#strip(arena, SLOTS), this.#last(slotCount), handles);
  }

  /** Where there is no such row, the result is the handle of slot 0. */
  anyHandles(arena: number, rows: Indices): Lanes {
    if (this.#passedAddress) {
      return this.#outlined(`anyHandles ${arena}`, rows.lanes, (own, lanes) => own.anyHandles(arena, scattered(lanes)));
    }
    const { cell } = this.#arena(arena).parts.find(({ place }) => place === OWNERS) as ArenaPart;
    const owners = this.load(arena, { place: OWNERS, cell }, rows, 0, false).get(0) as Lanes;
    const slots = this.#simd.bits("andnot", owners, this.#isNoRow(arena, rows.lanes));
    return handlesOfSlots(this.#simd, this.#strip(arena, SLOTS), slots);
  }

  /** Null where there is no such row. */
  handles(arena: number, rows: Indices): Lanes {
    if (this.#passedAddress) {
      return this.#outlined(`handles ${arena}`, rows.lanes, (own, lanes) => own.handles(arena, scattered(lanes)));
    }
    return this.#simd.select(this.#isNoRow(arena, rows.lanes), 0, this.anyHandles(arena, rows));
  }

  /** That element, and any others that come at no cost, by their indices. `isPaired` asks for `element ^ 1` too. */
  load(
    arena: number,
    { place, cell }: ArenaColumn,
    rows: Indices,
    element: number,
    isPaired: boolean,
  ): Map<number, Lanes> {
    if (this.#passedAddress) {
      const loaded = this.#outlined(
        `load ${arena} ${place} ${element}`,
        rows.lanes,
        (own, lanes) => own.load(arena, { place, cell }, scattered(lanes), element, false).get(element) as Lanes,
      );
      return new Map([[element, loaded]]);
    }
    const simd = this.#simd;
    const strip = this.#strip(arena, place);
    const last = this.#last(this.size(arena));
    if (rows.pattern === "consecutive" && strip.across === undefined && cell.stride <= WIDEST_CONSECUTIVE) {
      const first = laneOf(simd, simd.apply("min", simd.apply("max", rows.run, -3), last), 0);
      return loadCells(simd, cell, { base: addressIn(simd, strip, first), offset: 0 }, [element]);
    }
    const clamped = rows.pattern === "counted" ? rows : { ...rows, lanes: simd.atMost(rows.lanes, last) };
    return this.#loadFrom(strip, cell, clamped, element, isPaired);
  }

  /** A table's copy has a 0 after its last element, which stands for all that lies outside. */
  element(table: number, cell: Cell, indices: Indices): Lanes {
    const strip = { start: this.#word(this.#table(table).addressWord), stride: cell.stride, across: undefined };
    const lanes = this.#simd.atMost(indices.lanes, this.length(table));
    const pattern = indices.pattern === "same" || indices.pattern === "counted" ? "same" : "scattered";
    return this.#loadFrom(strip, cell, { lanes, pattern }, 0, false).get(0) as Lanes;
  }

  #loadFrom(strip: Strip, cell: Cell, indices: Indices, element: number, isPaired: boolean): Map<number, Lanes> {
    const simd = this.#simd;
    const { lanes, pattern } = indices;
    if (strip.across === undefined && (pattern === "same" || pattern === "counted")) {
      const base = addressIn(simd, strip, pattern === "counted" ? indices.scalar : laneOf(simd, lanes, 0));
      return new Map([[element, broadcast(simd, cell, { base, offset: 0 }, element)]]);
    }
    const [bytes, laneType] = [cell.stride / cell.width, laneTypeOfCell(cell)];
    if (isPaired && bytes === 4) {
      const first = element & ~1;
      const pair = unzip(simd, gather(simd, strip, lanes, first * 4, 64));
      return new Map(pair.map((register, i) => [first + i, lanesOf(laneType, register)]));
    }
    const registers = gather(simd, strip, lanes, element * bytes, bytes === 8 ? 64 : 32);
    return new Map([[element, narrowed(simd, cell, lanesOf(laneType, ...registers))]]);
  }
}
