import type { Cases } from "../../harness/case.js";
import { kootaGame } from "./koota-game.js";
import { played } from "./play.js";

export const cases: Cases = { towers: played(kootaGame) };
