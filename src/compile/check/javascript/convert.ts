// JavaScript's conversions, the reading of properties, and what a field or a table takes.
import { HANDLE_RANGE, isWellFormed } from "../../../handle.js";
import type { Field } from "../../../schema/shape.js";
import { Mistake } from "../../mistake.js";
import type { Builder, Term } from "../builder.js";
import { FUNCTIONS } from "../operations.js";
import { suggestion } from "../suggestion.js";
import type { Converting } from "./context.js";
import type { Flow } from "./flow.js";
import { HANDLE_TYPE, type Numbers } from "./numbers.js";
import {
  constantOf,
  describeValue,
  isNothing,
  type JsValue,
  type Key,
  type Literal,
  listOf,
  MISSING,
  nameOf,
  type Scalar,
  type Single,
  scalar,
  UNDEFINED,
} from "./values.js";

export const COMPONENTS: readonly string[] = ["x", "y", "z", "w"];

const NO_STRINGS = "A kernel has no strings. Use a number, such as an index into a table";

/** own.ts has it. */
interface OwnFields {
  read(field: Field): JsValue;
  write(field: Field, value: JsValue): void;
}

export class Convert implements Converting {
  readonly #builder: Builder;
  readonly #numbers: Numbers;
  readonly #flow: Flow;
  readonly #own: () => OwnFields;

  constructor(builder: Builder, numbers: Numbers, flow: Flow, own: () => OwnFields) {
    this.#builder = builder;
    this.#numbers = numbers;
    this.#flow = flow;
    this.#own = own;
  }

  mistake(advice: string): Mistake {
    return new Mistake(this.#builder.at, advice);
  }

  /** Refuses the value for a use that JavaScript would throw at, unless it is only null or undefined in some lanes. */
  splitPresent(value: JsValue, advice: (found: string) => string, use: (single: Single) => JsValue): JsValue {
    this.#doubt(value, advice);
    return this.#flow.split(value, (single) => (isNothing(single) ? MISSING : use(single)));
  }

  #doubt({ kind }: JsValue, advice: (found: string) => string): void {
    if ((kind !== "undefined" && kind !== "null") || !this.#flow.isReachable) return;
    this.#flow.doubts.push(new Mistake(this.#builder.at, advice(kind), this.#builder.calls));
  }

  /** As `split`, where each case gives a term of one family. */
  #term(value: JsValue, use: (single: Single) => Term): Term {
    return this.termOf(this.#flow.split(value, (single) => scalar(use(single))));
  }

  /** For the result of a branch whose sides are scalars, which has none where it cannot be reached. */
  termOf(value: JsValue): Term {
    return "term" in value ? value.term : this.#numbers.bool(false);
  }

  /** As `toNumber`, but in whichever type the number is held. */
  numeric(value: JsValue): Term {
    const numbers = this.#numbers;
    return this.#term(value, (single) => {
      if (single.kind === "number") return single.term;
      if (single.kind === "boolean") return numbers.select(single.term, 1, 0);
      if (isNothing(single)) return numbers.constant(single.kind === "undefined" ? Number.NaN : 0);
      if (single.kind === "string") throw this.mistake(NO_STRINGS);
      const advice = "Name one of its numbers, as in enemy.hp, pos.x or table[i]";
      throw this.mistake(`A number is needed here, not ${describeValue(single)}. ${advice}`);
    });
  }

  toNumber(value: JsValue): Term {
    return this.#numbers.double(this.numeric(value));
  }

  truth(value: JsValue): Term {
    const numbers = this.#numbers;
    return this.#term(value, (single) => {
      if (single.kind === "unusable") throw single.mistake;
      if (single.kind === "string") return numbers.bool(single.text !== "");
      return "term" in single ? numbers.truth(single.term) : numbers.bool(!isNothing(single));
    });
  }

  /** Whether it is null or undefined. */
  isNullish(value: JsValue): Term {
    return this.#term(value, (single) => {
      if (single.kind === "unusable") throw single.mistake;
      return this.#numbers.bool(isNothing(single));
    });
  }

  /** The `key` of `object[key]`. */
  toKey(value: JsValue): Key {
    if (value.kind === "string") return value.text;
    return this.#term(value, (single) => {
      if (single.kind === "number" || single.kind === "missing") return this.numeric(single);
      if (single.kind === "object" || single.kind === "literal") return this.numeric(single);
      // An array has no element "null" or "true" either.
      if (isNothing(single) || (single.kind === "boolean" && constantOf(single.term) === 0)) {
        return this.#numbers.constant(Number.NaN);
      }
      const advice =
        single.kind === "boolean" ? "Write (b ? 1 : 0)" : "Write an if, with each property on its own side";
      throw this.mistake(`An index is a number or one name, not ${describeValue(value)}. ${advice}`);
    });
  }

  get(value: JsValue, key: Key): JsValue {
    return this.#flow.split(value, (single) => {
      if (isNothing(single)) return MISSING;
      if (single.kind === "literal") return this.#property(single, key);
      const object = single.kind === "number" ? single.asObject : single;
      if (object?.kind === "object" && object.get) return object.get(key);
      if (single.kind === "string") throw this.mistake(NO_STRINGS);
      const isHandle = single.kind === "number" && single.term.type.family === "handle";
      if (isHandle) throw this.mistake("A handle has no fields. Look its entity up, as in enemies.get(handle)");
      const advice = single.kind === "number" ? "Use the functions of Math" : "Use it as it is";
      throw this.mistake(`This is ${describeValue(single)}. A kernel cannot read its properties. ${advice}`);
    });
  }

  #property({ isArray, properties }: Literal, key: Key): JsValue {
    const name = nameOf(key);
    const known = name === undefined ? undefined : properties.get(name);
    if (known) return known;
    if (!isArray) {
      if (name === undefined) throw this.mistake("Only an array takes an index that varies. Write [a, b][i]");
      if (name in Object.prototype)
        throw this.mistake(`A kernel's objects have no ${name}. Name a property of its own`);
      return UNDEFINED;
    }
    if (name === "length") return scalar(this.#numbers.constant(properties.size));
    if (typeof key === "string") {
      const nearest = suggestion(key, ["length"]);
      throw this.mistake(`An array has no "${key}" in a kernel.${nearest} Use [index], .length or for…of`);
    }
    const items = [...properties.values()];
    const outside = items[0]?.kind === "number" ? scalar(this.#numbers.constant(0)) : MISSING;
    return name === undefined ? this.pick(key, items, outside) : outside;
  }

  /** `items[index]`, where the index varies. */
  pick(index: Term, items: readonly JsValue[], outside: JsValue): JsValue {
    return items.reduce((others: JsValue, item, i) => {
      return this.#flow.branch(
        this.#numbers.compare(index, "==", i),
        () => item,
        () => others,
      );
    }, outside);
  }

  toStored(value: JsValue, family: "number" | "bool" | "handle", subject: string): Term {
    const numbers = this.#numbers;
    const advice = {
      number: "Write (b ? 1 : 0) for a boolean, or name a number, as in pos.x",
      bool: "Assign true, false or a comparison, such as n !== 0",
      handle: "Assign a handle or an entity, or 0 for none",
    }[family];
    const message = (found: string): string =>
      `${subject} takes a ${family === "bool" ? "boolean" : family}, not ${found}. ${advice}`;
    if (family !== "handle") this.#doubt(value, message);
    const term = this.#term(value, (single) => {
      // What `ready && n` leaves is false only where the source does not mean to store it.
      const isLeftOver = value.kind === "mixed" && single.kind === "boolean" && constantOf(single.term) === 0;
      if (isNothing(single) || isLeftOver) {
        return family === "number" ? this.numeric(single) : family === "bool" ? numbers.bool(false) : this.#noHandle();
      }
      if (family === "handle" && single.kind === "object" && single.handle) return single.handle();
      if (single.kind !== (family === "bool" ? "boolean" : "number"))
        throw this.mistake(message(describeValue(single)));
      return family === "handle" ? this.#asHandle((single as Scalar).term, message) : (single as Scalar).term;
    });
    if (family === "number") return numbers.double(term);
    // Only a constant 0 has lost its family on the way.
    return family === "handle" && term.type.family !== "handle" ? this.#noHandle() : term;
  }

  #noHandle(): Term {
    return this.#numbers.constant(0, HANDLE_TYPE);
  }

  /** A number that no arena could have issued becomes the null handle. */
  #asHandle(term: Term, message: (found: string) => string): Term {
    const numbers = this.#numbers;
    const constant = constantOf(term);
    if (constant === 0) return this.#noHandle();
    if (constant !== undefined && !isWellFormed(constant)) throw this.mistake(message(`the number ${constant}`));
    if (constant !== undefined) return numbers.constant(constant, HANDLE_TYPE);
    if (term.type.family === "handle") return term;
    const [least, greatest] = HANDLE_RANGE;
    const isInRange = numbers.and(numbers.compare(term, ">=", least), numbers.compare(term, "<=", greatest));
    const isWhole = numbers.compare(numbers.apply(FUNCTIONS.floor, [term]), "==", term);
    return numbers.select(numbers.and(isInRange, isWhole), term, 0, HANDLE_TYPE);
  }

  toVector(value: JsValue, width: number, family: "number" | "handle", subject: string): Term {
    const isNamed = family === "number" && width >= 2 && width <= COMPONENTS.length;
    const named = isNamed ? `{ ${COMPONENTS.slice(0, width).join(", ")} }, or ` : "";
    const message = (found: string): string => `${subject} takes ${named}an array of ${width}, not ${found}`;
    const indices = Array.from({ length: width }, (_, i) => i);
    const list = this.splitPresent(value, message, (single) => {
      if (single.kind !== "literal" && single.kind !== "object") throw this.mistake(message(describeValue(single)));
      if (!single.isArray && !isNamed) throw this.mistake(message(describeValue(single)));
      if (single.kind === "literal" && single.isArray && single.properties.size !== width) {
        throw this.mistake(message(`an array of ${single.properties.size}`));
      }
      const elements = indices.map((i) => {
        const element = this.get(single, single.isArray ? this.#numbers.constant(i) : COMPONENTS[i]);
        const part = single.isArray ? `element ${i}` : `component ${COMPONENTS[i]}`;
        return scalar(this.toStored(element, family, `${subject}, in ${part},`));
      });
      return listOf(elements);
    });
    const terms = indices.map((i) => this.toStored(this.get(list, this.#numbers.constant(i)), family, subject));
    const parts = terms.map((term) => term.parts[0]);
    return { type: terms[0].type, parts, isVector: true, isUniform: terms.every(({ isUniform }) => isUniform) };
  }

  arrayOf(vector: Term): JsValue {
    return listOf(vector.parts.map((part) => scalar({ ...vector, parts: [part], isVector: false })));
  }

  writeOwn(field: Field, value: JsValue): void {
    this.#own().write(field, value);
  }

  readOwn(field: Field): JsValue {
    return this.#own().read(field);
  }
}
