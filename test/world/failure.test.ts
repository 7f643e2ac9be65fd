import { Arena, object, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { describe, expect, test, vi } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { failure, refusing, thrown } from "../support/helpers.js";
import { bytesOf, game, isSound, stateOf, TURRET } from "./sample.js";

useCheckedBuild();

const WAYS = [
  ["copyFrom", (world, to) => () => world.copyFrom(to)],
  ["apply", (world, to) => apply.bind(undefined, world, diff(world, to))],
  ["apply of bytes", (world, to) => apply.bind(undefined, world, diff(world, to).toBytes())],
];

/** Every part differs in `to`, and the last arena and the links must grow for it. */
function scene(options) {
  const parts = game(options);
  const to = parts.world.clone();
  to.parts.ships.remove(parts.a);
  to.parts.names.set(parts.b, "Bea");
  for (const turret of to.parts.turrets.insertMany(40)) to.parts.mounts.link(parts.b, turret);
  return { ...parts, to };
}

function expectNoChange(world, call) {
  const [bytes, told] = [bytesOf(world), []];
  world.parts.ships.onRemove((handle) => told.push(handle), { after: true });
  const error = thrown(call);
  expect([bytesOf(world), told, isSound(world)]).toEqual([bytes, [], true]);
  return error;
}

test.each(WAYS)("%s changes nothing if the last arena's relocation listener throws, and works later", (_, way) => {
  const { world, to, turrets } = scene();
  const stop = turrets.onRelocate(() => {
    throw new Error("no");
  });
  expect(expectNoChange(world, way(world, to)).message).toBe("no");
  stop();
  way(world, to)();
  expect(stateOf(world)).toEqual(stateOf(to));
});

test.each(WAYS)("%s changes nothing if a hook of the last arena throws", (name, way) => {
  let broken;
  const hook = (hookName) => (value) => {
    if (broken === hookName) throw new Error("no");
    return value;
  };
  const load = object({ clone: hook("clone"), encode: hook("encode"), decode: hook("decode") });
  const { world, to, t } = scene({ turret: { ...TURRET, load } });
  to.parts.turrets.set(t, { load: [1] });
  const call = way(world, to);
  broken = name === "apply of bytes" ? "decode" : "clone";
  const error = expectNoChange(world, call);
  expect((error.cause ?? error).message).toBe("no");
});

test.each(WAYS.slice(0, 2))("%s changes nothing if the links are refused memory", (_, way) => {
  const { world, to, turrets } = scene();
  turrets.reserve(100);
  const call = way(world, to);
  const error = expectNoChange(world, () => refusing(globalThis, "Int32Array", call));
  expect(error.code).toBe("OUT_OF_MEMORY");
});

/** Runs `call` while the engine gives `allowed` new typed arrays, and then refuses. Views are free. */
function rationed(allowed, call) {
  let left = allowed;
  const construct = (type, args) => {
    if (typeof args[0] === "number" && args[0] > 0 && left-- <= 0) throw new RangeError("Refused");
    return new type(...args);
  };
  for (const name of ["Uint8Array", "Int32Array", "Float64Array"]) {
    vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
  }
  try {
    call();
  } finally {
    vi.unstubAllGlobals();
  }
}

describe.each([
  ["links that change their order", ({ to, c, s }) => to.parts.mounts.unlink(c, s) && to.parts.mounts.link(c, s)],
  [
    "rows in an order that the patch does not know",
    ({ to, t }) => to.parts.turrets.remove(t),
    ({ turrets, s, t }) => turrets.swap(s, t),
  ],
])("with %s", (_, change, disturb) => {
  test.each(WAYS)("%s is all or nothing, whichever array is refused", (_, way) => {
    for (let allowed = 0; ; allowed++) {
      const parts = scene();
      change(parts);
      const call = way(parts.world, parts.to);
      disturb?.(parts);
      const bytes = bytesOf(parts.world);
      try {
        rationed(allowed, call);
      } catch (error) {
        expect((error.cause ?? error).message).toBe("Refused");
        expect([bytesOf(parts.world), isSound(parts.world)]).toEqual([bytes, true]);
        continue;
      }
      expect([allowed > 0, [...parts.mounts]]).toEqual([true, [...parts.to.parts.mounts]]);
      return;
    }
  });
});

test.each(WAYS.slice(0, 2))("%s changes nothing if the last arena is refused memory", (_, way) => {
  const { world, to, t } = scene();
  to.parts.turrets.insertAs(t + 5_000_000);
  const call = way(world, to);
  expect(expectNoChange(world, () => refusing(WebAssembly, "Memory", call)).code).toBe("OUT_OF_MEMORY");
});

test.each(WAYS)("%s is BORROWED inside a listener of the last arena", (_, way) => {
  const { world, to, turrets } = scene();
  const [call, codes] = [way(world, to), []];
  turrets.onRemove(() => codes.push(expectNoChange(world, call).code));
  turrets.remove(turrets.insert());
  expect(codes).toEqual(["BORROWED"]);
});

test("a world with other fields or parts is SCHEMA_MISMATCH, which names the part", () => {
  const { world, to } = scene();
  const others = [
    [scene({ turret: { ...TURRET, ammo: "f32" } }).to, /"turrets"/],
    [new World({ ...to.parts, zones: new Arena({ n: "u8" }) }), /"zones"/],
  ];
  for (const [other, part] of others) {
    for (const call of [() => world.copyFrom(other), () => diff(world, other)]) {
      expect(expectNoChange(world, call)).toMatchObject({
        code: "SCHEMA_MISMATCH",
        message: expect.stringMatching(part),
      });
    }
    const patch = diff(other, other);
    for (const form of [patch, patch.toBytes()]) expect(failure(() => apply(world, form))).toBe("PATCH_MISMATCH");
  }
});

test.each([
  ["an entry that it changes is gone", ({ names, b }) => names.delete(b), /not there.*"names"/],
  ["a link that it removes is gone", ({ mounts, a, t }) => mounts.unlink(a, t), /not there.*"mounts"/],
  ["an end of a link that it adds is gone", ({ ships, b }) => ships.remove(b), /not live.*"mounts"/],
  ["a slot of the last arena is taken", ({ turrets }) => turrets.insert(), /"turrets"/],
])("a patch changes nothing if %s", (_, edit, cause) => {
  const parts = scene();
  const patch = diff(parts.world, parts.to);
  edit(parts);
  for (const form of [patch, patch.toBytes()]) {
    expect(expectNoChange(parts.world, () => apply(parts.world, form))).toMatchObject({
      code: "PATCH_MISMATCH",
      message: expect.stringMatching(cause),
    });
  }
});

test("a patch is checked again after a relocation listener has changed an earlier part", () => {
  const { world, to, ships, turrets, a } = scene();
  turrets.onRelocate(() => ships.remove(a));
  expect([failure(() => apply(world, diff(world, to))), turrets.size]).toEqual(["PATCH_MISMATCH", 2]);
});

test("a patch is refused after a relocation listener has given an earlier part another id", () => {
  const { world, ships, turrets } = game();
  const to = world.clone();
  to.parts.ships.insertAs(ships.byKey("c") + 1, { name: "d" });
  to.parts.turrets.insertMany(40);
  turrets.onRelocate(() => ships.copyFrom(game({ ids: [5, 6] }).ships));
  expect([failure(() => apply(world, diff(world, to))), turrets.size]).toEqual(["PATCH_MISMATCH", 2]);
});
