export { type RestoreOptions, restore, snapshot } from "./snapshot/calls.js";
export { type ChecksumOptions, checksum, type WorldChecksumOptions } from "./snapshot/checksum.js";
export type { WorldRestoreOptions } from "./snapshot/world.js";
