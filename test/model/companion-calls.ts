// Calls on the secondary map and the links of a subject that has them.
import { attempt, check } from "./check.js";

export const COMPANION_CALLS = {
  tag(s, stage) {
    if (!s.map) return;
    const [a, b] = [stage.handle(s), stage.handle(s)];
    attempt(
      () => s.map.set(a, b),
      () => s.handleErrors(a),
      () => s.tags.set(a, b),
    );
  },
  link(s, stage) {
    if (!s.links) return;
    const [a, b] = [stage.handle(s), stage.handle(s)];
    attempt(
      () => s.links.link(a, b),
      () => [...s.handleErrors(a), ...s.handleErrors(b)],
      (isNew) => isNew && s.pairs.add([a, b]),
    );
  },
  walkLinks(s, stage) {
    if (!s.links || s.pending) return;
    const isLinked = ([a, b]) => [...s.pairs].some(([from, to]) => from === a && to === b);
    const due = [...s.pairs];
    for (const pair of s.links) {
      while (due.length > 0 && !isLinked(due[0])) due.shift();
      check(pair, due.shift(), "the next link");
      stage.interrupt();
    }
    check(due.filter(isLinked), [], "links left unvisited");
    if (stage.int(8) < 7) return;
    s.links.clear();
    s.pairs.clear();
  },
};
