// A world under random calls, many of them made from inside the callbacks of others.
import { Mirror } from "../mirror.js";
import { Game, verify } from "./game.js";
import { ARENA_NAMES, newWorld } from "./layout.js";
import { CHANGES, INSERTIONS, LINK_CALLS, PASSES } from "./part-calls.js";
import { COPIES, PATCH_CALLS } from "./world-calls.js";
import { WorldModel } from "./world-model.js";

function keepRef({ refs, model }, stage) {
  const name = stage.pick(ARENA_NAMES);
  const handle = stage.pick(model.arenas[name].rows);
  if (handle !== undefined) refs[name].keep(handle, stage);
}

const weighted = (weights) => weights.flatMap(([calls, weight]) => Array(weight).fill(Object.values(calls)).flat());
const EDITS = weighted([
  [INSERTIONS, 30],
  [LINK_CALLS, 40],
  [CHANGES, 15],
]);
const CALLS = [
  ...EDITS,
  ...weighted([
    [{ keepRef }, 30],
    [PASSES, 2],
    [COPIES, 1],
    [PATCH_CALLS, 1],
  ]),
];
const MAX_DEPTH = 3;

export class WorldStage {
  calls = 0;
  depth = 0;
  /** Calls that callbacks may still make within the present outermost call. */
  allowance = 0;
  /** Stays empty. */
  pattern = newWorld();
  mirror = new Mirror(this.pattern, ({ parts }) => ARENA_NAMES.map((name) => parts[name]));

  /** `int(n)` makes each choice, from 0 to n - 1. */
  constructor(int) {
    this.int = int;
    this.pick = (list) => (list.length > 0 ? list[int(list.length)] : undefined);
    this.current = this.adopt([newWorld(), new WorldModel()]);
  }

  adopt(state) {
    return new Game(state, this.interrupt);
  }

  carryOnWith(state) {
    const { checkpoint, patches } = this.current;
    this.current = Object.assign(this.adopt(state), { checkpoint, patches });
  }

  /** Mostly a live handle; otherwise a dead one, any arena's, or none. */
  handle({ model }) {
    const choice = this.int(16);
    if (choice === 15) return this.pick(this.current.model.arenas[this.pick(ARENA_NAMES)].rows);
    return this.pick(choice === 14 ? model.dead : model.rows);
  }

  call(game, calls) {
    this.calls++;
    this.pick(calls)(game, this);
  }

  edit(game, count) {
    for (let i = 0; i < count; i++) this.call(game, EDITS);
  }

  interrupt = (game) => {
    if (this.depth === MAX_DEPTH) return;
    this.depth++;
    while (this.allowance > 0 && this.int(3) === 2) {
      this.allowance--;
      this.call(game, CALLS);
    }
    this.depth--;
  };

  step() {
    this.allowance = 12;
    this.call(this.current, CALLS);
  }

  verify() {
    this.current.verify();
    if (this.current.checkpoint) verify(this.current.checkpoint);
  }
}
