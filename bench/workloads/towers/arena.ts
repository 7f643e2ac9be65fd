import type { Cases } from "../index.js";
import { checkedGame } from "./checked-game.js";
import { played } from "./play.js";

export const cases: Cases = { "towers: checked calls": played(checkedGame) };
