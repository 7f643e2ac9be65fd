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

  /**
   * Cuts `bytes` from the end of the first hole that has them, and returns where they start.
   * The rest of the hole keeps its turn, so that small blocks use up one large hole and do not nick them all.
   */
  take(bytes: number): number | undefined {
    if (bytes > this.#longest) return undefined;
    for (const [start, end] of this.#endByStart) {
      const cut = end - bytes;
      if (cut < start) continue;
      this.#startByEnd.delete(end);
      if (cut === start) this.#endByStart.delete(start);
      else this.add(start, cut);
      return cut;
    }
    this.#longest = bytes - 1;
    return undefined;
  }
}
