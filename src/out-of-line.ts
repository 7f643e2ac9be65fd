/**
 * The same function, in a form that optimising compilers do not inline. Once any arena has taken a slow path,
 * V8 copies that path into the function that calls it, which is then too large to be inlined into the user's loop.
 * "churn: columns" at 10,000 in Node shows what it is worth.
 */
export function outOfLine<F extends (...args: never[]) => unknown>(slowPath: F): F {
  return new Proxy(slowPath, Object.create(null));
}

/**
 * Undefined, for a branch that most programs never take. An optimising compiler leaves out a call that has never run, so
 * the value of the other branch is the only one, and need not be allocated ("get").
 * A minifier would see through a plain function.
 */
export const nothing = /* @__PURE__ */ outOfLine((): undefined => undefined);
