import { Arena, object, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { thrown } from "../support/helpers.js";
import { game, isSound, sampleOfFields, stateOf } from "./sample.js";

useCheckedBuild();

test.each([
  ["a WorldPatch", (patch) => patch],
  ["bytes", (patch) => patch.toBytes()],
])("from %s, a named arena gets its chosen fields, and the other parts go whole", (_, form) => {
  const { before, after, options } = sampleOfFields();
  const expected = stateOf(after);
  for (const [handle, ship] of expected.ships) ship.fuel = before.parts.ships.get(handle)?.fuel ?? 0;
  expect(expected).not.toEqual(stateOf(after));
  apply(before, form(diff(before, after, options)));
  expect([stateOf(before), isSound(before)]).toEqual([expected, true]);
});

test("a default function that throws in the last arena changes no part", () => {
  const make = (defaults) =>
    new World({ a: new Arena({ x: "f32" }, { id: 1 }), z: new Arena({ bag: object() }, { id: 2, defaults }) });
  const [receiver, sender] = [make({ bag: () => JSON.parse("{") }), make()];
  for (const arena of Object.values(sender.parts)) arena.insert();
  const bytes = diff(receiver, sender, { fields: { z: [] } }).toBytes();
  expect(() => apply(receiver, bytes)).toThrow(/JSON/);
  expect(stateOf(receiver)).toEqual({ a: [], z: [] });
});

test.each([
  [["x"], /For a world, fields/],
  [new Map([["ships", ["x"]]]), /For a world, fields/],
  [{ boats: ["x"] }, /Unknown part "boats"/],
  [{ mounts: [] }, /"mounts" has no fields/],
  [{ ships: "x" }, /The fields of "ships"/],
  [{ ships: ["ammo"] }, /Unknown field "ammo"/],
])("the fields %j are a TypeError", (fields, message) => {
  const { world } = game();
  expect(thrown(() => diff(world, world, { fields }))).toMatchObject({
    name: "TypeError",
    message: expect.stringMatching(message),
  });
});
