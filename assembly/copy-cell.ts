// Apart from cells.ts, since the grid uses it too, and must not take on the static data that is declared there.

/** The cells are the same or apart. `memory.copy` leaves WebAssembly, which costs more than a narrow cell does. */
export function copyCell(to: usize, from: usize, stride: usize): void {
  if (stride === 4) {
    store<u32>(to, load<u32>(from));
    return;
  }
  let at: usize = 0;
  for (; at + 8 <= stride; at += 8) store<u64>(to + at, load<u64>(from + at));
  if (stride & 4) store<u32>(to + at, load<u32>(from + at));
  for (at = stride & ~3; at < stride; at++) store<u8>(to + at, load<u8>(from + at));
}
