import { Arena, Links, type ReadonlyArena, type Schema, World } from "slot-arena";
import { type DiffOptions, diff, type WorldDiffOptions } from "slot-arena/patch";
import { type ChecksumOptions, checksum, type WorldChecksumOptions } from "slot-arena/snapshot";
import { expectTypeOf, test } from "vitest";

const ships = new Arena({ code: "u32", pos: "vec2" }, { key: "code" });
const rocks = new Arena({ mass: "f32" });
const world = new World({ ships, rocks, mining: new Links(ships, rocks) });
const view: ReadonlyArena<typeof ships.schema, "code"> = ships;

test("checksum takes an arena, a read-only one or a world, and gives a number", () => {
  expectTypeOf([checksum(ships), checksum(view), checksum(world)]).toEqualTypeOf<number[]>();
  expectTypeOf(checksum(Math.random() < 0.5 ? ships : world)).toEqualTypeOf<number>();
  // @ts-expect-error a companion has no checksum of its own
  checksum(new Links(ships, rocks));
});

test("an arena's fields are names from its schema", () => {
  const options: ChecksumOptions<typeof ships.schema> = { fields: ["pos"] };
  checksum(ships, options);
  checksum(view, { fields: ["pos", "code"] as const });
  checksum(ships, { fields: undefined });
  // @ts-expect-error there is no such field
  checksum(ships, { fields: ["mass"] });
  // @ts-expect-error there is no such option
  checksum(ships, { field: ["pos"] });
});

test("a world's fields go by arena", () => {
  const options: WorldChecksumOptions<typeof world.parts> = { fields: { ships: ["pos"] } };
  checksum(world, options);
  checksum(world, { fields: { ships: ["pos"], rocks: [] } });
  // @ts-expect-error that field is another arena's
  checksum(world, { fields: { ships: ["mass"] } });
  // @ts-expect-error a companion has no fields
  checksum(world, { fields: { mining: [] } });
  // @ts-expect-error a list does not say of which arena
  checksum(world, { fields: ["pos"] });
});

test("generic code can choose fields", () => {
  const hash = <S extends Schema>(arena: Arena<S>, field: keyof S & string) => checksum(arena, { fields: [field] });
  expectTypeOf(hash(rocks, "mass")).toEqualTypeOf<number>();
});

test("diff and checksum take the same options, and fields is the only one", () => {
  type S = typeof ships.schema;
  type P = typeof world.parts;
  expectTypeOf<ChecksumOptions<S>>().toEqualTypeOf<{ readonly fields?: readonly ("code" | "pos")[] | undefined }>();
  expectTypeOf<keyof WorldChecksumOptions<P>>().toEqualTypeOf<"fields">();
  expectTypeOf<[DiffOptions<S>, DiffOptions]>().toEqualTypeOf<[ChecksumOptions<S>, ChecksumOptions]>();
  expectTypeOf<WorldDiffOptions<P>>().toEqualTypeOf<WorldChecksumOptions<P>>();
  expectTypeOf<WorldDiffOptions>().toEqualTypeOf<WorldChecksumOptions>();
  const shared = { fields: { ships: ["pos"] } } as const;
  diff(world, world, shared);
  checksum(world, shared);
});
