import { heat } from "./heat.js";
import { report } from "./report.js";

// Imported once report.js is listening.
const { isJitActive } = await import("./node_modules/slot-arena/dist/jit.js");

report(() => ({ ...heat(), active: isJitActive() }));
