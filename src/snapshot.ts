export { type RestoreOptions, restore } from "./snapshot/restore.js";
export { snapshot } from "./snapshot/save.js";
