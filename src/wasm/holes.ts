/** The free ranges of a segment. Ranges that touch are joined. */
export class Holes {
  readonly #endByStart = new Map<number, number>();
  readonly #startByEnd = new Map<number, number>();
  /** No hole is longer than this, which spares most searches that would fail. */
  #longest = 0;

  get empty(): boolean {
    return this.#endByStart.size === 0;
  }

  add(start: number, end: number): void {
    const from = this.#startByEnd.get(start) ?? start;
    const to = this.#endByStart.get(end) ?? end;
    this.#startByEnd.delete(start);
    this.#endByStart.delete(end);
    this.#endByStart.set(from, to);
    this.#startByEnd.set(to, from);
    this.#longest = Math.max(this.#longest, to - from);
  }

  /** Cuts `bytes` from the first hole that has them, and returns where they start. */
  take(bytes: number): number | undefined {
    if (bytes > this.#longest) return undefined;
    for (const [start, end] of this.#endByStart) {
      if (end - start < bytes) continue;
      this.#endByStart.delete(start);
      this.#startByEnd.delete(end);
      if (start + bytes < end) this.add(start + bytes, end);
      return start;
    }
    this.#longest = bytes - 1;
    return undefined;
  }
}
