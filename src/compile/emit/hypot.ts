// The square root of a sum of squares, in f32 or f64.
import type { Lanes, Simd } from "./lanes.js";

/**
 * If the greatest operand is very large or very small, all are first multiplied by a power of two that brings it to
 * where its square can neither overflow nor underflow. That changes no digit, and is undone after the root.
 */
export function hypot(simd: Simd, ...operands: Lanes[]): Lanes {
  const [{ laneType }] = operands;
  const large = laneType === "f32x4" ? 2 ** 50 : 2 ** 400;
  // `pmax` passes over a NaN in second place.
  const greatest = operands.reduce(
    (most, x) => simd.apply("pmax", most, simd.apply("abs", x)),
    simd.splat(laneType, 0),
  );
  const [isLarge, isSmall] = [simd.compare("gt", greatest, large), simd.compare("lt", greatest, 1 / large)];
  const factor = (ifSmall: number): Lanes =>
    simd.select(isLarge, 1 / ifSmall, simd.select(isSmall, ifSmall, simd.splat(laneType, 1)));
  const [scale, unscale] = [factor(large * large), factor(1 / (large * large))];
  const sum = operands
    .map((x) => simd.mul(x, scale))
    .map((x) => simd.mul(x, x))
    .reduce((a, b) => simd.add(a, b));
  // As in JavaScript, an infinity wins over a NaN.
  return simd.select(simd.compare("eq", greatest, Infinity), Infinity, simd.mul(simd.apply("sqrt", sum), unscale));
}
