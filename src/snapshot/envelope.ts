// The outer form of a snapshot: magic, version, checksum, length, and then sections. See docs/snapshot-format.md.
import { ArenaError, newArray, show } from "../errors.js";
import { checksum } from "./checksum.js";

const MAGIC = "SLOTAREN";
const VERSION = 1;
const VERSION_AT = 8;
const CHECKSUM_AT = 12;
const LENGTH_AT = 16;
const SECTIONS_AT = 24;

/** A `Uint8Array` on an `ArrayBuffer` of its own, in words that TypeScript before 5.7 understands too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

export function bad(cause: string, options?: { cause: unknown }): ArenaError {
  return new ArenaError("BAD_SNAPSHOT", `Bad snapshot: ${cause}`, options);
}

function padded(length: number, multiple: number): number {
  return Math.ceil(length / multiple) * multiple;
}

export function viewOf(view: ArrayBufferView): DataView {
  return new DataView(view.buffer, view.byteOffset, view.byteLength);
}

/** Part of a snapshot: its length in bytes, and how to write them. The bytes start zero, at a multiple of 8. */
export interface Section {
  readonly length: number;
  write(bytes: Uint8Array): void;
}

export function seal(sections: readonly Section[]): Bytes {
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
  bytes.set(Array.from(MAGIC, (letter) => letter.charCodeAt(0)));
  data.setUint32(VERSION_AT, VERSION, true);
  data.setBigUint64(LENGTH_AT, BigInt(total), true);
  data.setUint32(CHECKSUM_AT, checksum(data, LENGTH_AT), true);
  return bytes;
}

function bytesOf(input: unknown): Uint8Array {
  // By its tag, because a buffer from another realm is no instance of ours.
  const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(input));
  if (!isBuffer && !ArrayBuffer.isView(input))
    throw bad(`expected an ArrayBuffer or a view of one, not ${show(input)}`);
  try {
    if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    return new Uint8Array(input as ArrayBuffer);
  } catch (cause) {
    throw bad("its buffer is detached", { cause });
  }
}

/** Hands out the sections of a snapshot in turn, once the envelope has been found sound. */
export class Reader {
  readonly #bytes: Uint8Array;
  readonly #data: DataView;
  #at = SECTIONS_AT;

  constructor(input: unknown) {
    const bytes = bytesOf(input);
    const data = viewOf(bytes);
    if (bytes.length < SECTIONS_AT) throw bad(`${bytes.length} bytes are too few`);
    if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC) throw bad("it lacks the magic number");
    const version = data.getUint32(VERSION_AT, true);
    if (version !== VERSION) throw bad(`it has format version ${version}, and this release reads version ${VERSION}`);
    const length = Number(data.getBigUint64(LENGTH_AT, true));
    if (length !== bytes.length || length % 16 !== 0) {
      throw bad(`it is cut short or extended: its length should be ${length} bytes, and is ${bytes.length}`);
    }
    if (data.getUint32(CHECKSUM_AT, true) !== checksum(data, LENGTH_AT)) throw bad("its checksum is wrong");
    this.#bytes = bytes;
    this.#data = data;
  }

  /** The next section, which must have `expected` bytes if that is given. */
  next(what: string, expected?: number): Uint8Array {
    const start = this.#at + 8;
    const length = start > this.#bytes.length ? Infinity : Number(this.#data.getBigUint64(this.#at, true));
    if (start + length > this.#bytes.length) throw bad(`the section for ${what} runs past the end`);
    if (length !== (expected ?? length)) throw bad(`the section for ${what} has ${length} bytes, not ${expected}`);
    this.#at = start + padded(length, 8);
    return this.#bytes.subarray(start, start + length);
  }

  finish(): void {
    if (padded(this.#at, 16) !== this.#bytes.length) throw bad("bytes follow its last section");
  }
}
