import { Arena, object, type Schema, vector } from "slot-arena";

const OTHERS: [Schema, (i: number) => object][] = [
  [{ hp: "u16", team: "u8" }, (i) => ({ hp: i % 100, team: i % 3 })],
  [{ name: "string", score: "f64" }, (i) => ({ name: `n${i}`, score: i / 3 })],
  [{ at: vector("f32", 3), seen: "bool" }, (i) => ({ at: [i, 0, 1], seen: i % 2 === 0 })],
  [{ owner: "handle", cost: "i32" }, (i) => ({ cost: -i })],
  [{ mesh: object(), layer: "i8" }, (i) => ({ mesh: { i }, layer: 1 })],
  [{ u: "f32", v: "f32", tile: "u32" }, (i) => ({ u: i / 7, v: 0.5, tile: i })],
];

/** How often each schema goes through each call, which is enough for an engine to optimise it. */
const CALLS = 20_000;

/** Loops by handles and by refs, which read and write every field and remove a few entities on the way. */
function useLoops(arena: Arena<Schema>, fields: readonly string[]): void {
  let turn = 0;
  const visit = (ref: Record<string, unknown>): void => {
    for (const field of fields) {
      const value = ref[field];
      ref[field] = value;
    }
  };
  while (turn < CALLS) {
    for (const handle of arena) {
      visit(arena.ref(handle));
      if (++turn % 500 === 0) arena.remove(handle);
    }
  }
  // A baseline may be older than `refs`.
  if (typeof arena.refs !== "function") return;
  while (turn < 2 * CALLS) {
    for (const ref of arena.refs()) {
      visit(ref);
      if (++turn % 500 === 0) arena.remove(ref);
    }
  }
}

/** Uses the facade as a whole program would, so that the engine cannot specialise it for the one measured schema. */
export function useOtherSchemas(): void {
  const sizes = OTHERS.map(([schema, values], which) => {
    // Large enough that they lie in several segments, each with its own instance.
    const arena = new Arena(schema, { capacity: 40_000 });
    const fields = Object.keys(schema);
    const [field] = fields;
    let seen = 0;
    if (which === 0) arena.onRemove(() => seen++);
    for (let i = 0; i < 2000; i++) arena.insert();
    for (let i = 0; i < CALLS; i++) {
      const handle = arena.insert(values(i) as never);
      arena.set(handle, arena.get(handle) as never);
      if (arena.ref(handle)[field] !== undefined && arena.columns) seen += arena.rowOf(handle);
      if (arena.has(handle)) arena.remove(arena.handleAt(i % arena.size) ?? handle);
    }
    useLoops(arena, fields);
    if (which % 2)
      arena.forEach((handle) => {
        seen += arena.rowOf(handle);
      });
    else
      arena.forEach((_, row) => {
        seen += row;
      });
    arena.removeMany(arena.insertMany(100));
    arena.retain((_, row) => row % 2);
    return arena.size + seen;
  });
  if (sizes.includes(0)) throw new Error("An arena of the other schemas stayed empty");
}

const OTHER_FLOATS: Record<string, "f32">[] = [
  { x: "f32", y: "f32" },
  { angle: "f32", spin: "f32" },
  { z: "f32", vx: "f32", x: "f32" },
  { red: "f32", green: "f32", blue: "f32", alpha: "f32" },
  { heat: "f32", fuel: "f32", x: "f32", y: "f32", vx: "f32" },
];

/** Takes refs of five more shapes through the code for f32 fields, which is more than an inline cache holds. */
export function useOtherFloatRefs(): void {
  for (const schema of OTHER_FLOATS) {
    const arena = new Arena(schema);
    const fields = Object.keys(schema);
    for (let i = 0; i < CALLS; i++) {
      const ref = arena.ref(arena.insert());
      for (const field of fields) ref[field] += i / 4;
    }
  }
}

/** Reads and writes the named vectors of six more schemas. */
export function useOtherVectors(): void {
  const types = ["vec2", "vec3", "vec4"] as const;
  for (const [which, field] of ["at", "size", "tint", "aim", "normal", "spin"].entries()) {
    const arena = new Arena({ [field]: types[which % types.length] });
    for (let i = 0; i < CALLS; i++) {
      const value = arena.ref(arena.insert())[field];
      value.x += value.y + i / 4;
    }
  }
}
