import { create } from "../bodies/miniplex.js";
import type { Cases } from "../index.js";
import { keyedCases } from "./keyed.js";

export const cases: Cases = keyedCases(create);
