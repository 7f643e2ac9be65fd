import type { Cases } from "../../harness/case.js";
import { bitecsGame } from "./bitecs-game.js";
import { played } from "./play.js";

export const cases: Cases = { towers: played(bitecsGame) };
