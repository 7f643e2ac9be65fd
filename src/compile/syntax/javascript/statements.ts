// The statements in the body of one function.
import { Mistake } from "../../mistake.js";
import type { Cursor } from "../cursor.js";
import type { JsArm, JsExpression, JsStatement, Keyword, Target } from "../tree.js";
import type { Expressions } from "./expressions.js";
import { isVariable, NO_INNER_FUNCTION } from "./refusals.js";

/** A statement that `break` can leave. */
interface Enclosing {
  readonly kind: "loop" | "switch" | "labelled";
  readonly labels: readonly string[];
}

function namesIn(target: Target): string[] {
  if (target.kind === "pattern") return target.properties.flatMap((property) => namesIn(property.target));
  return target.kind === "name" ? [target.name] : [];
}

export class Statements {
  /** The names that `var` has declared. */
  readonly hoisted = new Set<string>();
  readonly #cursor: Cursor;
  readonly #expressions: Expressions;
  readonly #enclosing: Enclosing[] = [];

  constructor(cursor: Cursor, expressions: Expressions) {
    this.#cursor = cursor;
    this.#expressions = expressions;
  }

  // body = "{" statement* "}" | statement
  body(): JsStatement[] {
    const cursor = this.#cursor;
    return cursor.nested(() => {
      if (!cursor.accept("{")) return this.#statement();
      const body = this.#until("}");
      cursor.take();
      return body;
    });
  }

  #until(...ends: string[]): JsStatement[] {
    const cursor = this.#cursor;
    const statements: JsStatement[][] = [];
    while (!ends.includes(cursor.peek().text)) {
      if (cursor.peek().kind === "end") throw cursor.unexpected("}");
      statements.push(this.#statement());
    }
    return statements.flat();
  }

  #bodyOf(enclosing: Enclosing): JsStatement[] {
    this.#enclosing.push(enclosing);
    const body = this.body();
    this.#enclosing.pop();
    return body;
  }

  // statement = (name ":")* (";" | "{" statement* "}" | if | switch | for | while | do | simple end)
  #statement(): JsStatement[] {
    const cursor = this.#cursor;
    const { at } = cursor.peek();
    const labels: string[] = [];
    while (isVariable(cursor.peek()) && cursor.peek(1).text === ":") {
      labels.push(cursor.take().text);
      cursor.take();
    }
    const { text } = cursor.peek();
    if (text === "for") return [this.#for(labels)];
    if (text === "while" || text === "do") return [this.#while(labels)];
    if (labels.length > 0) return [{ kind: "labelled", at, labels, body: this.#bodyOf({ kind: "labelled", labels }) }];
    if (cursor.accept(";")) return [];
    if (text === "{") return [{ kind: "block", at, body: this.body() }];
    if (text === "if") return [{ kind: "if", at, arms: this.#arms() }];
    if (text === "switch") return [this.#switch()];
    if (text === "function") throw new Mistake(at, NO_INNER_FUNCTION);
    const statements =
      text === "return" || text === "break" || text === "continue" ? [this.#jump(text)] : this.#simple();
    if (!this.#atEnd()) throw cursor.unexpected("a semicolon or a new line");
    cursor.accept(";");
    return statements;
  }

  // end = ";" | before "}" | before a new line
  #atEnd(): boolean {
    const { text, startsLine } = this.#cursor.peek();
    return startsLine || text === ";" || text === "}";
  }

  #bracketed(): JsExpression {
    this.#cursor.expect("(");
    const value = this.#expressions.sequence();
    this.#cursor.expect(")");
    return value;
  }

  /** That of a declaration, if one comes next. Outside strict mode, `let` may be a variable. */
  #keyword(): Keyword | undefined {
    const [{ text }, next] = [this.#cursor.peek(), this.#cursor.peek(1)];
    if (text === "let") return isVariable(next) || next.text === "{" || next.text === "[" ? text : undefined;
    return text === "var" || text === "const" ? text : undefined;
  }

  #declared(keyword: Keyword): Target {
    const target = this.#expressions.target("declared");
    if (keyword === "var") for (const name of namesIn(target)) this.hoisted.add(name);
    return target;
  }

  // simple = keyword target ("=" assignment)? ("," target ("=" assignment)?)* | sequence
  #simple(): JsStatement[] {
    const cursor = this.#cursor;
    const keyword = this.#keyword();
    if (!keyword) {
      const { at } = cursor.peek();
      const value = this.#expressions.sequence();
      // A string that stands alone is a directive, such as "use strict".
      return value.kind === "string" || this.#expressions.isCounter(value) ? [] : [{ kind: "expression", at, value }];
    }
    cursor.take();
    const declarations: JsStatement[] = [];
    do {
      const target = this.#declared(keyword);
      if (target.kind === "pattern" && cursor.peek().text !== "=") throw cursor.unexpected("=");
      const value = cursor.accept("=") ? this.#expressions.assignment() : undefined;
      declarations.push({ kind: "declare", at: target.at, keyword, target, value });
    } while (cursor.accept(","));
    return declarations;
  }

  // jump = "return" sequence? | ("break" | "continue") name?
  #jump(kind: "return" | "break" | "continue"): JsStatement {
    const cursor = this.#cursor;
    const { at } = cursor.take();
    if (kind === "return") return { kind, at, value: this.#atEnd() ? undefined : this.#expressions.sequence() };
    const label = !this.#atEnd() && isVariable(cursor.peek()) ? cursor.take().text : undefined;
    const fits = (enclosing: Enclosing): boolean =>
      (kind === "break" || enclosing.kind === "loop") &&
      (label === undefined ? enclosing.kind !== "labelled" : enclosing.labels.includes(label));
    if (this.#enclosing.some(fits)) return { kind, at, label };
    const loop = label === undefined ? "a loop" : `a loop with the label ${label}`;
    throw new Mistake(at, `This ${kind} is not inside ${loop}. To be done with the entity, write return`);
  }

  // if = "if" "(" sequence ")" body ("else" (if | body))?
  #arms(): JsArm[] {
    const cursor = this.#cursor;
    const arms: JsArm[] = [];
    while (cursor.accept("if")) {
      arms.push({ test: this.#bracketed(), body: this.body() });
      if (!cursor.accept("else")) return arms;
    }
    const body = this.body();
    // Istanbul gives every `if` an `else`, and puts braces round an `else if`.
    if (body.length === 1 && body[0].kind === "if") return [...arms, ...body[0].arms];
    return body.length > 0 ? [...arms, { test: undefined, body }] : arms;
  }

  // switch = "switch" "(" sequence ")" "{" (("case" sequence | "default") ":" statement*)* "}"
  #switch(): JsStatement {
    const cursor = this.#cursor;
    const { at } = cursor.take();
    const value = this.#bracketed();
    const cases: JsArm[] = [];
    cursor.expect("{");
    this.#enclosing.push({ kind: "switch", labels: [] });
    while (!cursor.accept("}")) {
      const isDefault = cursor.peek().text === "default" && cases.every(({ test }) => test);
      cursor.expect(isDefault ? "default" : "case");
      const test = isDefault ? undefined : this.#expressions.sequence();
      cursor.expect(":");
      cases.push({ test, body: cursor.nested(() => this.#until("case", "default", "}")) });
    }
    this.#enclosing.pop();
    return { kind: "switch", at, value, cases };
  }

  // while = "while" "(" sequence ")" body | "do" body "while" "(" sequence ")" ";"?
  #while(labels: readonly string[]): JsStatement {
    const cursor = this.#cursor;
    const { text, at } = cursor.take();
    const loop = { kind: "loop", at, labels, start: [], update: undefined, testsLast: text === "do" } as const;
    if (!loop.testsLast) return { ...loop, test: this.#bracketed(), body: this.#bodyOf(loop) };
    const body = this.#bodyOf(loop);
    cursor.expect("while");
    const test = this.#bracketed();
    cursor.accept(";");
    return { ...loop, test, body };
  }

  /** Whether the head of a `for`, whose bracket comes next, has no semicolon of its own. */
  #opensEach(): boolean {
    const cursor = this.#cursor;
    const end = cursor.pastBrackets();
    for (let ahead = 1; ahead < end; ) {
      const { text } = cursor.peek(ahead);
      if (text === ";") return false;
      ahead = text === "(" || text === "[" || text === "{" ? cursor.pastBrackets(ahead) : ahead + 1;
    }
    return true;
  }

  // for = "for" "(" (keyword? target "of" assignment | simple? ";" sequence? ";" sequence?) ")" body
  #for(labels: readonly string[]): JsStatement {
    const cursor = this.#cursor;
    const { at } = cursor.take();
    const isEach = this.#opensEach();
    cursor.expect("(");
    if (isEach) {
      const keyword = this.#keyword();
      if (keyword) cursor.take();
      const target = keyword ? this.#declared(keyword) : this.#expressions.target("assigned");
      cursor.expect("of");
      const over = this.#expressions.assignment();
      cursor.expect(")");
      return { kind: "each", at, labels, keyword, target, over, body: this.#bodyOf({ kind: "loop", labels }) };
    }
    const start = cursor.peek().text === ";" ? [] : this.#simple();
    cursor.expect(";");
    const [test, update] = [this.#clause(";"), this.#clause(")")];
    return {
      kind: "loop",
      at,
      labels,
      start,
      test,
      testsLast: false,
      update,
      body: this.#bodyOf({ kind: "loop", labels }),
    };
  }

  #clause(end: string): JsExpression | undefined {
    const value = this.#cursor.peek().text === end ? undefined : this.#expressions.sequence();
    this.#cursor.expect(end);
    return value;
  }
}
