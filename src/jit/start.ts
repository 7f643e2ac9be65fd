// When code is generated: not for a schema that is hardly used, since that costs as much as a few thousand plain calls.
import { type Calls, useJit } from "../arena/calls.js";
import { generate, probe } from "./generation.js";
import { giveOwnMethods } from "./own-methods.js";

/** The uses of a schema's plain code after which it gets its own. */
export const HOT = 2000;

/** Making an arena counts as a use, so with a `hot` of 1, as in the tests, no call is a plain one. */
export function startJit(hot = HOT): void {
  const count = (calls: Calls): void => {
    if (calls.uses < hot && ++calls.uses === hot) generate(calls);
  };
  if (!probe()) return;
  useJit({
    count,
    // A method, since webpack 5.114 minifies a shorthand property for a local function into an undefined name.
    adopt(arena, store, calls) {
      store.fieldArrays();
      giveOwnMethods(arena, store, calls);
      count(calls);
    },
  });
}
