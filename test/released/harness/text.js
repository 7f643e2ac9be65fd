// Results as text, and the seeded choices. Both are the same in every engine.

/** The same few fractions are shown over and over, and printing one is the slowest part of a replay. */
const fractions = new Map();

function showNumber(value) {
  if (Number.isInteger(value)) return Object.is(value, -0) ? "-0" : `${value}`;
  let text = fractions.get(value);
  if (text === undefined) {
    if (fractions.size === 20_000) fractions.clear();
    text = `${value}`;
    fractions.set(value, text);
  }
  return text;
}

function showList(list) {
  let text = "[";
  for (let i = 0; i < list.length; i++) text += i > 0 ? `,${show(list[i])}` : show(list[i]);
  return `${text}]`;
}

/** Text that tells apart -0, NaN, undefined, kinds of array, and the order of properties. */
export function show(value) {
  if (typeof value === "number") return showNumber(value);
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return showList(value);
  if (ArrayBuffer.isView(value)) return value[Symbol.toStringTag] + showList(value);
  let text = "";
  for (const name of Object.keys(value)) text += `${text && ","}${name}:${show(value[name])}`;
  return `{${text}}`;
}

/** FNV-1a, in base 36. */
export function hash(text) {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  return (state >>> 0).toString(36).padStart(7, "0");
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** A column as its length and a hash of all their bits, in which every NaN is the same. */
export function showColumn(column) {
  let state = 0;
  for (let i = 0; i < column.length; i++) {
    double[0] = column[i];
    const isNumber = !Number.isNaN(double[0]);
    state = Math.imul(state ^ (state >>> 15) ^ (isNumber ? halves[0] : -1), 0x2c1b3c6d);
    state = Math.imul(state ^ (state >>> 15) ^ (isNumber ? halves[1] : -1), 0x297a2d39);
  }
  return `${column.length} numbers, hash ${state >>> 0}`;
}

export function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return {
    below,
    oneIn: (odds) => below(odds) === 0,
    pick: (list) => list[below(list.length)],
    list(length, make) {
      const items = [];
      for (let index = 0; index < length; index++) items.push(make(index));
      return items;
    },
  };
}
