export type { FieldOptions as DiffOptions, WorldFieldOptions as WorldDiffOptions } from "./format/chosen-fields.js";
export { apply, diff } from "./patch/calls.js";
export type { Patch } from "./patch/patch.js";
export type { WorldPatch } from "./patch/world.js";
