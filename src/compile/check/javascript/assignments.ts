// Assignments, `++` and `--`, and patterns, in JavaScript's order: the object, the key, the old value, and then the right side.
import { Mistake } from "../../mistake.js";
import type { Assignment, Binding, JsAccess, JsExpression, Pattern, Target, Update } from "../../syntax/tree.js";
import { binary } from "./operators.js";
import type { Tools } from "./tools.js";
import { describeValue, isNothing, type JsValue, type Key, MISSING, type Single, scalar, UNDEFINED } from "./values.js";
import type { Variables } from "./variables.js";

/** What an assignment needs of the checker of expressions. */
interface Expressions {
  value(node: JsExpression): JsValue;
  logical(left: JsValue, operator: string, right: () => JsValue): JsValue;
  objectOf(node: JsAccess): JsValue;
  keyOf(node: JsAccess): Key;
}

/** A variable or a property, whose object and key have been worked out. */
interface Reference {
  read(): JsValue;
  write(value: JsValue): void;
  /** `+=` and the like. Its result is the old value or the new. */
  change(operator: string, right: () => JsValue, gives: "old" | "new"): JsValue;
}

const LOGICAL: readonly string[] = ["&&", "||", "??"];

/** Null and undefined pass, since a kernel reads their properties as 0. */
function mayHaveElements(value: JsValue): boolean {
  if (value.kind === "mixed") return value.cases.every((each) => mayHaveElements(each.value));
  if (value.kind === "number") return value.asObject !== undefined;
  return value.kind === "literal" || value.kind === "object" ? value.isArray === true : isNothing(value);
}

export class Assignments {
  readonly #tools: Tools;
  readonly #variables: Variables;
  readonly #expressions: Expressions;

  constructor(tools: Tools, variables: Variables, expressions: Expressions) {
    this.#tools = tools;
    this.#variables = variables;
    this.#expressions = expressions;
  }

  assign({ target, operator, value, at }: Assignment): JsValue {
    const expressions = this.#expressions;
    const right = (): JsValue => expressions.value(value);
    if (target.kind === "pattern") {
      const whole = right();
      this.#destructure(target, whole, false);
      return whole;
    }
    const reference = this.#reference(target, at);
    const store = (): JsValue => {
      const result = right();
      reference.write(result);
      return result;
    };
    if (operator === "") return store();
    if (LOGICAL.includes(operator)) return expressions.logical(reference.read(), operator, store);
    return reference.change(operator, right, "new");
  }

  update({ target, operator, isPrefix, at }: Update): JsValue {
    const one = (): JsValue => scalar(this.#tools.numbers.constant(1));
    return this.#reference(target, at).change(operator, one, isPrefix ? "new" : "old");
  }

  /** Gives the target its value, or else its default. A declaration may write a `const`. */
  bind({ target, fallback }: Binding, given: () => JsValue, isDeclaration: boolean): void {
    const { flow, convert } = this.#tools;
    const isNew = target.kind === "name" && isDeclaration;
    const reference = target.kind === "pattern" || isNew ? undefined : this.#reference(target, target.at);
    let value = given();
    if (fallback) {
      const first = value;
      const isUndefined = flow.split(first, ({ kind }) => scalar(this.#tools.numbers.bool(kind === "undefined")));
      value = flow.branch(
        convert.termOf(isUndefined),
        () => this.#expressions.value(fallback),
        () => first,
      );
    }
    if (target.kind === "pattern") this.#destructure(target, value, isDeclaration);
    else if (isNew) this.#variables.initialise(target.name, value);
    else reference?.write(value);
  }

  #destructure({ at, isArray, properties }: Pattern, whole: JsValue, isDeclaration: boolean): void {
    const { builder, convert, flow } = this.#tools;
    if (isArray && !mayHaveElements(whole)) {
      const advice = "For a vector or an object, write const { x, y } = v";
      throw new Mistake(at, `This pattern takes an array, not ${describeValue(whole)}. ${advice}`);
    }
    for (const property of properties) {
      const read = (): JsValue => {
        builder.at = property.at;
        if (!isArray) return convert.get(whole, property.name);
        return flow.split(whole, (single) =>
          single.kind === "literal"
            ? (single.properties.get(property.name) ?? UNDEFINED)
            : convert.get(single, property.name),
        );
      };
      this.bind(property, read, isDeclaration);
    }
  }

  #changed(old: JsValue, operator: string, right: JsValue, gives: "old" | "new", write: Reference["write"]): JsValue {
    const result = binary(this.#tools, old, operator, right);
    write(result);
    return gives === "new" ? result : scalar(this.#tools.convert.numeric(old));
  }

  /** `at` is the position of the operator. */
  #reference(target: Exclude<Target, Pattern>, at: number): Reference {
    if (target.kind !== "name") return this.#property(target, at);
    const variables = this.#variables;
    variables.checkAssignable(target);
    const write = (value: JsValue): void => variables.assign(target, value);
    return {
      read: () => variables.read(target),
      write,
      change: (operator, right, gives) => {
        const [old, value] = [variables.read(target), right()];
        this.#tools.builder.at = at;
        return this.#changed(old, operator, value, gives, write);
      },
    };
  }

  #property(target: JsAccess, at: number): Reference {
    const { builder, flow, convert } = this.#tools;
    const whole = this.#expressions.objectOf(target);
    const key = this.#expressions.keyOf(target);
    const split = (use: (single: Single) => JsValue): JsValue => {
      builder.at = target.at;
      return flow.split(whole, use);
    };
    return {
      read: () => split((single) => convert.get(single, key)),
      write: (value) => {
        split((single) => {
          this.#set(single, key, value);
          return UNDEFINED;
        });
      },
      change: (operator, right, gives) => {
        const old = split((single) =>
          single.kind === "object" && single.combine ? MISSING : convert.get(single, key),
        );
        const value = right();
        return split((single) => {
          if (single.kind !== "object" || !single.combine) {
            return this.#changed(old, operator, value, gives, (result) => this.#set(single, key, result));
          }
          single.combine(key, operator, value);
          const cause = "This write happens when the run ends, so it has no value yet";
          return { kind: "unusable", mistake: new Mistake(at, `${cause}. Make it a statement of its own`) };
        });
      },
    };
  }

  #set(whole: Single, key: Key, value: JsValue): void {
    if (isNothing(whole)) return;
    if (whole.kind === "object" && whole.set) {
      whole.set(key, value);
      return;
    }
    const advice =
      whole.kind !== "literal"
        ? "Write a field, a table's cell or a record's number"
        : whole.isArray
          ? "Assign a whole new one, as in entity.list = [a, b], or keep each element in a variable"
          : "Assign a whole new one, as in v = { x: 1, y: v.y }, or keep each number in a variable";
    throw this.#tools.convert.mistake(`This is ${describeValue(whole)}, which a kernel cannot change. ${advice}`);
  }
}
