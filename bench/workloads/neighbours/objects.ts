import { ObjectGame } from "../../../examples/demo/flock/game/objects.js";
import type { Cases } from "../../harness/case.js";
import { played } from "./scenes.js";

export const cases: Cases = { game: (size) => played(new ObjectGame(size)) };
