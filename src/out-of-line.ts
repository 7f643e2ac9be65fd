/**
 * The same function, in a form that optimising compilers do not inline. Without it, once any arena has taken a slow
 * path, V8 copies that path into the function that calls it, which is then too large to be inlined into the user's
 * loop. That matters most in Node, with 10,000 entities. The benchmark case "churn: columns" shows the gain.
 */
export function outOfLine<F extends (...args: never[]) => unknown>(slowPath: F): F {
  return new Proxy(slowPath, Object.create(null));
}

/**
 * Returns undefined, for a branch that most programs never take. With a plain `undefined` there, the result could be
 * either of two values, and the engine would have to allocate the object of the other branch. An optimising compiler
 * leaves out a call that has never run, so the object is the only result and need not be allocated. It is out of line
 * because a minifier would replace the call of a plain function by `undefined`.
 * The benchmark case "get" shows the gain.
 */
export const nothing = /* @__PURE__ */ outOfLine((): undefined => undefined);
