// Each call gets a game and the stage, makes one random call on a part, and checks it against the model.
import { compile } from "slot-arena/compile";
import { attempt, check } from "../check.js";
import { slotIn } from "../model.js";
import { chosenHandle } from "../values.js";
import { ARENA_NAMES, ARENAS, COMPANION_NAMES, COMPANIONS } from "./layout.js";
import { keyOf } from "./world-model.js";

const BAD_HANDLE = ["STALE_HANDLE", "FOREIGN_HANDLE", "INVALID_HANDLE"];
const LINKS = COMPANION_NAMES.filter((name) => COMPANIONS[name].length === 2);
const MAPS = COMPANION_NAMES.filter((name) => COMPANIONS[name].length === 1);

function someArena(game, stage, name = stage.pick(ARENA_NAMES)) {
  return { ...ARENAS[name], name, arena: game.parts[name], model: game.model.arenas[name] };
}

/** Small whole numbers, with which the kernel's arithmetic is exact. */
function randomValues(game, stage, { schema }) {
  const { int, pick } = stage;
  const values = { n: int(60) };
  if (int(2)) values.pos = [int(9) - 4, int(9) - 4];
  if (int(2)) values.aim = { x: int(9), y: int(9) };
  if (int(2)) values.hp = int(1000);
  if (int(2)) values.to = pick(game.model.arenas[int(2) ? "ships" : pick(ARENA_NAMES)].rows) ?? 0;
  if (schema.name && int(2)) values.name = `n${int(20)}`;
  return values;
}

function keyError({ key, model }, values, handle) {
  const owner = key && model.withValue(key, values[key]);
  return owner && owner !== handle && "DUPLICATE_KEY";
}

const fullError = ({ model }) => model.rows.length === model.maxSize && "FULL";

export const INSERTIONS = {
  insert(game, stage) {
    const part = someArena(game, stage);
    const values = randomValues(game, stage, part);
    attempt(
      () => part.arena.insert(values),
      () => [fullError(part), keyError(part, values)],
      (handle) => {
        check(part.model.hasHeld(handle), false, "held before");
        check(handle, part.model.insert({ ...part.blank, ...values }), "the new handle");
      },
    );
  },
};

export const CHANGES = {
  insertAs(game, stage) {
    const part = someArena(game, stage);
    const [{ arena, model }, values] = [part, randomValues(game, stage, part)];
    const handle = chosenHandle(part, stage);
    const errors = () =>
      Math.floor(handle / 2 ** 43) === model.id
        ? [model.tenantOf(slotIn(handle)) && "OCCUPIED", fullError(part), keyError(part, values)]
        : BAD_HANDLE;
    attempt(
      () => arena.insertAs(handle, values),
      errors,
      () => model.insertAs(handle, { ...part.blank, ...values }),
    );
  },
  set(game, stage) {
    const part = someArena(game, stage);
    const [handle, values] = [stage.handle(part), randomValues(game, stage, part)];
    attempt(
      () => part.arena.set(handle, values),
      () => [...(part.model.values.has(handle) ? [] : BAD_HANDLE), keyError(part, values, handle)],
      () => part.model.patch(handle, values),
    );
  },
  move(game, stage) {
    const { arena, model } = someArena(game, stage);
    const { rows } = model;
    if (rows.length === 0) return;
    const [from, to] = [stage.int(rows.length), stage.int(rows.length)];
    arena.move(rows[from], to);
    rows.splice(to, 0, ...rows.splice(from, 1));
  },
  remove(game, stage) {
    const part = someArena(game, stage);
    const [{ arena, name }, keepOrder] = [part, stage.int(4) === 0];
    const handles = Array.from({ length: stage.int(4) ? 1 : stage.int(5) }, () => stage.handle(part));
    const call = () =>
      handles.length === 1 ? Number(arena.remove(handles[0], { keepOrder })) : arena.removeMany(handles, { keepOrder });
    game.remove(name, handles, keepOrder, call);
  },
  setEntry(game, stage) {
    const name = stage.pick(MAPS);
    const handle = stage.handle(someArena(game, stage, COMPANIONS[name][0]));
    const entry = [handle, stage.pick([stage.int(9), `v${stage.int(9)}`, false])];
    attempt(
      () => game.parts[name].set(...entry),
      () => (game.model.isLive(name, entry) ? [] : BAD_HANDLE),
      () => game.model.companions[name].set(keyOf([handle]), entry),
    );
  },
  /** An entry that is put back goes last, so that only the order has changed. */
  deleteEntry(game, stage) {
    const name = stage.pick(COMPANION_NAMES);
    const [companion, entries] = [game.parts[name], game.model.companions[name]];
    if (entries.size === 0) return;
    const [key, entry] = stage.pick([...entries]);
    const isLink = LINKS.includes(name);
    check(isLink ? companion.unlink(...entry) : companion.delete(entry[0]), true, "an entry was there");
    entries.delete(key);
    if (stage.int(2)) return;
    companion[isLink ? "link" : "set"](...entry);
    entries.set(key, entry);
  },
};

export const LINK_CALLS = {
  link(game, stage) {
    const name = stage.pick(LINKS);
    const [links, entries] = [game.parts[name], game.model.companions[name]];
    const pair = COMPANIONS[name].map((end) => stage.handle(someArena(game, stage, end)));
    attempt(
      () => links.link(...pair),
      () => (game.model.isLive(name, pair) ? [] : BAD_HANDLE),
      (isNew) => {
        check(isNew, !entries.has(keyOf(pair)), "whether a link is new");
        entries.set(keyOf(pair), pair);
        if (game.isForgetting) return;
        check(links.targets(pair[0]), game.model.opposites(name, 0, pair[0]), "targets");
        check(links.sources(pair[1]), game.model.opposites(name, 1, pair[1]), "sources");
      },
    );
  },
};

const SURVEY = `
  seen = -1;
  const ship = ships.get(to);
  if (ship) seen = ship.hp;
  for (const hand of crew.near("pos", pos, 3)) seen += hand.hp;
  for (const other of turrets.near("pos", pos, 2)) seen += other.hp * 2;
`;

export const PASSES = {
  /** The kernel is compiled once a game, so it has to follow its arenas through copies and patches. */
  runKernel(game) {
    const { ships, turrets, crew } = game.parts;
    game.kernel ??= compile(turrets, { ships, turrets, crew }, SURVEY);
    game.kernel();
    const models = game.model.arenas;
    for (const handle of models.turrets.rows) {
      const { pos, to } = models.turrets.values.get(handle);
      const hpWithin = ({ values }, radius) => {
        let sum = 0;
        for (const [other, { pos: at, hp }] of values) {
          if (other !== handle && (at[0] - pos[0]) ** 2 + (at[1] - pos[1]) ** 2 <= radius ** 2) sum += hp;
        }
        return sum;
      };
      const seen = (models.ships.values.get(to)?.hp ?? -1) + hpWithin(models.crew, 3) + hpWithin(models.turrets, 2) * 2;
      check(turrets.get(handle).seen, seen, "what the kernel saw");
      models.turrets.patch(handle, { seen });
    }
  },
  /** Unlike a listener, a loop allows `copyFrom` and `apply`. */
  loop(game, stage) {
    const name = stage.pick(ARENA_NAMES);
    const due = new Set(game.model.arenas[name].rows);
    game.parts[name].forEach((handle, row) => {
      check([due.delete(handle), game.model.arenas[name].rows[row]], [true, handle], "[due, the handle in its row]");
      stage.interrupt(game);
    });
  },
};
