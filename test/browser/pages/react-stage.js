// A root in StrictMode for the React recipe, which reports what each step showed and how many renders it took.
import { createElement, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { unstable_IdlePriority, unstable_scheduleCallback } from "scheduler";
import { Arena } from "slot-arena";

const SCHEMA = { name: "string", hp: "f32", pos: "vec2" };

/** Waits until React has done all that it had scheduled: its scheduler runs an idle task after every other. */
export function settle() {
  return new Promise((resolve) => unstable_scheduleCallback(unstable_IdlePriority, () => resolve()));
}

export function stageFor(Panel, afterFrame) {
  const element = document.body.appendChild(document.createElement("div"));
  const root = createRoot(element);
  let renders = 0;

  // Called as a function, the panel's hooks are this component's. React's Profiler is silent in production.
  function Counted(props) {
    renders++;
    // The development build describes the props only of a render that took some time.
    for (const start = performance.now(); performance.now() - start < 1; );
    return Panel(props);
  }

  async function step(action) {
    renders = 0;
    action();
    await settle();
    return [element.textContent, renders];
  }

  return {
    ships: new Arena(SCHEMA),
    show: (props) => step(() => root.render(createElement(StrictMode, null, createElement(Counted, props)))),
    unmount: () => step(() => root.unmount()),
    frame: (change) =>
      step(() => {
        change();
        afterFrame();
      }),
  };
}
