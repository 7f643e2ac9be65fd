// The outer form of snapshots and patches: magic, version, checksum, length, and then sections.
// See docs/snapshot-format.md.
import { classOf } from "../checks.js";
import { ArenaError, newArray, show } from "../errors.js";
import { xxh32 } from "./xxh32.js";

export interface Format {
  readonly magic: string;
  readonly noun: "snapshot" | "patch";
  readonly of: "an arena" | "a world";
  /** This release reads the versions from 1 to this. */
  readonly newest: number;
}

export const ARENA_SNAPSHOT: Format = { magic: "SLOTAREN", noun: "snapshot", of: "an arena", newest: 2 };
export const ARENA_PATCH: Format = { magic: "SLOTPTCH", noun: "patch", of: "an arena", newest: 3 };
export const WORLD_SNAPSHOT: Format = { magic: "SLOTWRLD", noun: "snapshot", of: "a world", newest: 1 };
export const WORLD_PATCH: Format = { magic: "SLOTWPCH", noun: "patch", of: "a world", newest: 3 };
const FORMATS = [ARENA_SNAPSHOT, ARENA_PATCH, WORLD_SNAPSHOT, WORLD_PATCH];

const VERSION_AT = 8;
const CHECKSUM_AT = 12;
const LENGTH_AT = 16;
const SECTIONS_AT = 24;

/** A `Uint8Array` on an `ArrayBuffer` of its own, in words that TypeScript before 5.7 understands too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

export function bad({ noun }: Format, cause: string, options?: { cause: unknown }): ArenaError {
  return new ArenaError(noun === "patch" ? "BAD_PATCH" : "BAD_SNAPSHOT", `Bad ${noun}: ${cause}`, options);
}

function padded(length: number, multiple: number): number {
  return Math.ceil(length / multiple) * multiple;
}

export function viewOf(view: ArrayBufferView): DataView {
  return new DataView(view.buffer, view.byteOffset, view.byteLength);
}

/** Its length in bytes, and how to write them. The bytes start zero, at a multiple of 8. */
export interface Section {
  readonly length: number;
  write(bytes: Uint8Array): void;
}

export function bytesSection(view: ArrayBufferView): Section {
  const source = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return { length: source.length, write: (bytes) => bytes.set(source) };
}

export function seal({ magic }: Format, version: number, sections: readonly Section[]): Bytes {
  const total = padded(
    sections.reduce((sum, { length }) => sum + 8 + padded(length, 8), SECTIONS_AT),
    16,
  );
  const bytes = newArray(Uint8Array, total);
  const data = viewOf(bytes);
  let at = SECTIONS_AT;
  for (const section of sections) {
    data.setBigUint64(at, BigInt(section.length), true);
    section.write(bytes.subarray(at + 8, at + 8 + section.length));
    at += 8 + padded(section.length, 8);
  }
  bytes.set(Array.from(magic, (letter) => letter.charCodeAt(0)));
  data.setUint32(VERSION_AT, version, true);
  data.setBigUint64(LENGTH_AT, BigInt(total), true);
  data.setUint32(CHECKSUM_AT, xxh32(data, LENGTH_AT), true);
  return bytes;
}

/** A hash of the sections. The checksum covers neither magic nor version, so any format would do. */
export function digest(sections: readonly Section[]): number {
  return viewOf(seal(ARENA_PATCH, 0, sections)).getUint32(CHECKSUM_AT, true);
}

function bytesOf(format: Format, input: unknown): Uint8Array {
  // By its tag, because a buffer from another realm is no instance of ours.
  const isBuffer = classOf(input).endsWith("ArrayBuffer");
  if (!isBuffer && !ArrayBuffer.isView(input))
    throw bad(format, `expected an ArrayBuffer or a view of one, not ${show(input)}`);
  try {
    if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    return new Uint8Array(input as ArrayBuffer);
  } catch (cause) {
    throw bad(format, "its buffer is detached", { cause });
  }
}

/** Hands out the sections in turn, once the envelope has been found sound. */
export class Reader {
  readonly version: number;
  readonly #format: Format;
  readonly #bytes: Uint8Array;
  readonly #data: DataView;
  #at = SECTIONS_AT;

  constructor(format: Format, input: unknown) {
    const bytes = bytesOf(format, input);
    const data = viewOf(bytes);
    this.#format = format;
    this.#bytes = bytes;
    this.#data = data;
    if (bytes.length < SECTIONS_AT) throw this.bad(`${bytes.length} bytes are too few`);
    const magic = String.fromCharCode(...bytes.subarray(0, VERSION_AT));
    const found = FORMATS.find((other) => other.magic === magic);
    if (!found) throw this.bad("it lacks the magic number");
    if (found !== format) {
      throw this.bad(`these bytes are ${found.of}'s ${found.noun}, and ${format.of}'s ${format.noun} is needed`);
    }
    this.version = data.getUint32(VERSION_AT, true);
    if (this.version < 1 || this.version > format.newest) {
      throw this.bad(`it has format version ${this.version}, and this release reads up to version ${format.newest}`);
    }
    const length = Number(data.getBigUint64(LENGTH_AT, true));
    if (length !== bytes.length || length % 16 !== 0) {
      throw this.bad(`it is cut short or extended: its length should be ${length} bytes, and is ${bytes.length}`);
    }
    if (data.getUint32(CHECKSUM_AT, true) !== xxh32(data, LENGTH_AT)) throw this.bad("its checksum is wrong");
  }

  bad(cause: string, options?: { cause: unknown }): ArenaError {
    return bad(this.#format, cause, options);
  }

  /** The next section, which must have `expected` bytes if that is given. */
  next(what: string, expected?: number): Uint8Array {
    const start = this.#at + 8;
    const length = start > this.#bytes.length ? Infinity : Number(this.#data.getBigUint64(this.#at, true));
    if (start + length > this.#bytes.length) throw this.bad(`the section for ${what} runs past the end`);
    if (length !== (expected ?? length)) throw this.bad(`the section for ${what} has ${length} bytes, not ${expected}`);
    this.#at = start + padded(length, 8);
    return this.#bytes.subarray(start, start + length);
  }

  /**
   * The next section, as a copy, which is aligned, and which neither the user's code nor another thread can change
   * between its check and its use. It must hold whole items of `stride` bytes, and `count` of them if that is given.
   */
  copy(what: string, stride: number, count?: number): Bytes {
    const bytes = this.next(what, count === undefined ? count : count * stride);
    if (bytes.length % stride !== 0) throw this.bad(`the section for ${what} has no multiple of ${stride} bytes`);
    const copy = newArray(Uint8Array, bytes.length);
    copy.set(bytes);
    return copy;
  }

  /** As `copy`, for items of `width` words. */
  words(what: string, width: number, count?: number): Int32Array {
    return new Int32Array(this.copy(what, width * 4, count).buffer);
  }

  finish(): void {
    if (padded(this.#at, 16) !== this.#bytes.length) throw this.bad("bytes follow its last section");
  }
}
