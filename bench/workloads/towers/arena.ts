import { Arena } from "slot-arena";
import type { Cases } from "../../harness/case.js";
import { crowdKernels, enemySchema, functionGame } from "./function-game.js";
import { played } from "./play.js";
import { refGame } from "./ref-game.js";
import { recruiter } from "./scene.js";
import { textGame } from "./text-game.js";

export const cases: Cases = {
  "towers: function kernels": played(functionGame),
  "towers: text kernels": played(textGame),
  "towers: refs": played(refGame),
  "towers-compile": (size) => {
    const enemies = new Arena(enemySchema());
    for (const pos of Array.from({ length: size }, recruiter(10))) enemies.insert({ pos });
    return {
      run() {
        // The first run counts, since an engine may put off its own compiling until then.
        for (const kernel of Object.values(crowdKernels(enemies, { escaped: 0 }))) kernel();
      },
    };
  },
};
