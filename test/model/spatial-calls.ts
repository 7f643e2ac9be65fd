// Calls on a spatial index. Its last update may be many calls ago, and its `where` makes calls of its own.
import { SpatialIndex } from "slot-arena/spatial";
import { ascending, rowsInBox, rowsNear } from "../spatial/scan.js";
import { COPIES, MEMORY_CALLS, ORDER_CALLS } from "./arena-calls.js";
import { attempt, check } from "./check.js";
import { INSERTIONS, REMOVALS } from "./entity-calls.js";
import { PATCH_CALLS } from "./patch-calls.js";

const CHANGES = [
  REMOVALS.remove,
  INSERTIONS.insert,
  INSERTIONS.insertAs,
  INSERTIONS.insertMany,
  ORDER_CALLS.sortByField,
  MEMORY_CALLS.reserve,
  COPIES.rollBack,
  PATCH_CALLS.undo,
  PATCH_CALLS.mergeBranch,
];

const somePoint = ({ int, pick }) => [pick([0, 1.5, -3, 4, 1000]), int(9), pick([0, 1.5, 6, 6, Infinity])];
const someRadius = ({ pick }) => pick([0, 2, 5, 1024, Infinity, Infinity]);

function update(s) {
  if (s.index) s.index.update();
  else s.index = new SpatialIndex(s.arena, "at");
  const points = s.model.rows.map((handle) => s.model.values.get(handle).at).map(({ x, y, z }) => [x, y, z]);
  s.indexed = { handles: [...s.model.rows], points };
}

/** The live ones of the entities that had these rows at the update. */
const liveAt = (s, rows) => rows.map((row) => s.indexed.handles[row]).filter((handle) => s.model.values.has(handle));

function query(s, stage) {
  if (!s.index) update(s);
  const { index, indexed } = s;
  const [centre, within, count] = [somePoint(stage), someRadius(stage), stage.int(12)];
  const ranked = liveAt(s, rowsNear(indexed.points, centre, within));
  check(ascending(index.near(centre, within)), ascending(ranked), "near");
  check(index.nearest(centre, { within }), ranked[0], "nearest");
  check(index.kNearest(centre, count, { within }), ranked.slice(0, count), "kNearest");
  const [low, high] = [-within, within].map((reach) => centre.map((at) => at + reach));
  check(ascending(index.inBox(low, high)), ascending(liveAt(s, rowsInBox(indexed.points, low, high))), "inBox");
}

function queryWhere(s, stage) {
  if (!s.index) update(s);
  const { handles, points } = s.indexed;
  const [centre, within, count, period] = [somePoint(stage), someRadius(stage), 1 + stage.int(4), 1 + stage.int(9)];
  const isLive = (handle) => s.model.values.has(handle);
  const passes = (handle) => handle % period === 0;
  const ranked = rowsNear(points, centre, within).map((row) => handles[row]);
  /** Those that have been dead at some time in the query. One that has come back may be in the answer, or not. */
  const lapsed = new Set(ranked.filter((handle) => !isLive(handle)));
  const asked = new Set();
  let thrown = false;

  const where = (handle) => {
    check([isLive(handle), ranked.includes(handle), asked.has(handle)], [true, true, false], "[live, in reach, asked]");
    asked.add(handle);
    const choice = stage.int(32);
    if (choice === 31) {
      thrown = "FROM_WHERE";
      throw Object.assign(new Error("where throws"), { code: thrown });
    }
    const calls = [
      () => REMOVALS.remove(s, stage, handle),
      () => REMOVALS.remove(s, stage, stage.pick([...asked])),
      () => stage.pick(CHANGES)(s, stage),
      () => update(s),
      () => query(s, stage),
      () => queryWhere(s, stage),
    ];
    if (choice < 12) stage.nested(calls[choice % calls.length]);
    else if (choice < 16) stage.interrupt();
    for (const other of ranked) if (!isLive(other)) lapsed.add(other);
    return passes(handle);
  };
  const call = () =>
    count === 1
      ? [s.index.nearest(centre, { within, where })].filter(Boolean)
      : s.index.kNearest(centre, count, { within, where });
  attempt(
    call,
    () => [thrown],
    (found) => {
      const isDue = (handle) => passes(handle) && isLive(handle) && (!lapsed.has(handle) || found.includes(handle));
      check(found, ranked.filter(isDue).slice(0, count), "the nearest that pass");
    },
  );
}

export const SPATIAL_CALLS = {
  update,
  query,
  queryWhere,
  queryAfterChanges(s, stage) {
    if (stage.int(2)) update(s);
    if (!s.checkpoint) COPIES.checkpoint(s);
    for (let changes = 1 + stage.int(3); changes > 0; changes--) stage.pick(CHANGES)(s, stage);
    stage.pick([query, queryWhere])(s, stage);
  },
};
