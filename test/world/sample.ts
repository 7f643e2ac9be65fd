import { Arena, Links, SecondaryMap, World } from "slot-arena";
import { snapshot } from "slot-arena/snapshot";
import { words } from "../support/forgery.js";

export const SHIP = { x: "f32", fuel: "u16", name: "string", escort: "handle" };
export const TURRET = { ammo: "i32", aim: "handle" };

export function emptyGame({ ship = SHIP, turret = TURRET, ids = [11, 12] } = {}) {
  const ships = new Arena(ship, { id: ids[0], key: "name", capacity: 4 });
  const turrets = new Arena(turret, { id: ids[1], capacity: 4 });
  return new World({ ships, turrets, mounts: new Links(ships, turrets), names: new SecondaryMap(ships) });
}

/** Three ships and two turrets. No companion's order is that of the rows. */
export function game(options) {
  const world = emptyGame(options);
  const { ships, turrets, mounts, names } = world.parts;
  const [a, b, c] = ships.insertMany(3, { name: ["a", "b", "c"], x: [1, 2, 3], fuel: 9 });
  const [s, t] = turrets.insertMany(2, { ammo: [10, 20], aim: [b, c] });
  ships.set(a, { escort: c });
  mounts.link(c, s);
  mounts.link(a, t);
  mounts.link(b, s);
  mounts.link(b, t);
  names.set(c, "Cé😀").set(a, "Ada").set(b, 2);
  return { world, ...world.parts, a, b, c, s, t };
}

/** The two states that test/fixtures/world-1.patch lies between. The first is test/fixtures/world-1.snapshot. */
export function sample() {
  const { world, ships, mounts, names, a, b, c, s, t } = game();
  const before = world.clone();
  ships.remove(a);
  const d = ships.insert({ name: "d" });
  mounts.unlink(c, s);
  mounts.link(c, s);
  mounts.link(d, t);
  names.set(b, null).set(d, { rank: [1, true] });
  return { before, after: world };
}

/** Those of test/fixtures/world-2.patch: as above, and a turret has come and gone. */
export function sampleWithDead() {
  const { before, after } = sample();
  const { turrets } = after.parts;
  const gone = turrets.insert();
  turrets.remove(gone);
  return { before, after, gone };
}

/** Those of test/fixtures/world-3.patch, and its options: as the first, with changes to fuel that it leaves out. */
export function sampleOfFields() {
  const { before, after } = sample();
  const { ships, turrets } = after.parts;
  ships.set(ships.byKey("b"), { x: -2, fuel: 1 });
  ships.set(ships.byKey("d"), { x: 4, fuel: 5 });
  turrets.insert({ ammo: 30 });
  return { before, after, options: { fields: { ships: ["x"] } } };
}

/** Everything in it as plain data, read through the parts' own calls. */
export function stateOf(world) {
  const read = (part) => (part instanceof Arena ? [...part.entries()] : [...part]);
  return Object.fromEntries(Object.entries(world.parts).map(([name, part]) => [name, read(part)]));
}

export const bytesOf = (world) => Buffer.from(snapshot(world));

/** Whether each entry's entities are live, and the indexes of the keys and the links agree with the lists. */
export function isSound({ parts: { ships, turrets, mounts, names } }) {
  const links = [...mounts];
  const targets = (ship) => links.filter(([from]) => from === ship).map(([, to]) => to);
  return (
    links.length === mounts.size &&
    links.every(([ship, turret]) => ships.has(ship) && turrets.has(turret) && mounts.sources(turret).includes(ship)) &&
    [...names.keys()].every((ship) => ships.has(ship)) &&
    [...ships].every((h) => ships.byKey(ships.get(h).name) === h && `${mounts.targets(h)}` === `${targets(h)}`)
  );
}

/** Sections, as docs/world-format.md describes them. */
export const keys = (...handles) => Buffer.from(Float64Array.from(handles).buffer);
export const texts = (...all) =>
  Buffer.concat(all.flatMap((text) => [words(text.length), Buffer.from(text, "utf16le")]));
