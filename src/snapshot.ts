export type {
  FieldOptions as ChecksumOptions,
  WorldFieldOptions as WorldChecksumOptions,
} from "./format/chosen-fields.js";
export { type RestoreOptions, restore, snapshot } from "./snapshot/calls.js";
export { checksum } from "./snapshot/checksum.js";
export type { WorldRestoreOptions } from "./snapshot/world.js";
