import type { Vec2 } from "slot-arena";

/** A drag of this many pixels gives full speed. */
const FULL_DRAG = 40;
const KEYS = {
  left: ["ArrowLeft", "KeyA"],
  right: ["ArrowRight", "KeyD"],
  up: ["ArrowUp", "KeyW"],
  down: ["ArrowDown", "KeyS"],
};

/** Listens to the keys, and to drags on the surface. The result tells where to go, with a length of at most 1. */
export function listenForDirection(surface: HTMLElement): () => Vec2 {
  const held = new Set<string>();
  let drag: { pointerId: number; from: Vec2; to: Vec2 } | undefined;

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!Object.values(KEYS).flat().includes(event.code)) return;
    // An arrow key would also change the radio button that has the focus.
    event.preventDefault();
    held.add(event.code);
  });
  addEventListener("keyup", ({ code }) => held.delete(code));
  // A window without the focus does not hear that a key is let go.
  addEventListener("blur", () => held.clear());

  surface.addEventListener("pointerdown", ({ pointerId, x, y }) => {
    surface.setPointerCapture(pointerId);
    drag = { pointerId, from: { x, y }, to: { x, y } };
  });
  surface.addEventListener("pointermove", ({ pointerId, x, y }) => {
    if (drag?.pointerId === pointerId) drag.to = { x, y };
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    surface.addEventListener(type, ({ pointerId }) => {
      if (drag?.pointerId === pointerId) drag = undefined;
    });
  }

  const pressed = (codes: string[]): number => Number(codes.some((code) => held.has(code)));
  return () => {
    const x = drag ? (drag.to.x - drag.from.x) / FULL_DRAG : pressed(KEYS.right) - pressed(KEYS.left);
    const y = drag ? (drag.to.y - drag.from.y) / FULL_DRAG : pressed(KEYS.down) - pressed(KEYS.up);
    const length = Math.max(Math.hypot(x, y), 1);
    return { x: x / length, y: y / length };
  };
}
