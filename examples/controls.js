// A window's controls, found by position and by name, and reordered while references to them are held.
import { Arena, vector } from "slot-arena";

// Row order is stacking order: the first row is on top.
const controls = new Arena({ name: "string", box: vector("i16", 4), clicks: "u32" }, { key: "name" });
controls.insertAll([
  { name: "panel", box: [0, 0, 200, 100] },
  { name: "ok", box: [10, 60, 80, 90] },
  { name: "cancel", box: [110, 60, 180, 90] },
]);

function click(x, y) {
  const hit = controls.find((handle) => {
    const [left, top, right, bottom] = controls.ref(handle).box;
    return x >= left && x < right && y >= top && y < bottom;
  });
  if (hit) controls.ref(hit).clicks++;
  const order = Array.from(controls.values(), ({ name }) => name);
  console.log(`${order.join(" over ")}: the click hits ${controls.get(hit)?.name}`);
}

const ok = controls.ref(controls.byKey("ok"));
click(20, 70);
controls.move(controls.byKey("ok"), 0);
click(20, 70);
controls.sort("name");
click(20, 70);
console.log(`${ok.name} was clicked ${ok.clicks} times`);
