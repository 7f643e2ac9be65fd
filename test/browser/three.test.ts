// The three.js recipes, as the manual prints them, against real three.js and the packed tarball.
import { describe, expect, test } from "vitest";
import { BROWSERS } from "../../scripts/browsers.js";
import { recipeSite } from "../support/recipes.js";

const { bundle, inBrowser } = recipeSite("stage.js");

/** `exposed` is source text: the properties that the recipe's tests get. */
const recipePage = (name, heading, exposed) =>
  bundle(name, heading, {
    before: `import { camera, LEFT, liveBuffers, pointerAt, render, scene } from "./stage.js";`,
    exposed: `frame: () => (beforeRender(), render()), liveBuffers, ${exposed}`,
  });

const POINTS = recipePage(
  "points",
  "Points in three.js",
  "arena: stars, add: (x) => stars.insert({ position: [LEFT + x, 0, 0] })",
);
const INSTANCES = recipePage(
  "instances",
  "An InstancedMesh, with picking",
  "arena: crates, add: (x) => spawn(LEFT + x, 0, 0), pickAt: (x) => pick(pointerAt(x)) ?? null",
);

describe.each(BROWSERS)("in %s", (name) => {
  const withRecipe = inBrowser(name);

  describe.each([
    [POINTS, 12],
    [INSTANCES, 64],
  ])("the recipe for %s", (module, rowBytes) => {
    test("draws the live entities after an empty first frame, and after a removal", async () => {
      const frames = await withRecipe(module, ({ arena, add, frame }) => {
        const empty = frame().lit;
        const [first, , last] = [2, 6, 10].map(add);
        const filled = frame().lit;
        arena.removeMany([last, first]);
        return [empty, filled, frame().lit];
      });
      expect(frames).toEqual([[], [2, 6, 10], [6]]);
    });

    test("follows the arena through growing and shrinking, and frees the old GPU buffers", async () => {
      const { frames, relocations, leaked } = await withRecipe(module, ({ arena, add, frame, liveBuffers }) => {
        let relocations = 0;
        arena.onRelocate(() => relocations++);
        add(2);
        const frames = [frame().lit];
        const buffers = liveBuffers.size;
        while (relocations === 0) add(6);
        add(10);
        frames.push(frame().lit);
        arena.retain((_, row) => row === arena.size - 1);
        arena.shrinkToFit();
        frames.push(frame().lit);
        return { frames, relocations, leaked: liveBuffers.size - buffers };
      });
      expect({ frames, relocations, leaked }).toEqual({ frames: [[2], [2, 6, 10], [10]], relocations: 2, leaked: 0 });
    });

    test("uploads the live rows and no others, which is nothing for an empty arena", async () => {
      const bytes = await withRecipe(module, ({ arena, add, frame }) => {
        arena.reserve(10_000);
        const [first] = [2, 6, 10].map(add);
        frame();
        arena.remove(first);
        const two = frame().uploaded;
        arena.clear();
        return [two, frame().uploaded];
      });
      expect(bytes).toEqual([2 * rowBytes, 0]);
    });
  });

  test("picking gives the entity under the pointer after removals and a relocation, drawn yet or not", async () => {
    const { handles, picks } = await withRecipe(INSTANCES, ({ arena, add, frame, pickAt }) => {
      const places = [2, 6, 10, 14];
      frame();
      const handles = places.map(add);
      const picks = [places.map(pickAt)];
      frame();
      arena.remove(handles[0]);
      arena.remove(handles[2]);
      picks.push(places.map(pickAt));
      arena.reserve(10_000);
      frame();
      picks.push(places.map(pickAt));
      return { handles, picks };
    });
    const survivors = [null, handles[1], null, handles[3]];
    expect(picks).toEqual([handles, survivors, survivors]);
  });
});
