// The present query, and the test of records against it. Distances are worked out in f64, as JavaScript would.
import { countSteps } from "../work";
import { RECORD_BYTES, ROW } from "./layout";

/** The query is for what lies within `bound` of a box. Unless `isBox`, that is one point: the centre. */
// biome-ignore lint/complexity/noStaticOnlyClass: AssemblyScript has no other variables that several files can assign
export class Query {
  static isBox: bool = false;
  /** The box's least and greatest x and y. */
  static from: v128 = f64x2(0, 0);
  static to: v128 = f64x2(0, 0);
  static fromZ: f64 = 0;
  static toZ: f64 = 0;
  /** Whether z matters. */
  static is3D: bool = false;
  static bound: f64 = 0;
  /** Whether a search for the nearest leaves out dead entities. */
  static skipsDead: bool = false;
  /** The list of what has passed: an array of rows, one of their squared distances, and its length. */
  static rows: usize = 0;
  static squares: usize = 0;
  static count: usize = 0;
}

/** The squared distances of two records. */
function squaresOf(is3D: bool, at: usize, centre: v128, centreZ: v128): v128 {
  let a = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(at)), centre);
  let b = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(at, RECORD_BYTES)), centre);
  a = f64x2.mul(a, a);
  b = f64x2.mul(b, b);
  const inPlane = f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  if (!is3D) return inPlane;
  const heights = v128.load32_lane(at + RECORD_BYTES + 8, v128.load32_zero(at, 8), 1);
  const z = f64x2.sub(f64x2.promote_low_f32x4(heights), centreZ);
  return f64x2.add(inPlane, f64x2.mul(z, z));
}

/**
 * Tests four records at a time, so it reads up to three past the end. Each is written to the list, which grows only if
 * it passes: a branch would be hard to predict. Inlined with constant flags, so that each case has a loop of its own.
 */
export function listNear(is3D: bool, withSquares: bool, start: usize, end: usize): void {
  countSteps((end - start) / RECORD_BYTES);
  const centre = Query.from;
  const centreZ = f64x2.splat(Query.fromZ);
  const bound = f64x2.splat(Query.bound);
  const rows = Query.rows;
  const squares = Query.squares;
  let count = Query.count;
  for (let at = start; at < end; at += 4 * RECORD_BYTES) {
    const first = inline.always(squaresOf(is3D, at, centre, centreZ));
    const second = inline.always(squaresOf(is3D, at + 2 * RECORD_BYTES, centre, centreZ));
    const passing = v128.shuffle<i32>(f64x2.le(first, bound), f64x2.le(second, bound), 0, 2, 4, 6);
    const inSpan = i32x4.gt_s(i32x4.splat(<i32>(end - at)), i32x4(0, RECORD_BYTES, 2 * RECORD_BYTES, 3 * RECORD_BYTES));
    const bits = <usize>i32x4.bitmask(v128.and(passing, inSpan));
    store<i32>(rows + count * 4, load<i32>(at, ROW));
    if (withSquares) v128.store64_lane(squares + count * 8, first, 0);
    count += bits & 1;
    store<i32>(rows + count * 4, load<i32>(at, ROW + RECORD_BYTES));
    if (withSquares) v128.store64_lane(squares + count * 8, first, 1);
    count += (bits >> 1) & 1;
    store<i32>(rows + count * 4, load<i32>(at, ROW + 2 * RECORD_BYTES));
    if (withSquares) v128.store64_lane(squares + count * 8, second, 0);
    count += (bits >> 2) & 1;
    store<i32>(rows + count * 4, load<i32>(at, ROW + 3 * RECORD_BYTES));
    if (withSquares) v128.store64_lane(squares + count * 8, second, 1);
    count += bits >> 3;
  }
  Query.count = count;
}

export function listInBox(start: usize, end: usize): void {
  countSteps((end - start) / RECORD_BYTES);
  let count = Query.count;
  for (let at = start; at < end; at += RECORD_BYTES) {
    const point = f64x2.promote_low_f32x4(v128.load64_zero(at));
    const z = <f64>load<f32>(at, 8);
    const inPlane = i64x2.all_true(v128.and(f64x2.ge(point, Query.from), f64x2.le(point, Query.to)));
    store<i32>(Query.rows + count * 4, load<i32>(at, ROW));
    count += <usize>inPlane & <usize>(z >= Query.fromZ) & <usize>(z <= Query.toZ);
  }
  Query.count = count;
}
