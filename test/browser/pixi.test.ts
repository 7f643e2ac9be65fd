// The PixiJS recipes, as the manual prints them, against real PixiJS and the packed tarball.
import { describe, expect, test } from "vitest";
import { BROWSERS } from "../../scripts/browsers.js";
import { recipeSite } from "../support/recipes.js";

const { bundle, inBrowser } = recipeSite("pixi-stage.js");

/** `exposed` is source text: the properties that the recipe's tests get. */
const recipePage = (name, heading, exposed) =>
  bundle(name, heading, {
    before: `import { World } from "slot-arena";
      import { apply, diff } from "slot-arena/patch";
      import { Culler } from "pixi.js";
      import { app, at, render, texture, textures } from "./pixi-stage.js";`,
    exposed: `frame: () => (beforeRender(), render()), Arena, World, apply, diff, at, ${exposed}`,
  });

const SPRITES = recipePage("sprites", "Sprites in PixiJS", "arena: ships, sprites, drawn: () => app.stage.children");
const CROWD = recipePage(
  "crowd",
  "A crowd in PixiJS",
  "arena: ants, app, crowd, Culler, drawn: () => crowd.particleChildren",
);

describe.each(BROWSERS)("in %s", (name) => {
  const withRecipe = inBrowser(name);

  describe.each([SPRITES, CROWD])("the recipe for %s", (module) => {
    test("draws the live entities as they come, move and go", async () => {
      const frames = await withRecipe(module, ({ arena, at, frame }) => {
        const frames = [frame()];
        const [first, second] = [0, 2, 4].map((column) => arena.insert({ pos: at(column) }));
        arena.remove(arena.insert({ pos: at(5) }));
        frames.push(frame());
        arena.ref(second).pos = at(3, 1);
        frames.push(frame());
        arena.remove(first);
        frames.push(frame());
        arena.clear();
        frames.push(frame());
        arena.insert({ pos: at(1) });
        return [...frames, frame()];
      });
      expect(frames).toEqual([
        "....../......",
        "R.R.R./......",
        "R...R./...R..",
        "....R./...R..",
        "....../......",
        ".R..../......",
      ]);
    });

    test("follows copyFrom and apply, of the arena and of its world", async () => {
      const frames = await withRecipe(module, ({ arena, World, apply, diff, at, frame, drawn }) => {
        const world = new World({ arena });
        const [first] = [0, 1].map((column) => arena.insert({ pos: at(column) }));
        const saved = world.clone();
        const ways = [
          () => arena.copyFrom(saved.parts.arena),
          () => apply(arena, diff(arena, saved.parts.arena).toBytes()),
          () => world.copyFrom(saved),
          () => apply(world, diff(world, saved)),
        ];
        return ways.map((goBack) => {
          arena.remove(first);
          for (const column of [4, 5]) arena.insert({ pos: at(column, 1) });
          const before = frame();
          goBack();
          return [before, frame(), drawn().length];
        });
      });
      expect(frames).toEqual(Array(4).fill([".R..../....RR", "RR..../......", 2]));
    });

    // 20,000 quads have more corners than an index of 16 bits can count.
    test("follows the arena as it grows to 20,000 and shrinks", async () => {
      const result = await withRecipe(module, ({ arena, at, frame, drawn }) => {
        let relocations = 0;
        arena.onRelocate(() => relocations++);
        arena.insert({ pos: at(0) });
        const frames = [frame()];
        arena.reserve(20_000);
        arena.insertMany(19_998, { pos: Array(19_998).fill(at(-2)) });
        const last = arena.insert({ pos: at(5, 1) });
        frames.push(frame());
        arena.retain((handle) => handle === last);
        arena.shrinkToFit();
        arena.ref(last).pos = at(2);
        frames.push(frame());
        return { frames, relocations, left: drawn().length };
      });
      expect(result).toEqual({ frames: ["R...../......", "R...../.....R", "..R.../......"], relocations: 2, left: 1 });
    });
  });

  test("a cullable crowd is drawn after a scroll, wherever its ants are", async () => {
    const frames = await withRecipe(CROWD, ({ arena, app, crowd, Culler, at, frame }) => {
      crowd.cullable = true;
      for (const column of [-500, 2, 500]) arena.insert({ pos: at(column) });
      return [1, 497, -504].map((scroll) => {
        app.stage.x = -at(scroll).x;
        Culler.shared.cull(app.stage, app.screen, false);
        return frame();
      });
    });
    expect(frames).toEqual([".R..../......", "...R../......", "....R./......"]);
  });

  test("the crowd calls update when it has cut the list of particles, and in no other frame", async () => {
    const counts = await withRecipe(CROWD, ({ arena, crowd, frame }) => {
      let calls = 0;
      const update = crowd.update.bind(crowd);
      crowd.update = () => {
        calls++;
        update();
      };
      const [first] = arena.insertMany(3);
      return [() => {}, () => arena.remove(first), () => {}].map((change) => {
        change();
        frame();
        return calls;
      });
    });
    expect(counts).toEqual([0, 1, 1]);
  });

  test("a sprite stays with its entity when rows move, and is destroyed with it", async () => {
    const result = await withRecipe(SPRITES, ({ arena, sprites, at, frame }) => {
      const [red, green] = [0, 1].map((kind) => arena.insert({ pos: at(kind), kind }));
      const frames = [frame()];
      const made = [sprites.get(red), sprites.get(green)];
      arena.remove(red);
      arena.insert({ pos: at(3), kind: 1 });
      frames.push(frame());
      const destroyed = made.map((sprite) => sprite.destroyed);
      return { frames, destroyed, kept: sprites.get(green) === made[1], entries: sprites.size };
    });
    expect(result).toEqual({
      frames: ["RG..../......", ".G.G../......"],
      destroyed: [true, false],
      kept: true,
      entries: 2,
    });
  });

  test("sprites follow a copyFrom that gives a handle to another entity, or changes the id", async () => {
    const result = await withRecipe(SPRITES, ({ arena, Arena, sprites, at, frame }) => {
      const fork = arena.clone();
      const sameHandle = arena.insert({ pos: at(0), kind: 0 }) === fork.insert({ pos: at(1), kind: 1 });
      const frames = [frame()];
      arena.copyFrom(fork);
      frames.push(frame());
      const level = new Arena(arena.schema);
      level.insert({ pos: at(2, 1), kind: 0 });
      arena.copyFrom(level);
      frames.push(frame());
      return { sameHandle, frames, entries: sprites.size };
    });
    expect(result).toEqual({
      sameHandle: true,
      frames: ["R...../......", ".G..../......", "....../..R..."],
      entries: 1,
    });
  });
});
