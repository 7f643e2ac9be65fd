// The middle step of a counting sort, for both the kernels' grid and the spatial index.

/** Replaces each word by `first` plus the sum of the words up to it. It works on four at a time. */
export function accumulate(start: usize, end: usize, first: i32): void {
  const zero = i32x4.splat(0);
  let before = i32x4.splat(first);
  for (let at = start; at < end; at += 16) {
    let sums = v128.load(at);
    sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 3, 4, 5, 6));
    sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 2, 3, 4, 5));
    v128.store(at, i32x4.add(sums, before));
    before = i32x4.add(before, v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
  }
}
