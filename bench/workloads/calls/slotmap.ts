import { create } from "../bodies/slotmap.js";
import type { Cases } from "../index.js";
import { keyedCases } from "./keyed.js";

export const cases: Cases = keyedCases(create);
