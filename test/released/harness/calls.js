import { Stage } from "./stage.js";

/**
 * Plays a scene of calls on a new stage, whose arena is restored from `saved` if that is given. The scene's `setup` runs
 * unrecorded, its `script` runs in order, and then `calls` calls are drawn at random from its `groups`.
 * Yields each call's name and its text: the result, what callbacks saw, and the state after it.
 */
export function* playCalls(api, scene, saved) {
  const s = new Stage(api, scene, saved);
  const play = (name, call) => {
    s.notes = [];
    s.fuel = 6;
    return { name, text: `${s.attempt(() => call(s))}\nseen: ${s.notes.join(" ")}\nstate: ${s.state()}` };
  };
  for (const prepare of scene.setup ?? []) prepare(s);
  for (const call of scene.script ?? []) yield play(call.name || String(call), call);
  const calls = scene.groups.flatMap((group) => Object.entries(group));
  for (let i = 0; i < scene.calls; i++) yield play(...s.pick(calls));
}
