import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import fc from "../support/fast-check.js";
import { runs } from "../support/runs.js";
import { emptyGame, game, isSound, sample, stateOf } from "./sample.js";

useCheckedBuild();

const EDITS = [
  ({ ships }, { n }) => ships.byKey(`${n}`) ?? ships.insert({ name: `${n}` }),
  ({ turrets }, { n }) => turrets.insert({ ammo: n }),
  ({ ships }, { ship, n }) => ships.remove(ship, { keepOrder: n % 2 === 0 }),
  ({ turrets }, { turret }) => turrets.remove(turret),
  ({ ships }, { ship, n }) => ship && ships.set(ship, { x: n }),
  ({ ships }) => ships.sort((a, b) => b - a),
  ({ mounts }, { ship, turret }) => ship && turret && mounts.link(ship, turret),
  ({ mounts }, { ship, turret }) => mounts.unlink(ship, turret) && mounts.link(ship, turret),
  ({ mounts }, { ship, turret }) => mounts.unlink(ship, turret),
  ({ mounts }, { ship }) => ship && mounts.targets(ship).length > 2 && mounts.clear(),
  ({ mounts, turrets }, { ship }) => ship && [...turrets].map((turret) => mounts.link(ship, turret)),
  ({ names }, { ship, n }) => ship && names.set(ship, n),
  ({ names }, { ship, n }) => names.delete(ship) && n % 2 && names.set(ship, n),
];
const history = fc.array(fc.tuple(fc.nat(EDITS.length - 1), fc.nat(30), fc.nat(30)), { maxLength: 40, size: "max" });

function played(world, edits) {
  const { ships, turrets } = world.parts;
  for (const [edit, n, m] of edits) {
    EDITS[edit](world.parts, { n, ship: [...ships][n % ships.size], turret: [...turrets][m % turrets.size] });
  }
  return world;
}

test("any state becomes any other and itself again, by a patch, its bytes, a copy or a snapshot", () => {
  const ways = [
    (world, to) => apply(world, diff(world, to)),
    (world, to) => apply(world, diff(world, to).toBytes()),
    (world, to) => world.copyFrom(to),
    (world, to) => world.copyFrom(restore(world, snapshot(to))),
  ];
  const holds = fc.property(history, history, history, (common, left, right) => {
    const base = played(game().world, common);
    const [one, other] = [played(base.clone(), left), played(base, right)];
    expect(diff(one, other).empty).toBe(one.equals(other));
    const world = one.clone();
    for (const become of ways) {
      for (const to of [other, one]) {
        become(world, to);
        expect([JSON.stringify(stateOf(world)), isSound(world), world.equals(to)]).toEqual([
          JSON.stringify(stateOf(to)),
          true,
          true,
        ]);
      }
    }
  });
  fc.assert(holds, { numRuns: runs(25, 200) });
});

test("patch.parts has the patch of each arena, which fits that arena alone", () => {
  const [{ before, after }, { a }] = [sample(), game()];
  const { parts } = apply(before.clone(), diff(before, after).toBytes());
  expect([Object.keys(parts), parts.ships.removed, parts.turrets.empty]).toEqual([["ships", "turrets"], [a], true]);
  apply(before.parts.ships, parts.ships);
  expect(before.parts.ships.equals(after.parts.ships)).toBe(true);
});

test("a patch is not changed by what happens to its worlds later", () => {
  const { before, after } = sample();
  const patch = diff(before, after);
  for (const world of [before, after]) world.copyFrom(emptyGame());
  const fresh = sample();
  apply(fresh.before, patch);
  expect(stateOf(fresh.before)).toEqual(stateOf(fresh.after));
});

test.each([
  ["one changed number", ({ ships }, ship) => ships.set(ship, { x: 1 })],
  ["one removal that kept the order", ({ ships }, ship) => ships.remove(ship, { keepOrder: true })],
  ["one link made anew", ({ mounts }, ship, turret) => mounts.unlink(ship, turret) && mounts.link(ship, turret)],
  ["one changed entry", ({ names }, ship) => names.set(ship, 1)],
])("%s takes under 300 bytes at any size", (_, edit) => {
  const sizes = [10, 5000].map((count) => {
    const world = emptyGame();
    const { ships, turrets, mounts, names } = world.parts;
    const turret = turrets.insert();
    for (let n = 0; n < count; n++) mounts.link(ships.insert({ name: `${n}` }), turret);
    for (const ship of ships) names.set(ship, "");
    const before = world.clone();
    edit(world.parts, ships.byKey("3"), turret);
    return diff(before, world).toBytes().length;
  });
  expect(sizes[0]).toBe(sizes[1]);
  expect(sizes[1]).toBeLessThan(300);
});

test("on a mirror with an order and entries of its own, survivors keep their order and additions go last", () => {
  const [{ before, after }, { world, ships, mounts, names, a, b, c, s, t }] = [sample(), game()];
  ships.sort((p, q) => q - p);
  mounts.link(a, s);
  mounts.link(c, t);
  names.delete(c);
  names.set(c, "mine");
  const [d] = apply(world, diff(before, after).toBytes()).parts.ships.added;
  expect([[...ships], [...names.keys()]]).toEqual([
    [c, b, d],
    [b, c, d],
  ]);
  expect([...mounts]).toEqual([
    [c, s],
    [b, s],
    [b, t],
    [c, t],
    [d, t],
  ]);
});
