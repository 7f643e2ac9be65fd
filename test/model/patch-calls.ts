// Calls that make patches and apply them: at once or much later, forwards or as an undo, as objects or as bytes.
import { apply, diff } from "slot-arena/patch";
import { attempt, check } from "./check.js";
import { factory, KINDS } from "./kinds.js";
import { Mirror } from "./mirror.js";
import { PatchModel } from "./patch-model.js";

const ascending = (handles) => handles.toSorted((a, b) => a - b);

export function checkContents(patch, expected, field) {
  const { added, removed, changed, empty } = expected;
  check([patch.added, patch.removed, patch.empty], [[...added.keys()], [...removed], empty], "[added, removed, empty]");
  const handles = ascending([...changed.keys()]);
  check(ascending(patch.changed()), handles, "changed");
  const isInField = (name) => name.split(".")[0] === field;
  const inField = handles.filter((handle) => Object.keys(changed.get(handle)).some(isInField));
  check(ascending(patch.changed(field)), inField, `changed in ${field}`);
}

/** A patch and its model, between two pairs of an arena and its model. */
function between([older, before], [newer, after], stage, isWhole = stage.int(3) < 2) {
  const { schema, key, blank } = KINDS[before.id - 1];
  const fields = Object.keys(schema).filter(() => isWhole || stage.int(2));
  const patch = diff(older, newer, isWhole ? undefined : { fields });
  const expected = new PatchModel(before, after, [...fields, key], blank);
  checkContents(patch, expected, stage.pick(Object.keys(older.schema)));
  if (schema.fire) checkContents(patch, expected, "fire");
  return [patch, expected];
}

const stateOf = (s) => [s.arena, s.model];

function keep(s, patch) {
  s.patches = [...s.patches.slice(-3), patch];
}

function applying(s, [patch, expected], stage) {
  const added = [...expected.added.keys()];
  const untold = new Set(s.listened ? expected.removed : []);
  let isMade = false;
  const errors = (failed) => {
    if (isMade) return [];
    return [
      ...expected.errors(s.model, s.kind.key),
      s.borrowed("overwrite"),
      expected.rearranges && s.borrowed("rearrange"),
      added.length > 0 && s.borrowed("insert"),
      s.borrowedToClaim([...added, ...expected.advanced.map(([slot]) => slot)], expected.sizeAfter(s.model), failed),
    ];
  };
  // Relocation listeners run before the change and `after` listeners after it, so the model follows at the first sign.
  const follow = () => {
    if (isMade) return;
    check(errors(false).filter(Boolean), [], "errors that apply should have thrown");
    isMade = true;
    s.untold = untold;
    expected.applyTo(s.model);
    s.forget(expected.removed);
    s.verify();
  };
  const outer = s.onPatched;
  s.onPatched = (handle) => {
    follow();
    check(untold.delete(handle), true, "removed by the patch");
  };
  const given = stage.int(2) ? patch : patch.toBytes();
  // A default function may not change the rows during `apply`, as it may during an insertion.
  const { interrupt } = factory;
  factory.interrupt = undefined;
  attempt(
    () => apply(s.arena, given),
    errors,
    (result) => {
      follow();
      check([...untold], [], "removals that the listener was not told of");
      checkContents(result, expected, stage.pick(Object.keys(s.kind.schema)));
    },
  );
  factory.interrupt = interrupt;
  s.onPatched = outer;
}

export const PATCH_CALLS = {
  undo(s, stage) {
    if (!s.checkpoint) return;
    keep(s, between(s.checkpoint, stateOf(s), stage));
    applying(s, between(stateOf(s), s.checkpoint, stage), stage);
  },
  /** The checkpoint is a replica, with a free list and generations of its own, which a rollback then takes. */
  catchUp(s, stage) {
    if (!s.checkpoint) return;
    const [arena, model] = s.checkpoint;
    keep(s, between(stateOf(s), s.checkpoint, stage));
    const [patch, expected] = between(s.checkpoint, stateOf(s), stage, true);
    apply(arena, stage.int(2) ? patch : patch.toBytes());
    expected.applyTo(model);
    model.shareHistoryOf(s.model);
    check([...arena], s.model.rows, "the handles of a replica");
    check([arena.equals(s.arena), diff(arena, s.arena).empty], [true, true], "[equal, no difference]");
  },
  feedMirror(s, stage) {
    if (s.mirror?.copy.id !== s.arena.id) s.mirror = new Mirror(s.arena, (arena) => [arena]);
    s.mirror.catchUp(s.arena, [s.model], stage);
    s.mirror.checkAsHost([s.kind]);
  },
  /** A few edits to a copy. The arena may go its own way meanwhile, and so become a mirror. */
  mergeBranch(s, stage) {
    const base = stateOf(s).map((part) => part.clone());
    const branch = stage.adopt(
      s.kind,
      base.map((part) => part.clone()),
    );
    for (let edits = stage.int(6); edits > 0; edits--) stage.edit(branch);
    if (stage.int(2)) stage.nested(() => stage.edit(s));
    keep(s, between(stateOf(branch), base, stage));
    applying(s, between(base, stateOf(branch), stage), stage);
  },
  tradeKeys(s, stage) {
    const { key } = s.kind;
    if (!key || s.model.rows.length === 0) return;
    const [arena, model] = stateOf(s).map((part) => part.clone());
    const [a, b] = [stage.pick(model.rows), stage.pick(model.rows)];
    const [first, second] = [a, b].map((handle) => model.values.get(handle)[key]);
    const spare = key === "name" ? "spare" : 65_535;
    for (const [handle, value] of [
      [a, spare],
      [b, first],
      [a, second],
    ]) {
      if (a === b) break;
      arena.set(handle, { [key]: value });
      model.patch(handle, { [key]: value });
    }
    applying(s, between(stateOf(s), [arena, model], stage), stage);
  },
  /** One member changes, and the bool of its field does not. */
  changeMember(s, stage) {
    if (!s.kind.schema.fire || s.model.rows.length === 0) return;
    const [arena, model] = stateOf(s).map((part) => part.clone());
    const [row, heat] = [stage.int(model.rows.length), stage.int(9)];
    arena.column("fire.heat")[row] = heat;
    model.patchFlat(model.rows[row], { "fire.heat": heat });
    applying(s, between(stateOf(s), [arena, model], stage), stage);
  },
  applyKept(s, stage) {
    const { patches } = stage.int(8) === 7 ? stage.pick(stage.subjects) : s;
    if (patches.length > 0) applying(s, stage.int(2) ? patches.at(-1) : stage.pick(patches), stage);
  },
  diffWithAnother(s, stage) {
    const other = stage.pick(stage.subjects);
    attempt(
      () => diff(s.arena, other.arena),
      () => [other.kind !== s.kind && "SCHEMA_MISMATCH"],
      (patch) => check(patch.empty, true, "an arena does not differ from itself"),
    );
  },
};
