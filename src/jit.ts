import { startJit } from "./jit/start.js";

startJit();

export { isJitActive } from "./jit/generation.js";
