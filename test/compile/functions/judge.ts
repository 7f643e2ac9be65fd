// Runs a function as a kernel, and as JavaScript on refs, and compares all that it can write.
// The documented differences that the generator does not avoid are modelled here, each in a few lines.
import { Arena, handleOf } from "slot-arena";
import { compile, random } from "slot-arena/compile";
import { INTEGER_RANGES } from "../oracle/values.js";
import { DECLARED, EFFECT_FIELDS, MEMBERS, SCHEMA, type Scene, targets } from "./scene.js";

/** A kernel's function, and the functions among its parameters. */
export interface Functions {
  kernel(entity, parameters): void;
  helpers: object;
}

/** An integer field stores the nearest that it can, the even one of two, and 0 for NaN. */
function storable(type, value) {
  if (type === SCHEMA.list) return value.map((element) => storable("i16", element));
  if (typeof type !== "string" || !(type in INTEGER_RANGES) || typeof value !== "number") return value;
  const [low, high] = INTEGER_RANGES[type];
  const nearest = Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
  return Math.min(Math.max(nearest, low), high) || 0;
}

const isOptional = (name) => name === "burning" || name === "mark";
const storableMembers = (members) =>
  Object.fromEntries(Object.entries(members).map(([name, value]) => [name, storable(MEMBERS[name], value)]));

const [PROXIES, REFS] = [new WeakMap(), new WeakMap()];
const unwrapped = (value) => REFS.get(value) ?? value;

/** The ref, or its optional field, with stores that do not throw for a number that does not fit. */
function lenient(ref, types: object = SCHEMA) {
  if (!ref) return ref;
  if (!PROXIES.has(ref)) {
    const proxy = new Proxy(ref, {
      get: (_, name) => (isOptional(name) ? lenient(ref[name], MEMBERS) : ref[name]),
      set(_, name, value) {
        const isLiteral = isOptional(name) && value && !REFS.has(value);
        ref[name] = isLiteral ? storableMembers(value) : storable(types[name], unwrapped(value));
        return true;
      },
    });
    PROXIES.set(ref, proxy);
    REFS.set(proxy, ref);
  }
  return PROXIES.get(ref);
}

/** An array gives 0 outside it. */
const padded = (array) => new Proxy(array, { get: (_, index) => array[index] ?? 0 });

/** An arena as a kernel sees it: loops skip the entity whose turn it is, and removals wait. */
function seenByKernel(arena, turn: { handle: number }, removed: number[]) {
  const get = (handle) => (arena.has(unwrapped(handle)) ? lenient(arena.ref(unwrapped(handle))) : undefined);
  const rest = () => [...arena].filter((handle) => handle !== turn.handle).map(get);
  const handles = [...arena];
  return {
    size: arena.size,
    get,
    atRow: (row) => get(handles[row] ?? 0),
    near: (field, { x, y }, radius) => rest().filter((e) => Math.hypot(e[field].x - x, e[field].y - y) <= radius),
    remove: (entity) => void removed.push(typeof entity === "number" ? entity : handleOf(unwrapped(entity))),
    [Symbol.iterator]: () => rest().values(),
  };
}

const arenaPair = () => ({ crowd: new Arena(SCHEMA), others: new Arena(SCHEMA) });
const [FOR_KERNEL, FOR_REFS, CROWD_BEFORE] = [arenaPair(), arenaPair(), new Arena(SCHEMA)];
const COLUMNS = Object.keys(CROWD_BEFORE.columns);
const EFFECT_COLUMNS = COLUMNS.filter((name) => EFFECT_FIELDS.includes(name.split(".")[0]));

const merged = (...objects: object[]) => Object.assign(Object.create(null), ...objects);

function reset({ crowd, others }, scene: Scene) {
  crowd.copyFrom(scene.crowd);
  others.copyFrom(scene.others);
  return { crowd, others, ...targets() };
}

function runOnRefs({ kernel, helpers }: Functions, scene: Scene) {
  const state = reset(FOR_REFS, scene);
  const { crowd, others } = state;
  // The entities of the kernel's own arena are looked up in a copy, which also collects the effects on them.
  CROWD_BEFORE.copyFrom(crowd);
  const turn = { handle: 0 };
  const removed = { crowd: [], others: [] };
  const parameters = merged(scene.values, scene.read, state, helpers, {
    crowd: seenByKernel(CROWD_BEFORE, turn, removed.crowd),
    others: seenByKernel(others, turn, removed.others),
    handleOf: (entity) => handleOf(unwrapped(entity)),
    random: (entity, ...rest) => random(unwrapped(entity), ...rest),
  });
  for (const name in scene.tables) parameters[name] = padded(scene.tables[name]);
  for (const ref of crowd.refs()) {
    turn.handle = handleOf(ref);
    kernel(lenient(ref), parameters);
  }
  for (const name of EFFECT_COLUMNS) crowd.columns[name].set(CROWD_BEFORE.column(name));
  crowd.removeMany([...crowd].filter((handle) => removed.crowd.includes(handle)));
  others.removeMany([...others].filter((handle) => removed.others.includes(handle)));
  return state;
}

function runAsKernel({ kernel, helpers }: Functions, scene: Scene) {
  const state = reset(FOR_KERNEL, scene);
  const parameters = merged(DECLARED, scene.read, scene.tables, state, helpers, { handleOf, random });
  compile(state.crowd, parameters, kernel)(scene.values);
  return state;
}

/** Every number and boolean of a state, in named lists. */
function listsOf({ crowd, others, stats, ...tables }) {
  const cellsOf = (name, arena) => [
    [`${name}'s handles`, [...arena]],
    ...COLUMNS.map((column) => [`${name}.${column}`, arena.column(column)]),
  ];
  return [
    ...cellsOf("crowd", crowd),
    ...cellsOf("others", others),
    ["stats", Object.values(stats)],
    ...Object.entries(tables),
  ];
}

const show = (value) => (Object.is(value, -0) ? "-0" : String(value));

function firstDifference(actual, expected): string | undefined {
  for (const [list, [name, wanted]] of expected.entries()) {
    const got = actual[list][1];
    for (let i = 0; i < Math.max(got.length, wanted.length); i++) {
      if (!Object.is(got[i], wanted[i]))
        return `Differs\nCell ${i} of ${name} is ${show(got[i])}, not ${show(wanted[i])}`;
    }
  }
}

/** What is wrong, if the kernel does not do as JavaScript does. The first line names the kind of fault. */
export function faultOf(functions: Functions, scene: Scene): string | undefined {
  let side = "On refs";
  try {
    const expected = listsOf(runOnRefs(functions, scene));
    side = "As a kernel";
    return firstDifference(listsOf(runAsKernel(functions, scene)), expected);
  } catch (error) {
    return `${side}, ${error instanceof SyntaxError ? error : error.stack}`;
  }
}
