// Runs in the pages, and in Node too.
import { Arena, optional, query } from "./node_modules/slot-arena/dist/index.js";

/** A frame of a game with optional fields, queries and a watcher. Gives what each step saw, with names for handles. */
export function burn() {
  const dt = 0.5;
  const enemies = new Arena({
    pos: "vec2",
    hp: "f32",
    frozen: "bool",
    burning: optional({ seconds: "f32", damage: "f32" }),
  });
  const imp = enemies.insert({ hp: 2, burning: { seconds: 1, damage: 4 } });
  const troll = enemies.insert({ hp: 10, burning: { seconds: 1, damage: 2 } });
  const yeti = enemies.insert({ hp: 10, frozen: true, burning: { seconds: 1, damage: 2 } });
  const wolf = enemies.insert({ hp: 10 });
  const names = { [imp]: "imp", [troll]: "troll", [yeti]: "yeti", [wolf]: "wolf" };

  const enemy = enemies.ref(wolf);
  const states = [enemy.burning];
  enemy.burning = { seconds: 3, damage: 2 };
  if (enemy.burning) enemy.burning.seconds -= dt;
  states.push(enemies.get(wolf).burning);
  enemy.burning = null;
  states.push(enemy.burning);

  const alight = query(enemies, { burning: true, frozen: false });
  const found = { count: alight.count(), first: names[alight.first()], hasYeti: alight.has(yeti) };
  const watcher = alight.watch();
  const changes = [watcher()];
  for (const enemy of alight.refs()) enemy.hp -= enemy.burning.damage * dt;
  const hp = [...enemies.column("hp")];
  const removed = enemies.removeMany(query(enemies, { hp: { "<=": 0 } }));
  enemies.set(yeti, { frozen: false });
  changes.push(watcher(), watcher());

  const named = (handles) => handles.map((handle) => names[handle]);
  const lists = changes.map(({ entered, exited }) => ({ entered: named(entered), exited: named(exited) }));
  return { states, found, hp, removed, changes: lists };
}
