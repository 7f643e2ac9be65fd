import { dataFor } from "../../data.js";
import type { Cases } from "../../harness/case.js";
import { type Columns, edit, FIELDS } from "./edits.js";

export const cases: Cases = {
  diff: (size) => {
    const copy = (): Columns =>
      Object.fromEntries(FIELDS.map((name) => [name, dataFor(size)[name].slice()])) as Columns;
    const [before, after] = [copy(), copy()];
    edit(after, size);
    const { x: oldX, y: oldY, vx: oldVx, vy: oldVy } = before;
    const { x, y, vx, vy } = after;
    const [rows, fields, values] = [new Int32Array(size * 4), new Uint8Array(size * 4), new Float32Array(size * 4)];
    let count = 0;
    const note = (row: number, field: number, value: number): void => {
      rows[count] = row;
      fields[count] = field;
      values[count++] = value;
    };
    // It knows that no entity has come, gone or moved, and takes no care of NaN and -0.
    const run = (): void => {
      count = 0;
      for (let row = 0; row < size; row++) {
        if (x[row] !== oldX[row]) note(row, 0, x[row]);
        if (y[row] !== oldY[row]) note(row, 1, y[row]);
        if (vx[row] !== oldVx[row]) note(row, 2, vx[row]);
        if (vy[row] !== oldVy[row]) note(row, 3, vy[row]);
      }
    };
    return { run, xs: () => rows.subarray(0, count) };
  },
};
