// Random sources with functions, loops and look-ups over whole numbers, against the same text run as JavaScript.
// The evaluator takes no part.
import { Arena } from "slot-arena";
import { compile } from "slot-arena/compile";
import { expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { Dice, times } from "./oracle/dice.js";

const NUMBERS = ["a", "b", "c"];
const FIELDS = { a: "i32", b: "i16", c: "f64", link: "handle" };
const LIBRARY = { min: Math.min, max: Math.max, abs: Math.abs, floor: Math.floor };

/** What is stored is first cut to below 1,000, and no product has more than three factors, so nothing wraps. */
function sourceOf(dice) {
  const functions = [];
  let names = 0;

  const arena = () => dice.pick(["own", "others"]);
  const handle = (at, depth) =>
    dice.weighted([
      [at.isBody ? 3 : 0, () => "link"],
      [at.entities.length, () => `${dice.pick(at.entities)}.link`],
      [depth > 0 ? 2 : 0, () => `${entity(at, depth - 1)}?.link ?? null`],
      [0.2, () => "null"],
    ]);
  const entity = (at, depth) =>
    dice.chance(0.5) ? `${arena()}.get(${handle(at, depth)})` : `${arena()}.atRow(${number(at, depth)} % 12)`;
  const leaf = (at) =>
    dice.weighted([
      [at.numbers.length && 6, () => dice.pick(at.numbers)],
      [at.entities.length && 3, () => `${dice.pick(at.entities)}.${dice.pick("ab")}`],
      [2, () => `${dice.below(9)}`],
      [at.isBody ? 1 : 0, () => dice.pick(["row", "floor(c)"])],
      [0.5, () => dice.pick(["own.size", "others.size", "table.length", "given"])],
    ]);
  const condition = (at, depth) => {
    const test = () => `${number(at, depth)} ${dice.pick(["<", "<=", ">", "!=", "% 3 =="])} ${leaf(at)}`;
    return dice.chance(0.25) ? `${test()} ${dice.pick(["&&", "||"])} ${test()}` : test();
  };
  const number = (at, depth) => {
    if (depth <= 0 || dice.chance(0.2)) return leaf(at);
    const below = () => number(at, depth - 1);
    const callable = functions.filter(({ loops }) => loops + at.loops <= 3);
    const invoke = ({ name, count, loops }) => {
      at.deepest.loops = Math.max(at.deepest.loops, loops + at.loops);
      return `${name}(${times(count, below).join(", ")})`;
    };
    return dice.weighted([
      [5, () => `((${below()} ${dice.pick("+-*^")} ${below()}) % 997)`],
      [1, () => `${dice.pick(["min", "max"])}(${below()}, ${below()})`],
      [1, () => `(${condition(at, depth - 1)} ? ${below()} : ${below()})`],
      [1, () => `table[${below()} % 9]`],
      [2, () => `(${entity(at, depth - 1)}?.${dice.pick("ab")} ?? ${below()})`],
      [callable.length && 4, () => invoke(dice.pick(callable))],
    ]);
  };

  const leave = (at) => {
    const exit = at.loops ? dice.pick(["break", "continue", "return"]) : "return";
    return exit === "return" && !at.isBody ? `return ${number(at, 1)};` : `${exit};`;
  };
  const loop = (at, head, added) => {
    at.deepest.loops = Math.max(at.deepest.loops, at.loops + 1);
    return `for (${head}) { ${block({ ...at, ...added, loops: at.loops + 1 })} }`;
  };
  const counted = (at, i) => {
    // JavaScript works the bound out in each round, so it is a `const` that the body cannot change.
    const bound = `const ${i}End = ${number(at, 1)} % 7;`;
    const next = dice.pick([`${i}++`, `${i}++`, `${i} += 2`, `${i} += 5`]);
    const head = `let ${i} = ${dice.chance(0.5) ? 0 : `${number(at, 1)} % 3`}; ${i} ${dice.pick(["<", "<="])} ${i}End; ${next}`;
    return `${bound} ${loop(at, head, { numbers: [...at.numbers, i, i] })}`;
  };
  const statement = (at) => {
    const name = `v${names++}`;
    const withEntity = { entities: [...at.entities, name] };
    const ifRoom = (weight) => (at.depth < 4 ? weight : 0);
    const assign = (target) => `${target} = (${target} * 3 + ${number(at, 2)}) % 997;`;
    const declare = () => {
      const text = `let ${name} = ${number(at, 2)};`;
      Object.assign(at, { numbers: [...at.numbers, name], writable: [...at.writable, name] });
      return text;
    };
    return dice.weighted([
      [at.writable.length && 8, () => assign(dice.pick(at.writable))],
      [at.isBody ? 1 : 0, () => `c = ${number(at, 2)};`],
      [at.isBody ? 1 : 0, () => `link = ${handle(at, 2)};`],
      [2, declare],
      [at.loops ? 4 : 1, () => `if (${condition(at, 1)}) ${leave(at)}`],
      [ifRoom(2), () => `if (${condition(at, 1)}) { ${block(at)} } else { ${block(at)} }`],
      [ifRoom(1), () => `const ${name} = ${entity(at, 1)}; if (${name}) { ${block({ ...at, ...withEntity })} }`],
      [ifRoom(at.loops < 3 ? 4 : 0), () => counted(at, name)],
      [ifRoom(at.loops < 2 ? 2 : 0), () => loop(at, `const ${name} of ${arena()}`, withEntity)],
    ]);
  };
  const block = (at, last = () => "") => {
    const inner = { ...at, depth: at.depth + 1 };
    return [...times(1 + dice.below(3), () => statement(inner)), last(inner)].join("\n");
  };
  const start = (numbers, isBody) => ({
    ...{ numbers, writable: numbers, entities: [], isBody },
    ...{ loops: 0, depth: 0, deepest: { loops: 0 } },
  });

  const definitions = times(dice.below(4), (i) => {
    const [name, parameters] = [`f${i}`, NUMBERS.slice(0, dice.below(4))];
    const at = start(parameters, false);
    const body = () => `{ ${block({ ...at, depth: 1 }, (end) => `return ${number(end, 2)};`)} }`;
    const text = dice.weighted([
      [2, () => `function ${name}(${parameters}) ${body()}`],
      [1, () => `const ${name} = (${parameters}) => ${body()};`],
      [1, () => `const ${name} = (${parameters}) => ${number(at, 2)};`],
    ]);
    functions.push({ name, count: parameters.length, loops: at.deepest.loops });
    return text;
  });
  return [...definitions, block(start(["a", "b"], true), (end) => `c = ${number(end, 3)};`)].join("\n");
}

/** What the source sees of an arena in JavaScript: a copy, in which a loop passes over the entity itself. */
function standIn(entities, self = undefined) {
  const all = [...entities.values()];
  return {
    size: all.length,
    get: (handle) => entities.get(handle),
    atRow: (row) => all[row],
    [Symbol.iterator]: () => all.filter((entity) => entity !== self).values(),
  };
}

test.each([1, 201])("functions and loops from seed %i give what JavaScript gives", (first) => {
  const fields = Object.keys(FIELDS);
  for (let seed = first; seed < first + runs(10, 200); seed++) {
    const dice = new Dice(seed);
    const source = sourceOf(dice);
    const small = () => dice.below(dice.pick([12, 900])) - 3;
    const [own, others] = times(2, () => new Arena(FIELDS));
    const handles = [...own.insertMany(1 + dice.below(14)), ...others.insertMany(dice.below(10)), 0];
    for (const arena of [own, others]) {
      for (const handle of arena) arena.set(handle, { a: small(), b: small(), c: small(), link: dice.pick(handles) });
    }
    others.remove(dice.pick(handles));
    const [table, given] = [Int16Array.from(times(dice.below(9), small)), small()];

    const [ownBefore, othersBefore] = [own, others].map((arena) => new Map(arena.entries()));
    const padded = new Proxy(table, { get: (target, key) => target[key] ?? 0 });
    const names = [...Object.keys(LIBRARY), "own", "others", "table", "given", "row", ...fields];
    const turn = new Function(...names, `(() => { ${source} })(); return [${fields}];`);
    const expected = [...ownBefore.values()].map((entity, row) => {
      const outside = [standIn(ownBefore, entity), standIn(othersBefore), padded, given, row];
      return turn(...Object.values(LIBRARY), ...outside, ...fields.map((name) => entity[name]));
    });

    compile(own, { own, others, table, given: "i32" }, source)({ given });
    const actual = [...own.values()].map((entity) => fields.map((name) => entity[name]));
    // Adding 0 makes the two zeros alike, and makes null the null handle.
    const plain = (rows) => rows.map((values) => values.map((x) => x + 0));
    expect(plain(actual), `seed ${seed}:\n${source}`).toEqual(plain(expected));
  }
});
