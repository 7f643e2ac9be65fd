import type { Cases } from "../../harness/case.js";
import { mapGame } from "./map-game.js";
import { played } from "./play.js";

export const cases: Cases = { towers: played(mapGame) };
