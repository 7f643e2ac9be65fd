// The frame holds a run's inputs, in the memory that the kernel runs in. First come the parameters, each an f64 whatever
// its type. Then come 32-bit words: addresses and sizes, in the places that `layOutFrame` gives them.
import type { Cell } from "../schema/kinds.js";
import type { ArenaColumn, Needs } from "./ir/program.js";
import type { Reads } from "./ir/reads.js";

export const MAX_PARAMETERS = 1024;

/** A column of an arena that is read at any row, or its slot table. */
export interface ArenaPart extends ArenaColumn {
  /** The word with its address. */
  readonly word: number;
  /** Whether the run also writes it, so that look-ups need its values from before. */
  readonly isWritten: boolean;
}

export interface ArenaInput {
  /** 0 for the kernel's own, and otherwise its place among the signature's arenas, plus one. */
  readonly arena: number;
  readonly sizeWord: number;
  readonly slotCountWord: number;
  readonly parts: readonly ArenaPart[];
  /** About how many loads each row makes from it. */
  readonly loads: number;
}

export interface TableInput {
  readonly table: number;
  /** Undefined if only the length is read. */
  readonly cell: Cell | undefined;
  readonly addressWord: number;
  readonly lengthWord: number;
}

export interface Frame {
  /** A multiple of 16. */
  readonly bytes: number;
  /** The first of a word for each of the program's columns, with the address of its row 0. */
  readonly columnWords: number;
  /** The first of a word for each search, with the address of its grid. */
  readonly gridWords: number;
  /** A kernel that searches takes its rows in a sorted order. This word has the address of their list. */
  readonly orderWord: number;
  /** The first of a word for each effect and then for each removal, with the address of its log. */
  readonly logWords: number;
  readonly arenas: readonly ArenaInput[];
  readonly tables: readonly TableInput[];
}

export function layOutFrame({ parameters, columns, searches, effects, removals }: Needs, reads: Reads): Frame {
  let words = parameters.length * 2;
  const take = (count = 1): number => {
    words += count;
    return words - count;
  };
  const written = new Set(columns.filter((column) => column.written.size > 0).map(({ place }) => place));
  const [columnWords, gridWords, orderWord] = [take(columns.length), take(searches.length), take()];
  const logWords = take(effects.length + removals.length);
  const arenas = Array.from(reads.arenas, ([arena, { parts, loads }]) => ({
    arena,
    loads,
    sizeWord: take(),
    slotCountWord: take(),
    parts: Array.from(parts, ([place, cell]) => ({
      place,
      cell,
      word: take(),
      isWritten: arena === 0 && written.has(place),
    })),
  }));
  const tables = Array.from(reads.tables, ([table, cell]) => ({
    table,
    cell,
    addressWord: take(),
    lengthWord: take(),
  }));
  return { bytes: Math.ceil(words / 4) * 16, columnWords, gridWords, orderWord, logWords, arenas, tables };
}
