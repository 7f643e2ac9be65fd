// The second argument of a kernel's function. world.ts gives the arenas, tables and records in it.
import type { Field } from "../../../schema/shape.js";
import type { Texts } from "../../mistake.js";
import type { BoundFunction } from "../../signature.js";
import { parseFunction } from "../../syntax/javascript/functions.js";
import type { JsFunction } from "../../syntax/tree.js";
import type { Value } from "../checked.js";
import type { Identities } from "../identities.js";
import { RANDOM } from "../operations.js";
import { suggestion } from "../suggestion.js";
import { entityIn } from "./entities.js";
import { functionObject, parameterNames } from "./globals.js";
import { F32 } from "./numbers.js";
import type { Statements } from "./statements.js";
import type { Tools } from "./tools.js";
import {
  describeValue,
  fixedObject,
  type JsObject,
  type JsValue,
  MISSING,
  nameOf,
  scalar,
  UNDEFINED,
} from "./values.js";

function handleOf({ convert }: Tools, [entity = UNDEFINED]: readonly JsValue[]): JsValue {
  const message = (found: string): string => `handleOf takes an entity, not ${found}. A handle can be used as it is`;
  return convert.splitPresent(entity, message, (single) => {
    if (single.kind === "object" && single.handle) return scalar(single.handle());
    throw convert.mistake(message(describeValue(single)));
  });
}

function random({ convert, numbers, flow }: Tools, args: readonly JsValue[]): JsValue {
  if (args.length < 2)
    throw convert.mistake("Write random(entity, n), where n is an integer such as the frame's number");
  const [entity, n, stream = UNDEFINED] = args;
  const handle = convert.toStored(entity, "handle", "The first argument of random");
  const given = flow.split(stream, (single) => (single.kind === "undefined" ? MISSING : single));
  const words = [n, given].map((value) => numbers.binary(convert.numeric(value), "|", 0));
  return scalar(numbers.apply(RANDOM, [handle, ...words], F32));
}

/** One that takes a value at each run. */
function readValue({ builder, inputs, convert }: Tools, field: Field): JsValue {
  const term = inputs.readParameter(builder, field);
  const { components } = field.kind;
  if (!components) return term.isVector ? convert.arrayOf(term) : scalar(term);
  const properties = components.map(
    (name, i) => [name, scalar({ ...term, parts: [term.parts[i]], isVector: false })] as const,
  );
  return { kind: "literal", isArray: false, properties: new Map(properties) };
}

/** What a helper can learn from an argument. With equal inputs, `heat[cell(entity)]` is likely to be one place. */
function inputsIn(identities: Identities, value: JsValue): (Value | string)[] {
  switch (value.kind) {
    case "number":
    case "boolean":
      return value.asObject ? inputsIn(identities, value.asObject) : [...value.term.parts];
    case "object":
      return [`${identities.likely.named(value.identity ?? value)} after ${identities.ownWrites} writes`];
    case "literal":
      return [...value.properties].flatMap(([key, each]) => [key, ...inputsIn(identities, each)]);
    case "mixed":
      return value.cases.flatMap((each) => [...each.when.parts, ...inputsIn(identities, each.value)]);
    default:
      return [value.kind === "string" ? value.text : value.kind];
  }
}

/** What may make an index, or pick an entity, in a helper's result. */
function outputsIn(value: JsValue): readonly Value[] {
  if (value.kind === "number") return value.asObject ? [] : value.term.parts;
  if (value.kind === "literal") return [...value.properties.values()].flatMap(outputsIn);
  if (value.kind === "mixed") return value.cases.flatMap((each) => outputsIn(each.value));
  const entity = entityIn(value);
  return entity?.by === "row" ? entity.row.parts : [];
}

export function parametersOf(tools: Tools, statements: Statements, texts: Texts): JsObject {
  const { signature, numbers, convert, world } = tools;
  const callables = new Map<number, JsObject>();

  /** Its text is read at the first call, so a function that is never called may be anything. */
  function callable(bound: BoundFunction): JsObject {
    if (bound.kind !== "user") {
      return functionObject(bound.kind, (args) => (bound.kind === "random" ? random : handleOf)(tools, args));
    }
    let tree: JsFunction | undefined;
    return functionObject(`${bound.first}`, (args) => {
      tree ??= parseFunction(bound.text, texts.add(bound.text, bound.name));
      const { identities } = tools.builder;
      const inputs = args.flatMap((arg) => inputsIn(identities, arg));
      const result = statements.call(tree, bound.name, args);
      const outputs = outputsIn(result);
      if (outputs.length > 0) identities.likely.noteCall(tree, inputs, outputs);
      return result;
    });
  }

  function named(name: string): JsValue | undefined {
    const field = signature.parameters.find(name);
    if (field) return readValue(tools, field);
    const constant = signature.constants.find((each) => each.name === name)?.value;
    if (constant !== undefined) {
      return scalar(typeof constant === "number" ? numbers.constant(constant) : numbers.bool(constant));
    }
    const bound = signature.functions.find((each) => each.name === name);
    if (!bound) return world.parameter(name);
    if (!callables.has(bound.first)) callables.set(bound.first, callable(bound));
    return callables.get(bound.first);
  }

  return fixedObject("parameters", {
    description: "the object of parameters",
    get(key) {
      const name = nameOf(key);
      if (name === undefined) throw convert.mistake("A parameter is taken by its name. For an index, pass an array");
      const value = named(name);
      if (value) return value;
      const advice = `Add it, as in compile(arena, { ${name} }, …)`;
      throw convert.mistake(`There is no parameter "${name}".${suggestion(name, parameterNames(signature))} ${advice}`);
    },
    set(key) {
      const advice = `For a result, pass a record such as { totals: { ${nameOf(key) ?? "sum"}: 0 } }, and write to that`;
      throw convert.mistake(`A kernel cannot assign to a parameter. ${advice}`);
    },
  });
}
