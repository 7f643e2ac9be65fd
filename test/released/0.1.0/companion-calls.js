// Calls on companions, and removal listeners that look at them and remove more.
import { Thrown } from "../harness/stage.js";

const MOST_COMPANIONS = 4;
const MOST_LISTENERS = 4;

function addCompanion(s) {
  const { SecondaryMap, Links } = s.api;
  const [from, to] = s.pick([
    [s.arena],
    [s.arena, s.arena],
    [s.arena, s.arena],
    [s.arena, s.other],
    [s.other, s.arena],
  ]);
  s.companions.push(to ? { links: new Links(from, to), from, to } : { map: new SecondaryMap(from) });
}

/** Runs `use` on each companion of that kind. */
function each(s, kind, use) {
  return s.companions.filter((companion) => companion[kind]).map((companion) => s.attempt(() => use(companion)));
}

export const COMPANIONS = {
  "make or dispose of a companion"(s) {
    if (s.companions.length < MOST_COMPANIONS) return addCompanion(s);
    if (!s.oneIn(3)) return s.about(s.pick(s.seen));
    const [{ map, links, from, to }] = s.companions.splice(s.below(MOST_COMPANIONS), 1);
    (map ?? links).dispose();
    return [(map ?? links).size, s.attempt(() => (map ? map.set(s.live(), 1) : links.link(s.live(from), s.live(to))))];
  },
  "insert into the other arena": (s) => s.other.insertMany(Math.max(0, 6 - s.other.size)),
  "remove from the other arena": (s) => s.other.remove(s.live(s.other), s.order()),
  "SecondaryMap.set": (s) =>
    each(s, "map", ({ map }) => s.list(6, () => s.attempt(() => map.set(s.handle(), s.below(99)) === map))),
  "SecondaryMap.delete": (s) => each(s, "map", ({ map }) => (s.oneIn(12) ? map.clear() : map.delete(s.handle()))),
  "read a SecondaryMap": (s) =>
    each(s, "map", ({ map }) => {
      map.forEach((value, handle, self) => {
        s.note(value, handle, self === map);
        if (s.oneIn(10)) s.meddle();
      });
      return [map.has(s.handle()), map.get(s.handle()), [...map.keys()], [...map.values()], [...map.entries()]];
    }),
  link: (s) => each(s, "links", ({ links, from, to }) => s.list(12, () => links.link(s.live(from), s.live(to)))),
  "link any handles": (s) => each(s, "links", ({ links }) => links.link(s.handle(), s.handle())),
  "unlink and link again": (s) =>
    each(s, "links", ({ links, from, to }) => {
      const source = s.live(from);
      const target = s.pick(links.targets(source)) ?? s.live(to);
      return [
        links.has(source, target),
        links.unlink(source, target),
        links.has(source, target),
        s.oneIn(2) && links.link(source, target),
      ];
    }),
};

/** What a listener does after it has looked. */
const REACTIONS = [
  () => {},
  (s) => s.meddle(),
  (s, handle) =>
    s.note(
      each(s, "links", ({ links, to }) =>
        links
          .targets(handle)
          .slice(0, 2)
          .map((target) => to.remove(target, s.order())),
      ),
    ),
  (s, handle) => s.note(each(s, "links", ({ links, from }) => from.removeMany(links.sources(handle).slice(0, 2)))),
  (s, handle) =>
    s.note(
      s.arena.remove(handle),
      s.attempt(() => s.arena.insert(s.values())),
    ),
  (s, handle) =>
    s.note(
      each(s, "map", ({ map }) => map.set(handle, -1).size),
      each(s, "links", ({ links, to }) => links.link(handle, s.live(to))),
    ),
  (s) => s.note(s.attempt(() => (s.oneIn(4) ? s.arena.copyFrom(s.copy) : s.arena.retain(() => s.below(20))))),
  (s) => s.oneIn(4) && unsubscribe(s),
  (s, handle) => {
    if (s.oneIn(3)) throw new Thrown(String(handle));
  },
];

function unsubscribe(s) {
  return s.subscriptions.splice(s.below(s.subscriptions.length), 1)[0]?.();
}

function subscribe(s, arena, after, react) {
  const name = s.below(1000);
  const listener = (handle) => {
    s.note(name, handle, arena.status(handle), arena.rowOf(handle), arena.size, arena.get(handle), s.about(handle));
    if (s.fuel-- > 0) react(s, handle);
  };
  return arena.onRemove(listener, after ? { after } : undefined);
}

export const LISTENERS = {
  onRemove(s) {
    if (s.subscriptions.length >= MOST_LISTENERS) unsubscribe(s);
    s.subscriptions.push(subscribe(s, s.oneIn(5) ? s.other : s.arena, s.oneIn(2), s.pick(REACTIONS)));
  },
  "unsubscribe, sometimes": (s) => s.oneIn(2) && unsubscribe(s),
  "listen on both sides of new companions"(s) {
    const { arena, api } = s;
    const [a, b] = [s.live(), s.live()];
    const look = (name) => (handle) => s.note(name, handle, [...map], links.size, links.targets(a), links.sources(a));
    const undo = [arena.onRemove(look("early"), { after: true })];
    const map = new api.SecondaryMap(arena);
    undo.push(arena.onRemove(look("between"), { after: true }));
    const links = new api.Links(arena, arena);
    undo.push(arena.onRemove(look("late"), { after: true }), arena.onRemove(look("before")));
    try {
      s.note(map.set(a, 1).set(b, 2).size, links.link(a, b), links.link(b, a));
      return arena.removeMany([a, b]);
    } finally {
      for (const end of undo) end();
      map.dispose();
      links.dispose();
    }
  },
};
