import { Arena, type Handle, Links, type ReadonlyArena, World } from "slot-arena";
import { apply, type DiffOptions, diff, type Patch, type WorldDiffOptions, type WorldPatch } from "slot-arena/patch";
import { expectTypeOf, test } from "vitest";

const ships = new Arena({ code: "u32", name: "string" }, { key: "code" });
const rocks = new Arena({ x: "f32" });
type S = typeof ships.schema;
const view: ReadonlyArena<S, "code"> = ships;
const patch = diff(ships.clone(), ships);

test("insertAs takes the arena's own handles and values", () => {
  const ship = ships.insert();
  ships.insertAs(ship, { name: "a" });
  // @ts-expect-error the handle is of another schema
  ships.insertAs(rocks.insert());
  // @ts-expect-error there is no such field
  ships.insertAs(ship, { x: 1 });
});

test("diff takes two arenas of one schema, which may be read-only", () => {
  expectTypeOf(patch).toEqualTypeOf<Patch<S>>();
  expectTypeOf(diff(view, view)).toEqualTypeOf<Patch<S>>();
  // @ts-expect-error the schemas differ
  diff(ships, rocks);
});

test("diff takes the names of an arena's fields", () => {
  const options: DiffOptions<S> = { fields: ["name"] };
  const fields = ["code", "name"] as const;
  expectTypeOf(diff(view, ships, options)).toEqualTypeOf<Patch<S>>();
  expectTypeOf(diff(ships, ships, { fields })).toEqualTypeOf<Patch<S>>();
  diff(ships, ships, { fields: undefined });
  // @ts-expect-error there is no such field
  diff(ships, ships, { fields: ["x"] });
  // @ts-expect-error there is no such option
  diff(ships, ships, { field: ["name"] });
  // @ts-expect-error an arena has no parts
  diff(ships, ships, { fields: { ships: ["name"] } });
});

test("diff takes the names of a world's arenas, and of each one's fields", () => {
  const parts = { ships, rocks, orbits: new Links(ships, rocks) };
  const world = new World(parts);
  const options: WorldDiffOptions<typeof parts> = { fields: { ships: ["name"], rocks: [] } };
  expectTypeOf(diff(world, world, options)).toEqualTypeOf<WorldPatch<typeof parts>>();
  diff(world, world, { fields: { rocks: ["x"] } });
  // @ts-expect-error the field is another arena's
  diff(world, world, { fields: { ships: ["x"] } });
  // @ts-expect-error there is no such part
  diff(world, world, { fields: { boats: [] } });
  // @ts-expect-error links have no fields
  diff(world, world, { fields: { orbits: [] } });
  // @ts-expect-error a world's fields go by part
  diff(world, world, { fields: ["x"] });
});

test("a patch has exactly its promised members, which list typed handles", () => {
  expectTypeOf(patch).toEqualTypeOf<{
    readonly added: readonly Handle<S>[];
    readonly removed: readonly Handle<S>[];
    readonly empty: boolean;
    changed(field?: "code" | "name"): Handle<S>[];
    toBytes(): Uint8Array<ArrayBuffer>;
  }>();
  // @ts-expect-error there is no such field
  patch.changed("x");
});

test("apply takes a patch of the arena's schema, or bytes", () => {
  expectTypeOf(apply(ships, patch)).toEqualTypeOf<Patch<S>>();
  expectTypeOf(apply(ships, patch.toBytes())).toEqualTypeOf<Patch<S>>();
  expectTypeOf(apply(ships, new ArrayBuffer(0))).toEqualTypeOf<Patch<S>>();
  // @ts-expect-error the patch is of another schema
  apply(rocks, patch);
  // @ts-expect-error the arena is read-only
  apply(view, patch);
});
