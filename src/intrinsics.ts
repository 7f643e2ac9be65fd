// The package's own functions that a kernel may take as parameters. The compiler knows what each does, and does not read its text.

export type Intrinsic = "handleOf" | "random";

/** A mark, so that the compiler need not import them, and knows those of another copy of the package too. */
const INTRINSIC: unique symbol = /* @__PURE__ */ Symbol.for("slot-arena intrinsic");

export function intrinsic<F extends object>(name: Intrinsic, implementation: F): F {
  return Object.defineProperty(implementation, INTRINSIC, { value: name });
}

export function intrinsicOf(value: object): Intrinsic | undefined {
  const name = (value as { [INTRINSIC]?: unknown })[INTRINSIC];
  return name === "handleOf" || name === "random" ? name : undefined;
}
