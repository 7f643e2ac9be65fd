// Kernels that rewrite floats. Each is a class with one step, so that one loop is compiled for each.
import { F32 } from "../layout";

class Affine {
  step<T>(x: v128, _y: v128, factor: v128, offset: v128): v128 {
    return v128.add<T>(v128.mul<T>(x, factor), offset);
  }
}

class Clamp {
  step<T>(x: v128, _y: v128, low: v128, high: v128): v128 {
    return v128.min<T>(v128.max<T>(x, low), high);
  }
}

class AddScaled {
  step<T>(x: v128, y: v128, factor: v128, _b: v128): v128 {
    return v128.add<T>(x, v128.mul<T>(y, factor));
  }
}

class Multiply {
  step<T>(x: v128, y: v128, _a: v128, _b: v128): v128 {
    return v128.mul<T>(x, y);
  }
}

function rewrite<T, Kernel>(target: usize, source: usize, count: i32, first: f64, second: f64): void {
  // A kernel has no fields, so it needs no memory.
  const kernel = changetype<Kernel>(0);
  const a = v128.splat<T>(<T>first);
  const b = v128.splat<T>(<T>second);
  const end = target + <usize>count * sizeof<T>();
  for (; target + 64 <= end; target += 64, source += 64) {
    v128.store(target, kernel.step<T>(v128.load(target), v128.load(source), a, b));
    v128.store(target, kernel.step<T>(v128.load(target, 16), v128.load(source, 16), a, b), 16);
    v128.store(target, kernel.step<T>(v128.load(target, 32), v128.load(source, 32), a, b), 32);
    v128.store(target, kernel.step<T>(v128.load(target, 48), v128.load(source, 48), a, b), 48);
  }
  for (; target < end; target += sizeof<T>(), source += sizeof<T>()) {
    const result = kernel.step<T>(v128.load_splat<T>(target), v128.load_splat<T>(source), a, b);
    store<T>(target, v128.extract_lane<T>(result, 0));
  }
}

function run<Kernel>(type: i32, target: usize, source: usize, count: i32, a: f64, b: f64): void {
  assert(type >= F32 && count >= 0, "arithmetic takes a run of floats");
  if (type === F32) rewrite<f32, Kernel>(target, source, count, a, b);
  else rewrite<f64, Kernel>(target, source, count, a, b);
}

export function affine(type: i32, target: usize, count: i32, factor: f64, offset: f64): void {
  run<Affine>(type, target, target, count, factor, offset);
}

export function clamp(type: i32, target: usize, count: i32, low: f64, high: f64): void {
  run<Clamp>(type, target, target, count, low, high);
}

export function addScaled(type: i32, target: usize, count: i32, source: usize, factor: f64): void {
  run<AddScaled>(type, target, source, count, factor, 0);
}

export function multiply(type: i32, target: usize, count: i32, source: usize): void {
  run<Multiply>(type, target, source, count, 0, 0);
}
