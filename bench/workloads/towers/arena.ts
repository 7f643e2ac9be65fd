import type { Cases } from "../index.js";
import { checkedGame } from "./checked-game.js";
import { guideGame } from "./guide-game.js";
import { played } from "./play.js";
import { refGame } from "./ref-game.js";

export const cases: Cases = {
  "towers: as the guide says": played(guideGame),
  "towers: checked calls": played(checkedGame),
  "towers: refs": played(refGame),
};
