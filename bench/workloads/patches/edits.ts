import { dataFor } from "../../data.js";

export const FIELDS = ["x", "y", "vx", "vy"] as const;
export type Columns = Record<(typeof FIELDS)[number], Float32Array>;

/** Changes one field in each of about 1% of the entities. */
export function edit(columns: Columns, size: number): void {
  const { picks } = dataFor(size);
  for (let i = 0; i < size / 100; i++) columns[FIELDS[i % 4]][picks[i]] += 1;
}
