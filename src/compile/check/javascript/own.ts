// The kernel's own entity, whose fields are read and written at once, as a ref's are.
import type { Field } from "../../../schema/shape.js";
import { OWN_ARENA, type Readable } from "../../ir/program.js";
import type { Term } from "../builder.js";
import type { Variable } from "../checked.js";
import { typeOfKind } from "../numbers.js";
import { NEAREST_WITHIN } from "../operations.js";
import { reachableField } from "../unknown-names.js";
import { COMPONENTS } from "./convert.js";
import type { Tools } from "./tools.js";
import { fixedObject, type JsObject, type JsValue, type Key, nameOf, scalar } from "./values.js";

export class OwnFields {
  readonly entity: JsObject;
  readonly #tools: Tools;

  constructor(tools: Tools) {
    this.#tools = tools;
    this.entity = fixedObject("own entity", {
      description: "an entity",
      get: (key) => {
        const field = this.#field(key);
        return field.optional ? tools.world.readOptional(field) : this.read(field);
      },
      set: (key, value) => {
        const field = this.#field(key);
        if (field.optional) tools.world.writeOptional(field, value);
        else this.write(field, value);
      },
      handle: () => tools.builder.self(),
      arena: OWN_ARENA,
    });
  }

  #field(key: Key): Field {
    const { builder, convert, signature } = this.#tools;
    const name = nameOf(key);
    if (name === undefined) throw convert.mistake("A field is named, as in entity.hp. An index cannot pick one");
    return reachableField(signature.shape, name, builder.at);
  }

  #variables(field: Field): readonly Variable[] {
    return this.#tools.inputs.variablesOf(field as Field & Readable);
  }

  read(field: Field): JsValue {
    const { builder, convert } = this.#tools;
    if (field.kind.components) return this.#liveVector(field);
    const term = builder.read(this.#variables(field), field.kind.family === "vector");
    return term.isVector ? convert.arrayOf(term) : scalar(term);
  }

  write(field: Field, value: JsValue): void {
    const { convert, numbers, signature } = this.#tools;
    const subject = `Field "${field.name}"`;
    if (field.name === signature.key?.name) {
      throw convert.mistake(`${subject} is the key, which a kernel can only read. Use set`);
    }
    const { family } = typeOfKind(field.kind);
    const isVector = field.kind.family === "vector" && family !== "bool";
    const term = isVector
      ? convert.toVector(value, field.width, family, subject)
      : convert.toStored(value, family, subject);
    const range = family === "number" ? field.cell?.element.range : undefined;
    for (const [i, variable] of this.#variables(field).entries()) {
      const element = { ...term, parts: [term.parts[i]], isVector: false };
      this.#store(variable, range ? numbers.apply(NEAREST_WITHIN, [element, ...range]) : element);
    }
  }

  #store(variable: Variable, { parts: [value] }: Term): void {
    const { builder } = this.#tools;
    variable.column?.used.add(variable.element);
    variable.column?.written.add(variable.element);
    builder.identities.noteWrite(variable);
    builder.add({ step: "write", at: builder.at, variable, value });
  }

  #liveVector(field: Field): JsObject {
    const { builder, convert, flow, numbers } = this.#tools;
    const variables = this.#variables(field);
    const components = COMPONENTS.slice(0, variables.length);
    const read = (variable: Variable): JsValue => scalar(builder.read([variable], false));
    const indexOf = (key: Key): Term => {
      if (typeof key !== "string") return key;
      const index = /^\d$/.test(key) ? Number(key) : components.indexOf(key);
      if (index >= 0) return numbers.constant(index);
      const advice = key === "length" ? ". For its length, write Math.hypot(v.x, v.y)" : "";
      throw convert.mistake(`Field "${field.name}" has no "${key}". It has ${components.join(", ")}${advice}`);
    };
    return fixedObject(`own vector ${field.place}`, {
      description: "a vector",
      get(key) {
        const index = indexOf(key);
        const known = variables[Number(nameOf(index))];
        return known ? read(known) : convert.pick(index, variables.map(read), scalar(numbers.constant(0)));
      },
      set: (key, value) => {
        const [index, term] = [indexOf(key), convert.toStored(value, "number", `An element of field "${field.name}"`)];
        for (const [i, variable] of variables.entries()) {
          flow.when(numbers.compare(index, "==", i), () => this.#store(variable, term));
        }
      },
      // A ref's vector iterates over a copy.
      iterate: (round) => {
        const [first, ...rest] = variables.map(read);
        this.#tools.loops.count(numbers.constant(variables.length), (index) =>
          round(convert.pick(numbers.binary(index, "-", 1), rest, first)),
        );
      },
    });
  }
}
