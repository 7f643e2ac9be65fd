// All that one run takes from the user's objects. A run goes in this order:
// 1. `read` calls the getters, and checks that what the kernel writes can be written. Only then is anything planned.
// 2. The kernel runs on `numberAt` and `tables`. Effects change `tables` in place, and hand totals to `setResult`.
// 3. `finish` calls the setters, and then removes. It comes after the effects on arenas.
import { show } from "../../errors.js";
import { Draft } from "../../schema/draft.js";
import type { TypedArray } from "../../schema/elements.js";
import type { Shape } from "../../schema/shape.js";
import type { RecordScalar } from "../ir/records.js";
import type { Compiled } from "../modules.js";
import type { BoundObjects, Signature } from "../signature.js";
import { GatheredTable, readScalar, WrittenArray, WrittenScalar } from "./records.js";
import { Removal } from "./removal.js";

/** The error for values that hold a part of the range, if they do. */
function misplacedRange(parameters: Shape, values: unknown): TypeError | undefined {
  const name = ["from", "to"].find((key) => !parameters.find(key) && Object(values)[key] !== undefined);
  if (name === undefined || typeof values !== "object") return undefined;
  const advice = `The range goes second, as in kernel(${parameters.fields.length > 0 ? "values" : "{}"}, { from, to })`;
  return new TypeError(`${parameters.unknownField(name).message}. ${advice}`);
}

/** The error for values that name a constant, if they do. */
function givenConstant({ constants }: Signature, values: unknown): TypeError | undefined {
  const constant = constants.find(({ name }) => Object.hasOwn(Object(values), name));
  if (!constant) return undefined;
  const type = typeof constant.value === "number" ? "f64" : "bool";
  const advice = `To pass it to each run, declare it as { ${constant.name}: "${type}" }`;
  return new TypeError(`Parameter ${show(constant.name)} is a constant, fixed by compile. ${advice}`);
}

function readValues(draft: Draft, signature: Signature, values: unknown): void {
  const { parameters } = signature;
  draft.count = 0;
  try {
    if (values !== undefined) draft.read(values, "The values");
  } catch (error) {
    throw givenConstant(signature, values) ?? misplacedRange(parameters, values) ?? error;
  }
  if (draft.count === parameters.fields.length) return;
  // Not with a callback: one that sees `draft` would make every call allocate, until this is optimised.
  for (const field of parameters.fields) {
    if (!draft.has(field)) throw new TypeError(`The kernel needs a value for parameter ${show(field.name)}`);
  }
}

/** It serves run after run, but only one at a time: a run that starts inside another needs its own. */
export class RunInputs {
  /** By the numbers that steps and effects use. A plain array is here as a copy, which may be another at each run. */
  readonly tables: TypedArray[];
  /** For each of the program's removals. */
  readonly removals: readonly Removal[];
  private readonly signature: Signature;
  private readonly draft: Draft;
  private readonly records: readonly object[];
  private readonly scalars: readonly RecordScalar[];
  private readonly numbers: Float64Array;
  private readonly gathered: { readonly index: number; readonly table: GatheredTable; readonly isRead: boolean }[] = [];
  /** By an effect's `number`. */
  private readonly results: WrittenScalar[] = [];
  private readonly written: (WrittenArray | WrittenScalar)[] = [];

  constructor({ needs, frame }: Compiled, signature: Signature, { arenas, tables, records }: BoundObjects) {
    this.removals = needs.removals.map((arena) => new Removal(arenas[arena]));
    this.signature = signature;
    this.draft = new Draft(signature.parameters);
    this.records = records;
    this.scalars = needs.records.scalars;
    this.numbers = new Float64Array(this.scalars.length);
    this.tables = tables.map((table) => (Array.isArray(table) ? new Float64Array(0) : (table as TypedArray)));

    for (const { name, index, record } of signature.tables) {
      const input = frame.tables.find(({ table }) => table === index);
      const isWritten = needs.effects.some((effect) => effect.to === "table" && effect.table === index);
      if (!record || !(input || isWritten)) continue;
      const path = { record: record.first, name, keys: [], inner: [], isAssumed: false };
      const table = new GatheredTable(tables[index], { ...path, type: "number" });
      this.gathered.push({ index, table, isRead: isWritten || input?.cell !== undefined });
      if (isWritten) this.written.push(new WrittenArray(tables[index], name, table));
    }
    for (const path of needs.records.tables) {
      const table = new GatheredTable(records[path.record], path);
      this.gathered.push({ index: this.tables.push(table.cells) - 1, table, isRead: true });
    }
    for (const effect of needs.effects) {
      if (effect.to !== "record") continue;
      const path = needs.records.written[effect.number];
      this.results[effect.number] = new WrittenScalar(records[path.record], path, effect.combining);
      this.written.push(this.results[effect.number]);
    }
  }

  /** The loops count by index, since a steady run must not allocate, also before it is optimised. */
  read(values: unknown): void {
    const { records, scalars, gathered, written } = this;
    readValues(this.draft, this.signature, values);
    for (let i = 0; i < scalars.length; i++) readScalar(records[scalars[i].record], scalars[i], this.numbers, i);
    for (let i = 0; i < gathered.length; i++) {
      const { index, table, isRead } = gathered[i];
      table.read(isRead);
      this.tables[index] = table.cells;
    }
    for (let i = 0; i < written.length; i++) written[i].prepare();
  }

  /** For an entry of `Needs.parameters`. */
  numberAt(staged: number): number {
    const { numbers } = this.draft;
    return staged < numbers.length ? numbers[staged] : this.numbers[staged - numbers.length];
  }

  /**
   * Notes what the run wrote to a record's number: the sum, the greatest, the least or the value assigned, without the
   * record's own value. It runs no code of the user's. A number that gets no result is not written.
   */
  setResult(number: number, combined: number): void {
    this.results[number].numbers[0] = combined;
    this.results[number].isDue = true;
  }

  /** A setter or a listener that throws does not stop the rest. The first error is thrown at the end. */
  finish(): void {
    const { written, removals } = this;
    let errors: unknown[] | undefined;
    for (let i = 0; i < written.length + removals.length; i++) {
      try {
        if (i < written.length) written[i].write();
        else removals[i - written.length].perform();
      } catch (error) {
        errors ??= [error];
      }
    }
    if (errors) throw errors[0];
  }
}
