import type { Cases } from "../../harness/case.js";
import { create } from "../bodies/miniplex.js";
import { keyedCases } from "./keyed.js";

export const cases: Cases = keyedCases(create);
