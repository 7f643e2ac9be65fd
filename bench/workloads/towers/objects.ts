import type { Cases } from "../../harness/case.js";
import { objectGame } from "./object-game.js";
import { played } from "./play.js";

export const cases: Cases = { towers: played(objectGame) };
