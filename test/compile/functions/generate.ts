// A random kernel function with its helper functions, from a seed, and a module that holds many of them.
import { Dice, times } from "../oracle/dice.js";
import { Arithmetic } from "./arithmetic.js";
import { type Code, codeOf, joined, type Part, textOf } from "./code.js";
import { OUTPUTS } from "./scene.js";
import type { Helper, Scope } from "./scope.js";
import { Statements } from "./statements.js";

const piece = codeOf("piece");

/** The kind of each parameter. */
const PARAMETERS = {
  ...{ dt: "number", gain: "number", count: "number", LIMIT: "number", on: "boolean", DEBUG: "boolean" },
  ...{ wind: "vector", who: "handle", PLAIN: "table", SINGLES: "table", SHORTS: "table", WORDS: "table" },
};
const OWN_KINDS = ["player", "KINDS", "handleOf", "random"];
const LOOK_UPS = ["others", "crowd"];
const TARGETS = ["stats", "counts", "latest", "sums"];

const TAKEN = [
  ...["number", "number", "number", "self", "self", "self", "boolean", "handle", "vector", "own vector", "number?"],
  ...["others entity", "others entity?", "others", "player", "stats", "table", "KINDS"],
];
const GIVEN = ["number", "number", "number", "nothing", "nothing", "boolean", "handle", "vector", "others entity?"];

/** A function's body, with its scratch variables declared at either end. */
function bodyOf({ dice, scope }: Statements, statements: Part): Code {
  const scratch = scope.scratchCount ? `var ${times(scope.scratchCount, (i) => `t${i}`).join(", ")};\n` : "";
  return dice.chance(0.7) ? piece`{\n${scratch}${statements}}` : piece`{\n${statements}${scratch}}`;
}

/** Declares a function, which may take those before it, and adds it to them. */
function helperFunction(dice: Dice, helpers: Helper[], declaredAs: string): Code {
  const generator = new Statements(dice, [...helpers]);
  const { scope } = generator;
  const inner = helpers.length && dice.chance(0.5) ? dice.pick(helpers) : undefined;
  const takes = [...(inner ? [inner.name, ...inner.takes] : []), ...times(1 + dice.below(3), () => dice.pick(TAKEN))];
  const list: Part[] = takes.map((kind) => {
    if (kind === "vector" && dice.chance(0.4)) return generator.pattern(kind, true);
    const name = scope.newName("a");
    scope.variables.push({ name, kind, assignable: /^(number|boolean|handle)$|\?$/.test(kind) });
    return name;
  });
  const needs = takes.length;
  if (dice.chance(0.35)) {
    const name = scope.newName("a");
    list.push(`${name} = ${scope.has("number") && dice.chance(0.5) ? `${scope.pick("number")} * 2` : dice.below(9)}`);
    scope.variables.push({ name, kind: "number", assignable: true });
    takes.push("number");
  }
  const gives = dice.pick(GIVEN);
  generator.gives = gives;
  helpers.push({ name: `f${helpers.length}`, takes, needs, gives });

  const head = piece`(${joined(list, ", ")})`;
  const statements = generator.statements(dice.below(3) + Number(gives === "nothing"), 1);
  const result = gives === "nothing" ? undefined : generator.value(gives, 2);
  if (result && !textOf(statements) && !scope.scratchCount) return piece`const ${declaredAs} = ${head} => ${result};\n`;
  const body = bodyOf(generator, [statements, result ? piece`return ${result};\n` : ""]);
  return dice.chance(0.5)
    ? piece`function ${declaredAs}${head} ${body}\n`
    : piece`const ${declaredAs} = ${head} => ${body};\n`;
}

/** Stores what the variables hold in the end, which would otherwise go unseen. */
function outputs({ variables }: Scope): Code[] {
  const locals = variables.filter(({ name }) => name.startsWith("v")).slice(0, OUTPUTS.length);
  return locals.map(({ name, kind }, i) => {
    const number = kind.endsWith("entity?")
      ? `${name}?.i32 ?? 0.5`
      : kind.endsWith("vector")
        ? `${name}.x`
        : `+${name}`;
    return codeOf("statement")`e.${OUTPUTS[i]} = ${number};\n`;
  });
}

/** The kernel's function, as a property of an object. */
function kernelFunction(generator: Statements): Code {
  const { dice, helpers, scope } = generator;
  // Kernels with no look-ups or no effects run in other ways, so there must be many of each.
  const names = [...OWN_KINDS, ...(dice.chance(0.6) ? LOOK_UPS : []), ...(dice.chance(0.4) ? TARGETS : [])];
  const kinds = {
    ...PARAMETERS,
    ...Object.fromEntries([...names, ...helpers.map(({ name }) => name)].map((n) => [n, n])),
  };
  const destructures = dice.chance(0.75);
  for (const [name, kind] of Object.entries(kinds)) {
    const assignable = destructures && name === "dt";
    scope.variables.push({ name: destructures ? name : `p.${name}`, kind, assignable });
  }
  scope.variables.push({ name: "e", kind: "self" });
  generator.mayEmpty = true;

  const declarations = times(dice.below(3), () => [generator.declaration("let"), "\n"]);
  const statements = generator.statements(1 + dice.below(3), dice.pick([0, 1, 2, 2, 3]));
  const body = bodyOf(generator, [declarations, statements, outputs(scope)]);
  const used = Object.keys(kinds).filter((name) => scope.used.has(name));
  const head = `(e, ${destructures ? `{ ${used.join(", ")} }` : "p"})`;
  return piece`${dice.pick([`kernel: ${head} =>`, `kernel: ${head} =>`, `kernel: function ${head}`, `kernel${head}`])} ${body}`;
}

/** Top-level declarations, and an expression that gives the `Functions`. */
export interface Sample {
  declarations: Part;
  functions: Part;
}

export function sampleOf(seed: number): Sample {
  const dice = new Dice(seed);
  const helpers: Helper[] = [];
  const isArithmetic = seed % 4 === 0;
  const count = isArithmetic ? 0 : dice.pick([0, 0, 0, 1, 1, 2, 3]);
  const declarations = times(count, (i) => helperFunction(dice, helpers, `f${seed}_${i}`));
  const passed = helpers.map(({ name }, i) => `${name}: f${seed}_${i}`).join(", ");
  const kernel = kernelFunction(new (isArithmetic ? Arithmetic : Statements)(dice, helpers));
  return { declarations, functions: piece`{ helpers: { ${passed} }, ${kernel} }` };
}

/** A module that passes the samples' functions to a global function, `report`. */
export function moduleOf(samples: Sample[]): string {
  const functions = samples.map((sample) => sample.functions);
  return textOf([samples.map((sample) => sample.declarations), "report([", joined(functions, ",\n"), "]);\n"]);
}
