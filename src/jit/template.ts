// The text of one shape's code. It does what arena/values.ts, insertion.ts and schema/draft.ts do, with the
// loops over fields written out. imports.ts has the names that it uses.
//
// Nothing from outside enters the text but a field's name, and that only through `nameOf`, as a quoted string.
// Whether a value was given for field 3 is in `has3`. That value, or else the field's blank one, is in `value3`.
import { canBeKey } from "../schema/kinds.js";
import type { Field, Shape } from "../schema/shape.js";

/** A name is found by comparing it with each field's in turn. Beyond this many, the plain code's look-up is as good. */
const MOST_NAMES = 64;
/** Wider vectors are read and written by a loop. */
const MOST_ELEMENTS = 4;

const BLANKS: Readonly<Record<string, string | undefined>> = { bool: "false", string: '""', object: "undefined" };

function nameOf({ name }: Field): string {
  return JSON.stringify(name);
}

function each<T>(items: readonly T[], line: (item: T, i: number) => string, separator = "\n"): string {
  return items.map(line).join(separator);
}

function isVector({ kind }: Field): boolean {
  return kind.family === "vector";
}

/** An expression that holds if `value` can be stored as it is. If not, the field's own check has the last word. */
function takes({ kind, cell, elementBytes }: Field): string {
  if (kind.family === "object") return "true";
  if (kind.family === "string") return 'typeof value === "string"';
  if (kind.family === "bool") return 'typeof value === "boolean"';
  if (kind.family === "handle") return "(isWellFormed(value) || Object.is(value, 0))";
  const range = cell?.element.range;
  if (!range) return 'typeof value === "number"';
  const spare = 32 - elementBytes * 8;
  return `typeof value === "number" && value << ${spare} ${range[0] < 0 ? ">>" : ">>>"} ${spare} === value`;
}

/** A field that is no vector. */
function load({ kind, index }: Field, arrays: string, row: string): string {
  return `${arrays}[${index}][${row}]${kind.family === "bool" ? " !== 0" : ""}`;
}

function store({ kind, index }: Field, arrays: string, row: string, value: string): string {
  return `${arrays}[${index}][${row}] = ${value}${kind.family === "bool" ? " ? 1 : 0" : ""}`;
}

/** Each element of a vector in `row`. */
function elementsOf({ index, width }: Field): string[] {
  return Array.from({ length: width }, (_, i) => `arrays[${index}][row * ${width} + ${i}]`);
}

function copyOf(field: Field): string {
  const { kind, index, width, optional } = field;
  if (optional) return `${load(field, "arrays", "row")} ? ${recordOf(optional.inner.fields, optional.members)} : null`;
  if (!isVector(field)) return load(field, "arrays", "row");
  if (width > MOST_ELEMENTS) return `store.read(fields[${index}], row)`;
  const elements = elementsOf(field);
  return kind.components
    ? `{ ${each(kind.components, (name, i) => `${name}: ${elements[i]}`, ", ")} }`
    : `[${elements}]`;
}

/** An object with a copy of each field, under the name of its counterpart in `named`. */
function recordOf(named: readonly Field[], fields: readonly Field[]): string {
  return `{ ${each(fields, (field, i) => `${nameOf(named[i])}: ${copyOf(field)}`, ", ")} }`;
}

/** Checks `value`, and keeps it for the field. A vector's elements wait in the draft. */
function stage(field: Field): string {
  const { index } = field;
  if (isVector(field)) return `draft.stage(fields[${index}], value); has${index} = true;`;
  return `value${index} = ${takes(field)} ? value : check(${index}, value); has${index} = true;`;
}

/** Reads and checks all of `values`, and changes nothing. */
function readValues({ fields }: Shape): string {
  return `
    checkRecord("The values", values);
    ${fields.some(isVector) ? "const draft = store.takeDraft();" : ""}
    ${each(fields, ({ index, kind }) => `let has${index} = false, value${index} = ${BLANKS[kind.family] ?? 0};`, " ")}
    let count = 0;
    for (const name in values) {
      if (!hasOwnProperty.call(values, name) && !(INHERITS_VALUES in values)) continue;
      const value = values[name];
      if (value === undefined) continue;
      switch (name) {
        ${each(fields, (field) => `case ${nameOf(field)}: ${stage(field)} break;`)}
        default: throw shape.unknownField(name);
      }
      count++;
    }
    if (count === 0 || (count < ${fields.length} && !(${isPlain(fields)}))) checkNothingMissed(shape, "The values", values);`;
}

/** As `Shape.isPlainObject`. */
function isPlain(fields: readonly Field[]): string {
  return fields.some(({ name }) => name === "constructor")
    ? "false"
    : "values.constructor === Object && !mayBeSpread(values)";
}

function addDefaults({ fields }: Shape): string {
  const fill = (field: Field): string =>
    `case ${field.index}: if (!has${field.index}) { const value = defaultValue(given); ${stage(field)} } break;`;
  return `
    for (let i = 0; i < store.defaults.length; i++) {
      const given = store.defaults[i];
      switch (given.field.index) { ${each(fields, fill)} }
    }`;
}

/** The value given for the arena's key. Arenas of one shape may have different keys. */
function givenKey({ fields }: Shape): string {
  const candidates = fields.filter(({ kind }) => canBeKey(kind));
  return `${each(candidates, ({ index }) => `store.keyIndex === ${index} && has${index} ? value${index} : `, "")}undefined`;
}

function writeValue(field: Field): string {
  const { index, staged, width } = field;
  if (!isVector(field)) return `${store(field, "arrays", "row", `value${index}`)};`;
  return `for (let i = 0; i < ${width}; i++) arrays[${index}][row * ${width} + i] = draft.numberAt(${staged} + i);`;
}

/** Into a new row it is quicker to write blank values too than to test for each. */
function writeValues({ fields }: Shape, isNewRow: boolean): string {
  const write = (field: Field): string =>
    `${isNewRow && !isVector(field) ? "" : `if (has${field.index}) `}${writeValue(field)}`;
  return `
    const { arrays } = store;
    ${each(fields, write)}
    ${fields.some(isVector) ? "store.draft = draft;" : ""}`;
}

function writers(shape: Shape): string {
  return `
    set(store, handle, values) {
      ${readValues(shape)}
      const row = store.liveRow(handle);
      if (store.keys !== undefined) {
        const key = ${givenKey(shape)};
        if (key !== undefined) store.rekey(row, key);
      }
      ${writeValues(shape, false)}
    },

    insert(store, values) {
      ${readValues(shape)}
      ${addDefaults(shape)}
      let slot = store.lock === undefined && store.keys === undefined ? store.slotMap.insert() : -1;
      if (slot < 0) slot = appendRow(store, ${givenKey(shape)});
      const row = store.slotMap.size - 1;
      ${writeValues(shape, true)}
      store.keys?.add(slot);
      return store.slotMap.handleOf(slot);
    },`;
}

/** The body of a function that returns methods for the shape's `Calls`. */
export function sourceFor(shape: Shape): string {
  const { fields, declared } = shape;
  const values = recordOf(declared, declared);
  // Optional fields are written by the plain code.
  const hasWriters = fields.length <= MOST_NAMES && !declared.some(({ optional }) => optional);
  return `
  return {
    read(store, row) {
      // A loop may be older than the import, and then nothing has made its arena's arrays.
      const arrays = store.fieldArrays();
      return ${values};
    },

    get(store, handle) {
      const row = store.slotMap.rowOf(handle), { arrays } = store;
      return row < 0 ? nothing() : ${values};
    },
    ${hasWriters ? writers(shape) : ""}
  };`;
}
