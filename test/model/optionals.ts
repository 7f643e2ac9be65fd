// The model's optional fields. Its values are those that `get` gives, and columns and patches see them flat.

/** By field, the members when none is given. */
export const BLANK_MEMBERS = {
  fire: { heat: 0, dir: { x: 0, y: 0 }, by: 0 },
  note: { text: "", data: undefined },
};

const NAMES = Object.keys(BLANK_MEMBERS);

/** Raw writes and patches can leave values in the members of a field that is null. Comparisons skip these keys. */
const UNSEEN = Object.fromEntries(NAMES.map((name) => [name, Symbol(name)]));

/** By field, each member with its flat name: `["heat", "fire.heat"]`. */
const MEMBERS = Object.fromEntries(
  NAMES.map((name) => [name, Object.keys(BLANK_MEMBERS[name]).map((member) => [member, `${name}.${member}`])]),
);

const parts = new Map();

/** `["fire", "heat"]` for "fire.heat", and `["x"]` for "x". */
export function partsOf(field) {
  if (!parts.has(field)) parts.set(field, field.split("."));
  return parts.get(field);
}

/** As `{ ...a, ...b }`. In Node 20, adding keys to an object that a spread has made is slow. */
export function merged(a, b) {
  return Object.assign({}, a, b);
}

/** With a bool for each optional field, and its members beside it. */
export function flat(values) {
  const result = merged(values);
  for (const name of NAMES) {
    if (!(name in values)) continue;
    const members = values[name] ?? values[UNSEEN[name]] ?? BLANK_MEMBERS[name];
    result[name] = values[name] !== null;
    for (const [member, field] of MEMBERS[name]) result[field] = members[member];
  }
  return result;
}

export function nested(flatValues) {
  const result = {};
  for (const field in flatValues) if (!field.includes(".")) result[field] = flatValues[field];
  for (const name of NAMES) {
    if (!(name in result)) continue;
    const members = {};
    for (const [member, field] of MEMBERS[name]) members[member] = flatValues[field];
    result[name] = flatValues[name] ? members : null;
    if (!flatValues[name]) result[UNSEEN[name]] = members;
  }
  return result;
}

/** The value of one flat field. */
export function flatValue(values, field) {
  const [name, member] = partsOf(field);
  if (!(name in BLANK_MEMBERS)) return values[name];
  return member ? (values[name] ?? values[UNSEEN[name]] ?? BLANK_MEMBERS[name])[member] : values[name] !== null;
}

/** The values after `set`, which replaces an optional field whole. */
export function assigned(old, values) {
  const result = merged(old, values);
  for (const name of NAMES) if (name in values) result[UNSEEN[name]] = undefined;
  return result;
}

/** The same values, with the blank members left out. */
export function abridged(values) {
  const result = merged(values);
  for (const name of NAMES) {
    if (!values[name]) continue;
    const isGiven = ([member, value]) => !Object.is(value, BLANK_MEMBERS[name][member]);
    result[name] = Object.fromEntries(Object.entries(values[name]).filter(isGiven));
  }
  return result;
}
