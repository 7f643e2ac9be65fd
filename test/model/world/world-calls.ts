// Calls that concern a whole world: copies, snapshots and patches.
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { check } from "../check.js";
import { checkContents } from "../patch-calls.js";
import { verify } from "./game.js";
import { ARENA_NAMES, ARENAS, byName, newWorld } from "./layout.js";
import { WorldPatchModel } from "./world-model.js";

const cloned = (state) => state.map((part) => part.clone());

function copyOf([world, model], stage) {
  const copy = [
    stage.int(2) ? world.clone() : restore(stage.int(2) ? world : stage.pattern, snapshot(world)),
    model.clone(),
  ];
  verify(copy);
  return copy;
}

function copying(game, [world, model]) {
  game.overwrite(
    () => game.world.copyFrom(world),
    [],
    () => {
      game.model = model.clone();
    },
  );
}

export const COPIES = {
  checkpoint(game, stage) {
    game.checkpoint = copyOf(game.state, stage);
    check(game.world.equals(game.checkpoint[0]), true, "a copy equals its original");
  },
  /** The model takes the checkpoint's free lists, so later insertions must replay its handles. */
  rollBack(game, stage) {
    if (game.checkpoint) copying(game, stage.int(3) ? game.checkpoint : copyOf(game.checkpoint, stage));
  },
  overwriteCheckpoint(game) {
    // The checkpoint may be the source of a copy that is under way.
    if (!game.checkpoint || game.overwriting) return;
    const [world] = game.checkpoint;
    world.copyFrom(game.world);
    game.checkpoint = [world, game.model.clone()];
    verify(game.checkpoint);
  },
  compare({ world, model, checkpoint }) {
    if (!checkpoint) return;
    const expected = model.equals(checkpoint[1]);
    check([world.equals(checkpoint[0]), checkpoint[0].equals(world)], [expected, expected], "equals, both ways");
  },
  carryOnWithCopy(game, stage) {
    if (stage.depth === 0 && stage.int(4) === 0) stage.carryOnWith(copyOf(game.state, stage));
  },
  restoreWithIds({ world, model }, stage) {
    const [a, b] = [stage.pick(ARENA_NAMES), stage.pick(ARENA_NAMES)];
    const ids = stage.int(2) ? { [a]: 900, [b]: 901 } : { [a]: ARENAS[b].id, [b]: ARENAS[a].id };
    verify([restore(world, snapshot(world), { ids }), model.renumbered(ids)]);
  },
  /** One arena is at fault, and the others would be emptied if the copy went ahead. */
  copyWrongly(game, stage) {
    if (game.listenersRunning > 0) return;
    const name = stage.pick(ARENA_NAMES);
    const { schema } = ARENAS[name];
    const copyFrom = (source, code) => game.refuses(() => game.world.copyFrom(source), [code]);
    const choice = stage.int(3);
    if (choice === 0) game.parts[name].withColumns(() => copyFrom(stage.pattern, "BORROWED"));
    else if (choice === 1) copyFrom(newWorld({ [name]: { schema: { ...schema, hp: "u8" } } }), "SCHEMA_MISMATCH");
    else copyFrom(newWorld({ [name]: { key: "hp" } }), "SCHEMA_MISMATCH");
  },
};

function checkPatch(patch, expected, stage) {
  check(patch.empty, expected.empty, "whether a world's patch is empty");
  const name = stage.pick(ARENA_NAMES);
  checkContents(patch.parts[name], expected.arenas[name], stage.pick(Object.keys(ARENAS[name].schema)));
}

/** A patch and its model, between two pairs of a world and its model. */
function between([older, before], [newer, after], stage, isWhole = stage.int(3) < 2) {
  const named = ARENA_NAMES.filter(() => !isWhole && stage.int(2));
  const fields = byName(named, (name) => Object.keys(ARENAS[name].schema).filter(() => stage.int(2)));
  const [patch, expected] = [diff(older, newer, { fields }), new WorldPatchModel(before, after, fields)];
  checkPatch(patch, expected, stage);
  return [patch, expected];
}

const inEitherForm = (patch, stage) => (stage.int(2) ? patch : patch.toBytes());

function keep(game, patch) {
  game.patches = [...game.patches.slice(-3), patch];
}

function applying(game, [patch, expected], stage) {
  game.overwrite(
    () => checkPatch(apply(game.world, inEitherForm(patch, stage)), expected, stage),
    expected.errors(game.model),
    () => expected.applyTo(game.model),
  );
}

export const PATCH_CALLS = {
  undo(game, stage) {
    if (!game.checkpoint) return;
    keep(game, between(game.checkpoint, game.state, stage));
    applying(game, between(game.state, game.checkpoint, stage), stage);
  },
  /** The checkpoint is a replica, with free lists and generations of its own, which a rollback then takes. */
  catchUp(game, stage) {
    if (!game.checkpoint || game.overwriting) return;
    const [world, model] = game.checkpoint;
    const [patch, expected] = between(game.checkpoint, game.state, stage, true);
    apply(world, inEitherForm(patch, stage));
    expected.applyTo(model);
    for (const name of ARENA_NAMES) model.arenas[name].shareHistoryOf(game.model.arenas[name]);
    verify(game.checkpoint);
    check([world.equals(game.world), model.equals(game.model)], [true, true], "a replica has caught up");
  },
  feedMirror(game, stage) {
    const models = ARENA_NAMES.map((name) => game.model.arenas[name]);
    stage.mirror.catchUp(game.world, models, stage);
    stage.mirror.checkAsHost(Object.values(ARENAS));
  },
  /** A few edits to a copy. The game may go its own way meanwhile, so that the patch fits only some of its parts. */
  mergeBranch(game, stage) {
    const base = cloned(game.state);
    const branch = stage.adopt(cloned(base));
    stage.edit(branch, stage.int(6));
    check(branch.world.equals(base[0]), branch.model.equals(base[1]), "equals after a few edits");
    if (stage.int(2)) stage.edit(game, 1 + stage.int(3));
    keep(game, between(branch.state, base, stage));
    applying(game, between(base, branch.state, stage), stage);
  },
  applyKept(game, stage) {
    const { patches } = game;
    if (patches.length > 0) applying(game, stage.int(2) ? patches.at(-1) : stage.pick(patches), stage);
  },
  applyDamaged(game, stage) {
    if (game.patches.length === 0 || game.listenersRunning > 0) return;
    const bytes = game.patches.at(-1)[0].toBytes();
    bytes[bytes.length - 1 - stage.int(bytes.length >> 2)] ^= 1 << stage.int(8);
    game.refuses(() => apply(game.world, bytes), ["BAD_PATCH"]);
  },
};
