// Writes a tree as source. With dice it varies whatever must not matter: spelling, brackets, spaces and comments.
import type { Dice } from "./dice.js";
import { type Assignment, type Expression, MATH_CONSTANTS, type Statement, type Variable } from "./tree.js";

const LEVELS = [
  "?:",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "== !=",
  "< <= > >=",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
  "unary",
  "atom",
];
const levelOf = (name: string) => LEVELS.findIndex((names) => names.split(" ").includes(name));
const [UNARY, ATOM] = [levelOf("unary"), levelOf("atom")];

class Printer {
  constructor(readonly dice?: Dice) {}

  /** The usual spelling, or now and then another. */
  vary(usual: string, ...others: string[]): string {
    return this.dice?.chance(0.12) ? this.dice.pick(others) : usual;
  }

  variable({ role, name }: Variable): string {
    const quoted = `this[${JSON.stringify(name)}]`;
    if (!/^[a-z_$][\w$]*$/i.test(name) || name === "if") return quoted;
    return role === "field" ? this.vary(name, `this.${name}`, quoted) : name;
  }

  index(index: number): string {
    return index < 4 ? this.vary(`.${"xyzw"[index]}`, `[${index}]`) : `[${index}]`;
  }

  magnitude(x: number, decimal: boolean): string {
    const named = MATH_CONSTANTS.find((name) => Math[name] === x);
    if (named) return `Math.${named}`;
    if (!decimal) return Number.isSafeInteger(x) ? this.vary(`${x}`, `0x${x.toString(16)}`) : `${x}`;
    if (/^\d+$/.test(`${x}`)) return this.vary(`${x}.0`, x.toExponential());
    return this.vary(`${x}`, x.toExponential(), `${x}`.replace(/^0\./, "."));
  }

  /** The expression, in brackets if it binds less tightly than `least`. */
  expression(expression: Expression, least = 0): string {
    const [text, level] = this.bare(expression);
    return level < least || this.dice?.chance(0.03) ? `(${text})` : text;
  }

  bare(expression: Expression): [text: string, level: number] {
    if (expression.is === "this") return ["this", ATOM];
    if (expression.is === "variable") return [this.variable(expression.variable), ATOM];
    if (expression.is === "literal") {
      const { value, decimal } = expression;
      if (typeof value !== "number") return [value === null ? this.vary("null", "NULL_HANDLE") : `${value}`, ATOM];
      return value < 0 || Object.is(value, -0)
        ? [`-${this.magnitude(-value, decimal)}`, UNARY]
        : [this.magnitude(value, decimal), ATOM];
    }
    const [a, b, c] = expression.operands;
    if (expression.is === "element") return [this.expression(a, ATOM) + this.index(expression.index), ATOM];
    const { name, operands } = expression;
    if (expression.is === "call") {
      const callee = name in Math && name !== "random" ? this.vary(name, `Math.${name}`) : name;
      return [
        `${callee}(${operands.map((operand) => this.expression(operand)).join(this.vary(", ", ",", ",\n"))})`,
        ATOM,
      ];
    }
    if (expression.is === "unary") {
      const operand = this.expression(a, UNARY);
      return [name + (operand.startsWith(name) ? " " : "") + operand, UNARY];
    }
    if (expression.is === "conditional") {
      return [`${this.expression(a, 1)}${this.gap()}? ${this.expression(b)}${this.gap()}: ${this.expression(c)}`, 0];
    }
    const level = levelOf(name);
    const [left, right] = name === "**" ? [ATOM, level] : [level, level + 1];
    const operator = name === "==" || name === "!=" ? this.vary(name, `${name}=`) : name;
    return [[this.expression(a, left), operator, this.expression(b, right)].join(this.gap()), level];
  }

  gap(): string {
    return this.vary(" ", "  ", "\t", "\u00a0", "\n", "\r\n", " /* ; */ ", " // )\n");
  }

  assignment({ variable, index, operator = "", value }: Assignment): string {
    const target = this.variable(variable) + (index === undefined ? "" : this.index(index));
    if ((operator === "+" || operator === "-") && value.is === "literal" && value.value === 1 && !value.decimal) {
      const step = operator + operator;
      return this.dice?.chance(0.4) ? step + target : target + step;
    }
    return `${target} ${operator}= ${this.expression(value)}`;
  }

  block(body: Statement[], indent: string): string {
    return `{\n${this.statements(body, `${indent}  `)}${indent}}`;
  }

  /** A branch of an `if`, which needs no braces round one simple statement. */
  branch(body: Statement[], indent: string): string {
    const isSimple = body.length === 1 && (body[0].is === "assign" || body[0].is === "return");
    return isSimple && this.dice?.chance(0.6) ? this.statement(body[0], indent) : this.block(body, indent);
  }

  statement(statement: Statement, indent: string): string {
    const end = this.vary(";", "\n", "\r\n", " // ;\n");
    switch (statement.is) {
      case "return":
        return `return${end}`;
      case "assign":
        return this.assignment(statement) + end;
      case "block":
        return this.block(statement.body, indent);
      case "declare": {
        const { writable, name } = statement.variable;
        return `${writable ? "let" : "const"} ${name} = ${this.expression(statement.value)}${end}`;
      }
      case "if": {
        const { value, body, otherwise } = statement;
        const head = `if (${this.expression(value)}) ${this.branch(body, indent)}`;
        if (!otherwise.length) return head;
        const isChain = otherwise.length === 1 && otherwise[0].is === "if";
        return `${head} else ${isChain ? this.statement(otherwise[0], indent) : this.branch(otherwise, indent)}`;
      }
    }
  }

  statements(body: Statement[], indent: string): string {
    return body.map((statement) => indent + this.statement(statement, indent) + this.vary("\n", " ", "\r\n")).join("");
  }
}

export function print(body: Statement[], dice?: Dice): string {
  const printer = new Printer(dice);
  return printer.vary("", "\ufeff", "\n") + printer.statements(body, "");
}
