// The React recipe, as the manual prints it, against both of React's builds and the packed tarball.
import { describe, expect, test } from "vitest";
import { BROWSERS } from "../../scripts/browsers.js";
import { recipeSite } from "../support/recipes.js";

const { bundle, inBrowser, inNode } = recipeSite("react-stage.js");

const [DEVELOPMENT, PRODUCTION] = ["development", "production"].map((mode) =>
  bundle(mode, "A panel in React", {
    before: `import { Arena, slotOf } from "slot-arena";
      import { stageFor } from "./react-stage.js";`,
    exposed: "...stageFor(Panel, afterFrame), Arena, slotOf, listeners",
    mode,
  }),
);

const SERVER = bundle("server", "A panel in React", {
  before: `import { Arena } from "slot-arena";
    import { snapshot } from "slot-arena/snapshot";
    import { renderToString } from "react-dom/server";`,
  exposed: "Arena, snapshot, listeners, render: (props) => renderToString(<Panel {...props} />)",
  platform: "node",
});
const CLIENT = bundle("client", "A panel in React", {
  before: `import { restore } from "slot-arena/snapshot";
    import { hydrateRoot } from "react-dom/client";
    import { settle } from "./react-stage.js";`,
  exposed: "restore, settle, afterFrame, hydrate: (element, props) => hydrateRoot(element, <Panel {...props} />)",
});

const servedPage = () =>
  inNode(SERVER, ({ Arena, snapshot, listeners, render }) => {
    const ships = new Arena({ name: "string", hp: "f32" });
    const handle = ships.insert({ name: "Ketch", hp: 10 });
    const html = render({ ships, handle });
    return { html, handle, schema: ships.schema, bytes: [...snapshot(ships)], subscribed: listeners.size };
  });

test("the panel renders on a server, and subscribes to nothing there", () => {
  const { html, subscribed } = servedPage();
  expect([html.replaceAll("<!-- -->", ""), subscribed]).toEqual(["<p>Ketch: 10 hp (1 in all)</p>", 0]);
});

describe.each(BROWSERS)("in %s", (name) => {
  const withRecipe = inBrowser(name);

  // In development, StrictMode calls a component twice for each render.
  describe.each([
    [DEVELOPMENT, 2],
    [PRODUCTION, 1],
  ])("in the %s build, the panel", (module, ONCE) => {
    test("renders when what it shows has changed, and at no other time", async () => {
      const steps = await withRecipe(module, async ({ ships, show, frame }) => {
        const [other, handle] = ["Brig", "Ketch"].map((name) => ships.insert({ name, hp: 10 }));
        return [
          await show({ ships, handle }),
          await frame(() => {}),
          await frame(() => ships.set(handle, { pos: [3, 4], hp: 9.5 })),
          await frame(() => ships.set(other, { hp: 1 })),
          await frame(() => [ships.swap(other, handle), ships.reserve(1000)]),
          await frame(() => ships.column("hp").fill(7)),
          await frame(() => ships.insert()),
          await frame(() => [ships.remove(other), ships.set(handle, { name: "Yawl" })]),
        ];
      });
      expect(steps).toEqual([
        ["Ketch: 10 hp (2 in all)", ONCE],
        ...Array(4).fill(["Ketch: 10 hp (2 in all)", 0]),
        ["Ketch: 7 hp (2 in all)", ONCE],
        ["Ketch: 7 hp (3 in all)", ONCE],
        ["Yawl: 7 hp (2 in all)", ONCE],
      ]);
    });

    test("shows its entity's death, not the next in its slot, and its return by a rollback", async () => {
      const { steps, reused } = await withRecipe(module, async ({ ships, show, frame, slotOf }) => {
        const handle = ships.insert({ name: "Ketch", hp: 10 });
        const saved = ships.clone();
        await show({ ships, handle });
        const steps = [await frame(() => ships.remove(handle)), await frame(() => ships.insert({ name: "Brig" }))];
        const reused = slotOf(ships.handleAt(0)) === slotOf(handle);
        steps.push(await frame(() => ships.column("hp").fill(3)), await frame(() => ships.copyFrom(saved)));
        return { steps, reused };
      });
      expect(reused).toBe(true);
      expect(steps).toEqual([
        ["No ship (0 in all)", ONCE],
        ["No ship (1 in all)", ONCE],
        ["No ship (1 in all)", 0],
        ["Ketch: 10 hp (1 in all)", ONCE],
      ]);
    });

    test("follows a new handle at once, takes none, and unsubscribes at the end", async () => {
      const { steps, subscribed } = await withRecipe(module, async ({ ships, show, frame, unmount, listeners }) => {
        const [first, second] = ["Ketch", "Brig"].map((name) => ships.insert({ name, hp: 10 }));
        await show({ ships, handle: first });
        const steps = [
          await show({ ships, handle: second }),
          await frame(() => ships.set(first, { hp: 1 })),
          await frame(() => ships.set(second, { hp: 2 })),
          await show({ ships, handle: undefined }),
        ];
        const before = listeners.size;
        await unmount();
        return { steps, subscribed: [before, listeners.size] };
      });
      expect(steps).toEqual([
        ["Brig: 10 hp (2 in all)", ONCE],
        ["Brig: 10 hp (2 in all)", 0],
        ["Brig: 2 hp (2 in all)", ONCE],
        ["No ship (2 in all)", ONCE],
      ]);
      expect(subscribed).toEqual([2, 0]);
    });

    test("has the pixels of the same words in plain HTML", async () => {
      async function photograph(page) {
        const shot = () => page.screenshot({ encoding: "base64", clip: { x: 0, y: 0, width: 240, height: 48 } });
        const shots = [await shot()];
        for (const hp of [7, 10]) {
          await page.evaluate((hp) => {
            // In the pieces that React makes, since a browser may space the letters by them.
            const line = document.createElement("p");
            line.append(`Ketch: ${hp} hp`, " (", "1", " in all)");
            document.body.replaceChildren(line);
          }, hp);
          shots.push(await shot());
        }
        return shots;
      }
      const play = async ({ ships, show, frame }) => {
        const handle = ships.insert({ name: "Ketch", hp: 10 });
        await show({ ships, handle });
        await frame(() => ships.set(handle, { hp: 7 }));
      };
      const [panel, current, outdated] = await withRecipe(module, play, photograph);
      expect([panel === current, panel === outdated]).toEqual([true, false]);
    });
  });

  test("the server's panel hydrates from a snapshot, keeps its element and follows the arena", async () => {
    async function play({ restore, settle, afterFrame, hydrate }, { html, handle, schema, bytes }) {
      const element = document.body.appendChild(document.createElement("div"));
      element.innerHTML = html;
      const served = element.firstChild;
      const ships = restore(schema, Uint8Array.from(bytes));
      hydrate(element, { ships, handle });
      await settle();
      ships.set(handle, { hp: 7 });
      afterFrame();
      await settle();
      return [element.textContent, element.firstChild === served];
    }
    const result = await withRecipe(CLIENT, `(recipe) => (${play})(recipe, ${JSON.stringify(servedPage())})`);
    expect(result).toEqual(["Ketch: 7 hp (1 in all)", true]);
  });

  test("the development build describes an arena of 100,000 as a changed prop without reading its entities", async () => {
    const result = await withRecipe(DEVELOPMENT, async ({ ships, show, Arena }) => {
      const used = new Set();
      let copied = 0;
      class Watched extends Arena {}
      for (const key of Reflect.ownKeys(Arena.prototype)) {
        const { value: method } = Object.getOwnPropertyDescriptor(Arena.prototype, key);
        if (typeof method !== "function" || key === "constructor") continue;
        Watched.prototype[key] = function (...args) {
          used.add(String(key));
          const result = method.apply(this, args);
          if (key === "toJSON") copied += result.length;
          return result;
        };
      }
      const arenas = [new Watched(ships.schema), new Watched(ships.schema)];
      const handles = arenas.map((arena, hp) => arena.insertMany(100_000, { name: "Ketch", hp })[0]);
      used.clear();

      // React hands its description of the props to the browser's profiler, as a list of names and values.
      const described = [];
      const measure = performance.measure.bind(performance);
      performance.measure = (label, options) => {
        described.push(...(options?.detail?.devtools?.properties ?? []));
        return measure(label, options);
      };
      const texts = [];
      for (const index of [0, 1, 0]) texts.push((await show({ ships: arenas[index], handle: handles[index] }))[0]);
      const byReact = { used: [...used], copied };
      structuredClone(arenas[0]);
      return { texts, byReact, byCloning: copied, names: described.map(([name]) => name.replace(/^[-+\s]+/, "")) };
    });
    expect(result.texts).toEqual([0, 1, 0].map((hp) => `Ketch: ${hp} hp (100000 in all)`));
    expect(result.byReact).toEqual({ used: ["get"], copied: 0 });
    // React did look into the arena, and the count does see a walk that goes further.
    expect(result.names).toEqual(expect.arrayContaining(["ships", "contents"]));
    expect(result.names.length).toBeLessThan(100);
    expect(result.byCloning).toBe(100_000);
  });
});
