// Writes a tree as source. With dice it varies whatever must not matter: spelling, brackets, spaces and comments.
import type { Dice } from "./dice.js";
import { POSITION } from "./frozen.js";
import {
  type Assignment,
  type Callee,
  type CountedLoop,
  calleesOf,
  type Effect,
  type Expression,
  MATH_CONSTANTS,
  type Replacement,
  type Statement,
  type Variable,
} from "./tree.js";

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

const memberName = ({ name }: Variable) => name.split(".")[1];
const isName = (name: string) => /^[a-z_$][\w$]*$/i.test(name) && name !== "if";

class Printer {
  constructor(readonly dice?: Dice) {}

  /** The usual spelling, or now and then another. */
  vary(usual: string, ...others: string[]): string {
    return this.dice?.chance(0.12) ? this.dice.pick(others) : usual;
  }

  variable(variable: Variable): string {
    const { role, name, within } = variable;
    if (within) return `${this.variable(within)}.${memberName(variable)}`;
    if (role === "record") return name;
    const quoted = `this[${JSON.stringify(name)}]`;
    if (!isName(name)) return quoted;
    return role === "field" ? this.vary(name, `this.${name}`, quoted) : name;
  }

  /** What follows an entity to name its field. */
  key(field: Variable, dot = "."): string {
    if (field.within) return `${this.key(field.within, dot)}.${memberName(field)}`;
    const quoted = `${dot === "." ? "" : dot}[${JSON.stringify(field.name)}]`;
    return isName(field.name) ? this.vary(dot + field.name, quoted) : quoted;
  }

  index(index: number | undefined): string {
    if (index === undefined) return "";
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
    if (expression.is === "this" || expression.is === "row") return [expression.is, ATOM];
    if (expression.is === "size" || expression.is === "length") return [`${expression.of.name}.${expression.is}`, ATOM];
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
    const list = () => expression.operands.map((operand) => this.expression(operand)).join(this.vary(", ", ",", ",\n"));
    if (expression.is === "invoke") return [`${expression.callee.name}(${list()})`, ATOM];
    if (expression.is === "pick") return [`${this.expression(a, ATOM)}[${this.expression(b)}]`, ATOM];
    if (expression.is === "index") {
      const { name, property } = expression.of;
      return [`${name}[${list()}]${property ? `.${property}` : ""}`, ATOM];
    }
    if (expression.is === "chain") {
      const [entity] = a.operands ?? [];
      const dot = expression.isTested ? "." : "?.";
      const field = entity ? this.expression(entity, ATOM) + this.key(a.field, dot) : this.variable(a.variable);
      return [`${field}?.${memberName(b.field ?? b.variable)} ?? ${this.expression(c, levelOf("|"))}`, 0];
    }
    if (expression.is === "get" || expression.is === "atRow")
      return [`${expression.of.name}.${expression.is}(${list()})`, ATOM];
    if (expression.is === "member") {
      const { field, index } = expression;
      const key = this.key(field, b ? "?." : ".");
      const member = this.expression(a, ATOM) + key + this.index(index);
      // JavaScript does not let `??` meet `||` or `&&` without brackets.
      return b ? [`${member}${this.gap()}?? ${this.expression(b, levelOf("|"))}`, 0] : [member, ATOM];
    }
    const { name } = expression;
    if (expression.is === "call") {
      const callee = name in Math && name !== "random" ? this.vary(name, `Math.${name}`) : name;
      return [`${callee}(${list()})`, ATOM];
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
    return this.store(this.variable(variable) + this.index(index), operator, value);
  }

  effect({ of, field, index, operator, operands: [value, where, at] }: Effect): string {
    const start = field ? this.bare(where)[0] + this.key(field) + this.index(index) : of.name;
    const last = field ? at : where;
    const place = last ? `${start}[${this.expression(last)}]` : start;
    if (operator !== "max" && operator !== "min") return this.store(place, operator.replace("=", ""), value);
    return `${place} = ${this.vary(operator, `Math.${operator}`)}(${place}, ${this.expression(value)})`;
  }

  replacement({ of, field, given, operands }: Replacement): string {
    const target = of ? this.bare(operands.at(-1))[0] + this.key(field) : this.variable(field);
    const members = given?.map((member, i) => `${memberName(member)}: ${this.expression(operands[i])}`);
    return `${target} = ${members ? `{ ${members.join(", ")} }` : "null"}`;
  }

  store(target: string, operator: string, value: Expression): string {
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
    const isSimple =
      body.length === 1 && ["assign", "effect", "remove", "return", "break", "continue"].includes(body[0].is);
    return isSimple && this.dice?.chance(0.6) ? this.statement(body[0], indent) : this.block(body, indent);
  }

  counting({ variable: { name }, operands: [from, to], inclusive, step }: CountedLoop): string {
    const next = step === 1 ? this.vary(`${name}++`, `++${name}`, `${name} += 1`) : `${name} += ${step}`;
    const test = `${name} ${inclusive ? "<=" : "<"} ${this.expression(to, levelOf("<<"))}`;
    return `let ${name} = ${this.expression(from)}; ${test}; ${next}`;
  }

  callee({ name, parameters, body, isArrow }: Callee): string {
    const list = `(${parameters.map((parameter) => parameter.name).join(", ")})`;
    if (!isArrow) return `function ${name}${list} ${this.block(body, "")}\n`;
    const head = parameters.length === 1 ? this.vary(list, parameters[0].name) : list;
    const isBare = body.length === 1 && body[0].is === "return";
    return `const ${name} = ${head} => ${isBare ? this.expression(body[0].value) : this.block(body, "")}${this.vary(";\n", "\n")}`;
  }

  statement(statement: Statement, indent: string): string {
    const end = this.vary(";", "\n", "\r\n", " // ;\n");
    switch (statement.is) {
      case "return":
        return `return${statement.value ? ` ${this.expression(statement.value)}` : ""}${end}`;
      case "break":
      case "continue":
        return statement.is + end;
      case "count":
        return `for (${this.counting(statement)}) ${this.branch(statement.body, indent)}`;
      case "each": {
        const { variable, of, operands, radius, body } = statement;
        const near = operands.length ? `.near("${POSITION}", ${this.expression(operands[0])}, ${radius})` : "";
        return `for (const ${variable.name} of ${of.name}${near}) ${this.branch(body, indent)}`;
      }
      case "assign":
        return this.assignment(statement) + end;
      case "effect":
        return this.effect(statement) + end;
      case "replace":
        return this.replacement(statement) + end;
      case "remove":
        return `${statement.of.name}.remove(${this.expression(statement.operands[0])})${end}`;
      case "put": {
        const [value, index] = statement.operands;
        return this.store(`${this.variable(statement.field)}[${this.expression(index)}]`, "", value) + end;
      }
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
  const callees = calleesOf(body);
  // As in JavaScript, a `function` may stand after its calls.
  const late = callees.filter(({ isArrow }) => !isArrow && dice?.chance(0.3));
  const [above, below] = [callees.filter((callee) => !late.includes(callee)), late].map((some) =>
    some.map((callee) => printer.callee(callee)).join(""),
  );
  return printer.vary("", "\ufeff", "\n") + above + printer.statements(body, "") + below;
}
