// Takes snapshots and patches apart and puts them together, as docs/snapshot-format.md describes.
import { xxh32 } from "../../src/format/xxh32.js";

export const handleOf = (id, slot, generation = 0) => id * 2 ** 43 + generation * 2 ** 24 + slot;

export const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export function mended(bytes) {
  bytes.writeUInt32LE(xxh32(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 16), 12);
  return bytes;
}

/** The padding at the end may pass for one more, which is empty. */
export function sectionsOf(input) {
  const bytes = Buffer.from(input);
  const sections = [];
  for (let at = 24; at < bytes.length; at += 8 + Math.ceil(bytes.readUInt32LE(at) / 8) * 8) {
    sections.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at)));
  }
  return sections;
}

export function sealed(magic, version, sections) {
  const body = sections.flatMap((section) => [words(section.length, 0), section, Buffer.alloc(-section.length & 7)]);
  const unpadded = Buffer.concat([Buffer.from(magic), words(version, 0, 0, 0), ...body]);
  const bytes = Buffer.concat([unpadded, Buffer.alloc(-unpadded.length & 15)]);
  bytes.writeUInt32LE(bytes.length, 16);
  return mended(bytes);
}
