// Expressions, each worked out in JavaScript's order. A side of `? :`, `&&`, `||`, `??` or `?.` is a branch, since it may write.
import { Mistake } from "../../mistake.js";
import {
  type Inlined,
  type JsAccess,
  type JsExpression,
  type JsExpressionOf,
  nameIn,
  pathOf,
} from "../../syntax/tree.js";
import type { Term } from "../builder.js";
import { Assignments } from "./assignments.js";
import { binary, unary } from "./operators.js";
import type { Tools } from "./tools.js";
import { describeValue, type JsValue, type Key, listOf, NULL, scalar, UNDEFINED } from "./values.js";
import type { Variables } from "./variables.js";

type Postfix = JsExpressionOf<"member" | "index" | "call">;

/** Writes out a function that is called where it stands. */
export type CallInlined = (node: Inlined, args: readonly JsValue[]) => JsValue;

function isPostfix(node: JsExpression): node is Postfix {
  return node.kind === "member" || node.kind === "index" || node.kind === "call";
}

export class Expressions {
  readonly assignments: Assignments;
  readonly #tools: Tools;
  readonly #variables: Variables;
  readonly #callInlined: CallInlined;

  constructor(tools: Tools, variables: Variables, callInlined: CallInlined) {
    this.assignments = new Assignments(tools, variables, this);
    this.#tools = tools;
    this.#variables = variables;
    this.#callInlined = callInlined;
  }

  /** For a node whose value is dropped. The sides of its branches then need no merging. */
  run(node: JsExpression): void {
    const { flow, numbers, convert } = this.#tools;
    const last = node.kind === "chain" ? node.links.at(-1) : undefined;
    if (node.kind === "sequence") for (const item of node.items) this.run(item);
    else if (node.kind === "unary" && (node.operator === "!" || node.operator === "void")) this.run(node.operand);
    else if (node.kind === "choice") {
      flow.when(
        this.condition(node.test),
        () => this.run(node.yes),
        () => this.run(node.no),
      );
    } else if (node.kind === "chain" && (last?.operator === "&&" || last?.operator === "||")) {
      const test = convert.truth(this.#chain(node, node.links.length - 1, true));
      flow.when(last.operator === "&&" ? test : numbers.not(test), () => this.run(last.operand));
    } else this.value(node);
  }

  condition(node: JsExpression): Term {
    const value = node.kind === "chain" ? this.#chain(node, node.links.length, true) : this.value(node);
    return this.#tools.convert.truth(value);
  }

  value(node: JsExpression): JsValue {
    const tools = this.#tools;
    const { builder, numbers, flow } = tools;
    builder.at = node.at;
    flow.spend(1);
    switch (node.kind) {
      case "literal": {
        const { value } = node;
        return value === null
          ? NULL
          : scalar(typeof value === "number" ? numbers.constant(value) : numbers.bool(value));
      }
      case "string":
        return { kind: "string", text: node.value };
      case "list":
        return listOf(node.items.map((item) => this.value(item)));
      case "object": {
        const properties = node.properties.map(({ name, value }) => [name, this.value(value)] as const);
        return { kind: "literal", isArray: false, properties: new Map(properties) };
      }
      case "name":
        return this.#variables.read(node);
      case "this":
        throw new Mistake(node.at, "A kernel has no this. Its entity is the function's first argument");
      case "unary": {
        const operand = node.operator === "!" ? scalar(this.condition(node.operand)) : this.value(node.operand);
        builder.at = node.at;
        return unary(tools, node.operator, operand);
      }
      case "chain":
        return this.#chain(node, node.links.length, false);
      case "choice":
        return flow.branch(
          this.condition(node.test),
          () => this.value(node.yes),
          () => this.value(node.no),
        );
      case "assign":
        return this.assignments.assign(node);
      case "update":
        return this.assignments.update(node);
      case "sequence":
        for (const item of node.items.slice(0, -1)) this.run(item);
        return this.value(node.items[node.items.length - 1]);
      case "inlined": {
        const args = node.args.map((arg) => this.value(arg));
        return this.#callInlined(node, args);
      }
      default:
        return this.#postfix(node);
    }
  }

  /** `&&`, `||` or `??`. */
  logical(left: JsValue, operator: string, right: () => JsValue): JsValue {
    const { flow, convert, numbers } = this.#tools;
    if (operator === "??") return flow.branch(convert.isNullish(left), right, () => left);
    // A boolean that decides the result is known, so `ready && n || 0` is a number.
    const decided = (): JsValue =>
      flow.split(left, (single) => (single.kind === "boolean" ? scalar(numbers.bool(operator === "||")) : single));
    const test = convert.truth(left);
    return operator === "&&" ? flow.branch(test, right, decided) : flow.branch(test, decided, right);
  }

  /** The first `count` links. If only its truth matters, `&&` and `||` at its end work on booleans. */
  #chain({ first, links }: JsExpressionOf<"chain">, count: number, isCondition: boolean): JsValue {
    const { builder, convert } = this.#tools;
    let firstTest = count;
    while (isCondition && firstTest > 0 && /^(&&|\|\|)$/.test(links[firstTest - 1].operator)) firstTest--;
    let left = this.value(first);
    for (const [i, { at, operator, operand }] of links.slice(0, count).entries()) {
      if (i >= firstTest) {
        left = this.logical(scalar(convert.truth(left)), operator, () => scalar(this.condition(operand)));
      } else if (/^(&&|\|\||\?\?)$/.test(operator)) left = this.logical(left, operator, () => this.value(operand));
      else {
        const right = this.value(operand);
        builder.at = at;
        left = binary(this.#tools, left, operator, right);
      }
    }
    return left;
  }

  objectOf(node: JsAccess): JsValue {
    return node.object.kind === "name" ? this.#variables.read(node.object, nameIn(node)) : this.value(node.object);
  }

  keyOf(node: JsAccess): Key {
    return node.kind === "member" ? node.name : this.#tools.convert.toKey(this.value(node.index));
  }

  /** A run of members, indices and calls, the rest of which a `?.` may skip. */
  #postfix(last: Postfix): JsValue {
    const { flow, convert } = this.#tools;
    const nodes: Postfix[] = [];
    for (let node: JsExpression = last; isPostfix(node); node = node.kind === "call" ? node.callee : node.object) {
      nodes.unshift(node);
    }
    const from = (start: JsValue, index: number): JsValue => {
      if (index === nodes.length) return start;
      const rest = (): JsValue => from(this.#apply(start, nodes[index]), index + 1);
      if (nodes[index].optionalAt === undefined) return rest();
      return flow.branch(convert.isNullish(start), () => UNDEFINED, rest);
    };
    const [first] = nodes;
    return from(first.kind === "call" ? this.value(first.callee) : this.objectOf(first), 0);
  }

  #apply(value: JsValue, node: Postfix): JsValue {
    const { builder, convert } = this.#tools;
    if (node.kind !== "call") {
      const key = this.keyOf(node);
      builder.at = node.at;
      return convert.get(value, key);
    }
    const args = node.args.map((arg) => this.value(arg));
    const message = (found: string): string =>
      `${pathOf(node.callee) ?? "This"} is ${found}, and cannot be called. Pass a function among the parameters`;
    builder.at = node.at;
    return convert.splitPresent(value, message, (callee) => {
      if (callee.kind === "object" && callee.call) return callee.call(args);
      throw convert.mistake(message(describeValue(callee)));
    });
  }
}
