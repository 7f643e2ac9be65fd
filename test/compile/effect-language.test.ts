// What a text may write that is not its own, and what it is told when it may not.
import { Arena, vector } from "slot-arena";
import { compile } from "slot-arena/compile";
import { describe, expect, test } from "vitest";
import { adviceAt } from "./marked.js";

const SHIP = { code: "u32", hp: "f32", ammo: "u8", pos: "vec2", bays: vector("i32", 3), hit: "bool", by: "handle" };
const GET = "const ship = ships.get(target); if (!ship) return;";
const NEAR = 'for (const ship of ships.near("pos", at, 1))';
const HIGH = 2 ** 31;

/** Three shots of power 1, 3 and 2, all aimed at the first of two ships. */
function scene() {
  const ships = new Arena(SHIP, { key: "code" });
  const [first, second] = [1, 2].map((code) => ships.insert({ code, hp: 10, ammo: 5, pos: { x: code * 9, y: 0 } }));
  const shots = new Arena({ power: "i32", at: "vec2", target: "handle" });
  const fired = [1, 3, 2].map((power) => shots.insert({ power, at: { x: 9, y: 0 }, target: first }));
  const stats = { total: 1, seen: false, centre: { x: 0, y: 0 } };
  const [cells, later] = [new Float64Array([1, 1, 1]), []];
  const parameters = { ships, fleet: ships, shots, cells, same: cells, later, stats, KINDS: [{ armour: 1 }], LIMIT: 3 };
  const kernelOf = (source) => compile(shots, { ...parameters, dt: "f32" }, source);
  return { ...parameters, first, second, fired, kernelOf, run: (source) => kernelOf(source)({ dt: 1 }) };
}

describe.each([
  ["get", (body) => `${GET} ${body}`],
  ["atRow", (body) => `let ship = ships.atRow(0); if (ship) { ${body} }`],
  ["near", (body) => `${NEAR} { ${body} }`],
  ["a loop", (body) => `for (const ship of ships) if (ship.code == 1) { ${body} }`],
])("an entity from %s", (_, within) => {
  test.each([
    ["ship.hp -= power; ship.hp++", { hp: 7 }],
    ["ship.hp += ship.hp", { hp: 40 }],
    ["ship.hp = power", { hp: 2 }],
    ["ship.hp = max(ship.hp, power * 4)", { hp: 12 }],
    ["ship.hp = Math.min(power, ship.hp)", { hp: 1 }],
    ["ship.hp = min(7, ship.hp, power + 5)", { hp: 6 }],
    ["const old = ship.hp, least = min(old, power); ship.hp = least", { hp: 1 }],
    ["ship.ammo -= power", { ammo: 0 }],
    ["ship.ammo += 0.3", { ammo: 6 }],
    ["ship.pos += vec(1, power)", { pos: { x: 12, y: 6 } }],
    ["ship.pos = max(ship.pos, vec(1, power))", { pos: { x: 9, y: 3 } }],
    ["ship.pos.y = ship.pos.x", { pos: { x: 9, y: 9 } }],
    ["ship.bays--", { bays: [-3, -3, -3] }],
    ["ship.bays[power] += power; ship.bays[3] += 1", { bays: [0, 1, 2] }],
    ["ship.bays[power & 1] = max(ship.bays[power & 1], 4 - power)", { bays: [2, 3, 0] }],
    ["ship.bays[0] -= power == 1 ? power << 31 : 0", { bays: [HIGH - 1, 0, 0] }],
    ["if (power > 2) ship.hit = true", { hit: true }],
    ["let left = ship.hp; if (power) { left = power; ship.hp = left }", { hp: 2 }],
  ])("takes %s", (body, changes) => {
    const { ships, first, second, run } = scene();
    const before = [ships.get(first), ships.get(second)];
    run(within(body));
    expect([ships.get(first), ships.get(second)]).toEqual([{ ...before[0], ...changes }, before[1]]);
  });

  test("takes a handle, and can be removed", () => {
    const { ships, first, second, fired, run } = scene();
    run(within("ship.by = this"));
    expect(ships.get(first).by).toBe(fired[2]);
    run(within("fleet.remove(ship)"));
    expect([...ships]).toEqual([second]);
  });

  test.each([
    "ship.hp §= ship.hp - 1",
    "const hp = ship.hp; ship.hp §= hp - 1",
    "let hp = ship.hp; if (power) hp = 3; hp -= 1; ship.hp §= hp",
    "ship.hp §= max(ship.hp - 1, 0)",
    "ship.hp §= clamp(ship.hp, 0, power)",
    "ship.pos §= ship.pos * 2",
    "ship.bays[power] §= ship.bays[power] + 1",
  ])("refuses %s, which would lose hits", (body) => {
    expect(adviceAt(scene().kernelOf, within(body))).toMatch(/only one would count.*\+=.*max/);
  });
});

describe("a table or a record", () => {
  test.each([
    ["cells[power]++", [1, 2, 2]],
    ["cells[0] += power; same[0] -= 1", [4, 1, 1]],
    ["cells[power & 1] = max(power, same[power & 1])", [2, 3, 1]],
    ["cells[row] = cells[row + 1] + 1", [2, 2, 1]],
  ])("takes %s", (source, expected) => {
    const { cells, run } = scene();
    run(source);
    expect([...cells]).toEqual(expected);
  });

  test("takes sums, extremes, bools and whole vectors", () => {
    const { stats, run } = scene();
    run("stats.total = max(stats.total, power); stats.seen = true");
    run("const centre = stats.centre; centre.x += power; stats.centre += vec(1, 2)");
    expect(stats).toEqual({ total: 3, seen: true, centre: { x: 9, y: 6 } });
  });

  test("takes a max also if it was an empty array when the kernel was compiled", () => {
    const { later, kernelOf } = scene();
    const kernel = kernelOf("later[0] = max(later[0], power)");
    later.push(0);
    kernel({ dt: 1 });
    expect(later).toEqual([3]);
  });
});

test.each([
  ["if (power > 1) shots.remove(this)", 1, 2],
  ["ships.remove(target)", 3, 1],
  ["ships.remove(ships.atRow(power))", 3, 1],
  ["ships.remove(null); shots.remove(shots.atRow(-1))", 3, 2],
  ["function pick(n) { return n > 2 ? ships.atRow(1) : null } ships.remove(pick(power))", 3, 1],
])("%s leaves %i shots and %i ships", (source, ...sizes) => {
  const { shots, ships, run } = scene();
  run(source);
  expect([shots.size, ships.size]).toEqual(sizes);
});

test("a function of the user's that is called max is no max", () => {
  const source = `function max(a, b) { return a + b } ${GET} ship.hp §= max(ship.hp, 1)`;
  expect(adviceAt(scene().kernelOf, source)).toMatch(/only one would count/);
});

test("an arena with a key shares no module with one without", () => {
  const kernelFor = (options) =>
    compile(new Arena({}), { ships: new Arena(SHIP, options) }, "for (const ship of ships) ship.code++");
  kernelFor({});
  expect(() => kernelFor({ key: "code" })).toThrow(/is the key/);
});

test.each([
  [`${GET} ship.hp += 1; ship.hp §= 0`, /with =, and .* with \+= or -=.*two kernels/],
  [`${GET} ship.pos.x = max(ship.pos.x, 1); ship.pos.y §= min(ship.pos.y, 1)`, /with min, and .* with max/],
  [`${GET} ship.hp = 0; for (const other of fleet) other.hp§--`, /that field with =/],
  ["cells[0] = 1; same[1] §+= 1", /that table with =/],
  ["stats.total++; stats.total §= 0", /stats\.total.*that number/],
  [`${GET} const twin = fleet.get(target); if (twin) twin.hp §= ship.hp - 1`, /only one would count/],
  [`${GET} at.x = ship.hp; ship.hp §= at.x - 1`, /only one would count/],
  [`${GET} ship.hit §= !ship.hit`, /only one would count.*if \(…\) other\.hit = true/],
  ["cells[power + 1] §= same[power + 1] + 1", /cells\[i\] \+= x/],
  ["later[0] §= later[0] + 1", /later\[i\] \+= x/],
  ["stats.total §= stats.total + 1", /stats\.total \+= x/],
  [`${GET} ship.hp §*= 0.5`, /no \*=.*other\.hp \+= other\.hp \* \(factor - 1\)/],
  ["cells[0] §|= 1", /no \|=.*\+=/],
  [`${GET} ship.hit §||= true`, /only =.*if \(…\) other\.hit = true/],
  [`${GET} ship.by§++`, /a handle.*only =/],
  [`${GET} power = ship.ammo§++`, /statement of its own/],
  [`${GET} if ((ship.hp §-= 1) < 0) return`, /statement of its own/],
  [`${GET} power = ship.hp §*= 2`, /statement of its own/],
  [`${GET} ship.§code = 1`, /is the key/],
  ["ships.get(target).§hp -= 1", /may be no entity.*if \(ship\)/],
  ["const ship = ships.atRow(0); ship.§pos.x = 1", /may be no entity/],
  ["ships.get(target)?.§hp -= 1", /\?\. cannot be assigned to.*test/],
  ["target.§hp -= 1", /handle has no fields.*get\(handle\)/],
  [`${GET} ship.§hull -= 1`, /no field "hull"/],
  [`${GET} ship.hp §+= true`, /takes a number.*b \? 1 : 0/],
  [`${GET} ship.pos §+= vec(1, 2, 3)`, /takes a vector of 2/],
  [`${GET} const pos = ship.pos; §pos.x += 1`, /holds a copy/],
  ["cells[§dt] += 1", /index is a whole number/],
  ["§cells = 1", /is a table.*\[i\] = x/],
  ["§ships.hp = 1", /is an arena.*one of its entities/],
  ["§dt += 1", /is a parameter.*record/],
  ["§LIMIT++", /is a parameter/],
  ["§stats = 1", /one of its properties/],
  ["KINDS[0].§armour += 1", /read-only/],
  ["function hit(s) { s.§hp--; return 0 } for (const s of ships) power = hit(s)", /changes nothing outside.*Return/],
  ["function count() { stats.§total++; return 0 } power = count()", /changes nothing outside/],
  ["function kill(h) { §ships.remove(h); return 0 } power = kill(target)", /changes nothing outside.*remove that/],
  ["if (ships.§remove(target)) return", /gives no value/],
  ["§ships.remove()", /one entity or handle/],
  ["ships.remove(§row)", /not a number.*atRow/],
  ["§remove(this)", /Only an arena.*enemies\.remove\(/],
  ["§this.remove()", /Only an arena/],
  ["§enemies.remove(target)", /Pass an arena among the parameters/],
])("%s is refused with advice", (source, advice) => {
  expect(adviceAt(scene().kernelOf, source)).toMatch(advice);
});
