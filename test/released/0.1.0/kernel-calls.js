// Calls of the twelve kernels.
const isFloat = (type) => (Array.isArray(type) ? type[0] : type)[0] === "f";
const isNumber = (type) => typeof type === "string" && /\d/.test(type);
const isComparable = (type) => isNumber(type) || type === "bool" || type === "handle";
const hasColumn = (type) => Array.isArray(type) || isComparable(type);

function pair(s) {
  const target = s.field(isFloat);
  return [target, s.field((type) => String(type) === String(s.fields[target]))];
}

function condition(s) {
  const name = s.field(isComparable);
  const held = s.arena.get(s.live())?.[name] ?? s.valueFor(name);
  const value = isNumber(s.fields[name]) ? s.pick([held, held, 2.5, -1, s.value("f64")]) : held;
  return [name, s.pick(["<", "<=", "==", "!=", ">=", ">"]), value];
}

export const KERNELS = {
  fill(s) {
    const name = s.field(hasColumn);
    return s.api.fill(s.arena, name, s.valueFor(name), s.range());
  },
  add: (s) => s.api.add(s.arena, s.field(isFloat), s.value("f64"), s.range()),
  scale: (s) => s.api.scale(s.arena, s.field(isFloat), s.value("f64") / 70, s.range()),
  clamp: (s) => s.api.clamp(s.arena, s.field(isFloat), -s.below(900) / 10, s.below(900) / 10, s.range()),
  addScaled: (s) => s.api.addScaled(s.arena, ...pair(s), s.value("f64") / 70, s.range()),
  multiply(s) {
    const [target, source] = pair(s);
    s.note(s.api.multiply(s.arena, target, source, s.range()), s.arena.column(target));
    // Scenes whose snapshots are hashed must not overflow, and so reach NaN.
    if (!s.scene.specials) s.api.clamp(s.arena, target, -5000, 5000);
  },
  sum: (s) => s.api.sum(s.arena, s.field(isNumber), s.range()),
  min: (s) => s.api.min(s.arena, s.field(isNumber), s.range()),
  max: (s) => s.api.max(s.arena, s.field(isNumber), s.range()),
  count: (s) => s.api.count(s.arena, ...condition(s), s.range()),
  select: (s) => s.api.select(s.arena, ...condition(s), s.range()),
  removeWhere: (s) => s.api.removeWhere(s.arena, ...condition(s), { ...s.range(), ...s.order() }),
};
