// A function's tree as text with every bracket written out, so that a test can say what it expects in one line.
import { parseFunction } from "../../../src/compile/syntax/javascript/functions.js";
import type {
  Binding,
  JsArm,
  JsExpression,
  JsFunction,
  JsStatement,
  Pattern,
} from "../../../src/compile/syntax/tree.js";

function binding({ target, fallback }: Binding): string {
  return fallback ? `${value(target)} = ${value(fallback)}` : value(target);
}

function value(node: JsExpression | Pattern | undefined): string {
  if (!node) return "";
  const all = (items: readonly JsExpression[]) => items.map(value).join(", ");
  const optional = "optionalAt" in node ? "?." : "";
  switch (node.kind) {
    case "literal":
      return `${node.value}`;
    case "string":
      return JSON.stringify(node.value);
    case "name":
      return node.name;
    case "this":
      return "this";
    case "list":
      return `[${all(node.items)}]`;
    case "object":
      return `({${node.properties.map((each) => `${JSON.stringify(each.name)}: ${value(each.value)}`).join(", ")}})`;
    case "pattern":
      return `{${node.properties.map((each) => `${JSON.stringify(each.name)}: ${binding(each)}`).join(", ")}}`;
    case "member":
      return `${value(node.object)}${optional || "."}${node.name}`;
    case "index":
      return `${value(node.object)}${optional}[${value(node.index)}]`;
    case "call":
      return `${value(node.callee)}${optional}(${all(node.args)})`;
    case "unary":
      return `(${node.operator} ${value(node.operand)})`;
    case "chain":
      return node.links.reduce((left, link) => `(${left} ${link.operator} ${value(link.operand)})`, value(node.first));
    case "choice":
      return `(${value(node.test)} ? ${value(node.yes)} : ${value(node.no)})`;
    case "assign":
      return `(${value(node.target)} ${node.operator}= ${value(node.value)})`;
    case "update":
      return node.isPrefix
        ? `(${node.operator.repeat(2)}${value(node.target)})`
        : `(${value(node.target)}${node.operator.repeat(2)})`;
    case "sequence":
      return `(${all(node.items)})`;
    case "inlined":
      return `(${whole(node.callee)})(${all(node.args)})`;
  }
}

function block(body: readonly JsStatement[]): string {
  return `{${body.map(statement).join(" ")}}`;
}

function statement(node: JsStatement): string {
  const labels = "labels" in node ? node.labels.map((label) => `${label}: `).join("") : "";
  const arm = ({ test, body }: JsArm) => (test ? `if (${value(test)}) ${block(body)}` : block(body));
  const clause = ({ test, body }: JsArm) =>
    `${test ? `case ${value(test)}` : "default"}: ${body.map(statement).join(" ")}`;
  switch (node.kind) {
    case "expression":
      return `${value(node.value)};`;
    case "declare":
      return `${node.keyword} ${binding({ target: node.target, fallback: node.value })};`;
    case "if":
      return node.arms.map(arm).join(" else ");
    case "block":
    case "labelled":
      return labels + block(node.body);
    case "loop": {
      if (node.testsLast) return `${labels}do ${block(node.body)} while (${value(node.test)});`;
      const loop = `${labels}for (;${value(node.test)};${value(node.update)}) ${block(node.body)}`;
      return node.start.length > 0 ? `{${node.start.map(statement).join(" ")} ${loop}}` : loop;
    }
    case "each":
      return `${labels}for (${node.keyword ? `${node.keyword} ` : ""}${value(node.target)} of ${value(node.over)}) ${block(node.body)}`;
    case "switch":
      return `switch (${value(node.value)}) {${node.cases.map(clause).join(" ")}}`;
    case "return":
      return node.value ? `return ${value(node.value)};` : "return;";
    default:
      return node.label ? `${node.kind} ${node.label};` : `${node.kind};`;
  }
}

function whole({ parameters, body }: JsFunction): string {
  return `(${parameters.map(binding).join(", ")}) => ${block(body)}`;
}

export function printed(text: string): string {
  return whole(parseFunction(text));
}
