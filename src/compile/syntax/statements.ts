// Tokens to statements.
import type { Exit } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import { checkCalls } from "./calls.js";
import { ASSIGNMENT, Cursor, emptyOutline, TOP_LEVEL_ONLY } from "./cursor.js";
import { expression, KEYWORDS, LITERALS } from "./expressions.js";
import { alwaysReturns, parametersOf, startsFunction } from "./functions.js";
import { boundIn, LOOPS, NO_WHILE, strideIn } from "./loops.js";
import { type Token, tokenize } from "./tokens.js";
import {
  type Arm,
  type Expression,
  type Name,
  rootOf,
  type Statement,
  type StatementOf,
  type Tree,
  type UserFunction,
} from "./tree.js";

export function parse(source: string): Tree {
  const tree = new Parser(new Cursor(tokenize(source))).program();
  checkCalls(tree);
  return tree;
}

/** Advice for a statement of JavaScript or GLSL. These words are not reserved, since a field may have any name. */
function foreignStatement(word: Token, next: Token, third: Token): string | undefined {
  if (word.kind !== "name") return undefined;
  if ((word.text === "while" && next.text === "(") || (word.text === "do" && next.text === "{")) return NO_WHILE;
  if (word.text === "switch" && next.text === "(") return "Kernels have no switch. Use if and else if";
  if (next.text === ":") return "Kernels have no labels. To leave an outer loop, put both in a function and return";
  if (next.kind !== "name" || next.startsLine) return undefined;
  if (["async", "class"].includes(word.text)) return `Kernels have no ${word.text}`;
  if (word.text === "uniform") return `Declare ${next.text} among the parameters of compile, not in the source`;
  if (["throw", "import", "export", "delete"].includes(word.text)) return `Kernels have no ${word.text}`;
  if (third.text === "(") return `Write function ${next.text}(a, b) { … }, with no types, and return a value`;
  return `Write let ${next.text} or const ${next.text}, without "${word.text}". A local takes its type from its values`;
}

class Parser {
  readonly #cursor: Cursor;
  readonly #assigned = new Map<number, "whole" | "part">();
  readonly #functions = new Map<string, UserFunction>();
  #isInFunction = false;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  // program = statement*
  program(): Tree {
    const body = this.#until("");
    return { body, outline: this.#cursor.outline, functions: this.#functions, assigned: this.#assigned };
  }

  #until(close: string): Statement[] {
    const body: Statement[] = [];
    while (!this.#cursor.accept(close)) {
      if (this.#cursor.peek().kind === "end") throw this.#cursor.unexpected(close);
      this.#statement(body);
    }
    return body;
  }

  // body = "{" statement* "}" | statement
  #body(): Statement[] {
    return this.#cursor.nested(() => {
      if (this.#cursor.accept("{")) return this.#until("}");
      const body: Statement[] = [];
      this.#statement(body);
      return body;
    });
  }

  // statement = ";" | "{" statement* "}" | if | for | "function" name function | (declaration | exit | change) end
  #statement(into: Statement[]): void {
    const cursor = this.#cursor;
    const { text, at } = cursor.peek();
    if (cursor.accept(";")) return;
    if (text === "{") into.push({ kind: "block", at, body: this.#body() });
    else if (text === "if") into.push({ kind: "if", at, arms: this.#arms() });
    else if (text === "for") into.push(this.#loop());
    else if (text === "function" && cursor.peek(1).kind === "name") {
      cursor.take();
      this.#function(this.#newName(), "declaration");
    } else {
      if (text === "let" || text === "const") this.#declaration(text, into);
      else if (text === "return" || text === "break" || text === "continue") into.push(this.#exit(text));
      else into.push(this.#change());
      if (!this.#atEnd()) throw cursor.unexpected("a semicolon or a new line");
      cursor.accept(";");
    }
  }

  // exit = "return" expression? | "break" | "continue"
  #exit(exit: Exit): Statement {
    const cursor = this.#cursor;
    const { at } = cursor.take();
    if (exit === "return" && this.#isInFunction) {
      if (this.#atEnd()) throw new Mistake(at, "A function returns a value. Write one after return, on the same line");
      return { kind: "result", at, value: expression(cursor) };
    }
    if (this.#atEnd()) return { kind: "exit", at, exit };
    const advice = exit === "return" ? "Write a result to a field" : "To leave an outer loop, set a local and test it";
    throw new Mistake(cursor.peek().at, `${exit} takes no value. ${advice}`);
  }

  // function = parameters "{" statement* "}" | parameters "=>" ("{" statement* "}" | expression)
  #function({ name, at }: Name, form: "declaration" | "expression" | "arrow"): void {
    const cursor = this.#cursor;
    if (cursor.depth > 0) throw new Mistake(at, TOP_LEVEL_ONLY);
    if (this.#functions.has(name)) throw new Mistake(at, `"${name}" is already a function. Choose another name`);
    const [outer, outline] = [cursor.outline, emptyOutline()];
    cursor.outline = outline;
    this.#isInFunction = true;
    const parameters = parametersOf(cursor, () => this.#newLocal());
    if (form === "arrow") cursor.expect("=>");
    const start = cursor.peek();
    if (form !== "arrow" && start.text !== "{") throw cursor.unexpected("{");
    const body: Statement[] =
      start.text === "{"
        ? this.#body()
        : [{ kind: "result", at: start.at, value: cursor.nested(() => expression(cursor)) }];
    if (!alwaysReturns(body)) {
      const advice = "A function changes nothing outside, so every path must return a value. End it with a return";
      throw new Mistake(at, `${name} may reach its end with no return. ${advice}`);
    }
    this.#functions.set(name, { name, at, parameters, body, isHoisted: form === "declaration", outline });
    this.#isInFunction = false;
    cursor.outline = outer;
  }

  // end = ";" | before "}" | before a new line
  #atEnd(): boolean {
    const { text, startsLine } = this.#cursor.peek();
    return startsLine || text === ";" || text === "}";
  }

  // if = "if" "(" expression ")" body ("else" (if | body))?
  #arms(): Arm[] {
    const cursor = this.#cursor;
    const arms: Arm[] = [];
    while (cursor.accept("if")) {
      cursor.expect("(");
      const test = expression(cursor);
      cursor.expect(")");
      arms.push({ test, body: this.#body() });
      if (!cursor.accept("else")) return arms;
    }
    arms.push({ test: undefined, body: this.#body() });
    return arms;
  }

  // for = "for" "(" (("const" | "let") name "of" expression | "let" name "=" expression ";" expression ";" assignment) ")" body
  #loop(): Statement {
    const cursor = this.#cursor;
    const start = cursor.take();
    cursor.expect("(");
    const isCounted = cursor.peek(2).text === "=";
    const isKnown = isCounted || cursor.peek(2).text === "of";
    if (!isKnown || !(cursor.accept("let") || (!isCounted && cursor.accept("const")))) {
      throw new Mistake(start.at, LOOPS);
    }
    const { name, at } = this.#newLocal();
    cursor.take();
    const first = expression(cursor);
    if (!isCounted) return { kind: "for", at, name, over: first, body: this.#loopBody() };
    if (!cursor.accept(";") || cursor.peek().text === ";") throw new Mistake(cursor.peek().at, LOOPS);
    const bound = boundIn(expression(cursor), name);
    if (!cursor.accept(";") || cursor.peek().text === ")") throw new Mistake(cursor.peek().at, LOOPS);
    const stride = strideIn(this.#change(), name);
    return { kind: "count", at, name, from: first, ...bound, stride, body: this.#loopBody() };
  }

  #loopBody(): Statement[] {
    this.#cursor.expect(")");
    this.#cursor.outline.loops++;
    return this.#body();
  }

  #newName(): Name {
    const { kind, text, at } = this.#cursor.peek();
    if (text === "[" || text === "{") throw new Mistake(at, "Kernels have no destructuring. Write const a = v.x");
    if (kind !== "name" || KEYWORDS.includes(text) || Object.hasOwn(LITERALS, text)) {
      throw this.#cursor.unexpected("a new name");
    }
    this.#cursor.take();
    return { name: text, at };
  }

  #newLocal(): Name {
    const local = this.#newName();
    this.#cursor.outline.declared.set(local.name, local.at);
    return local;
  }

  // declaration = ("let" | "const") name "=" expression ("," name "=" expression)*
  #declaration(kind: "let" | "const", into: Statement[]): void {
    const cursor = this.#cursor;
    cursor.take();
    do {
      const { name, at } = this.#newName();
      const next = cursor.peek();
      if (next.text === ":" || (next.kind === "name" && !next.startsLine)) {
        throw new Mistake(at, "A local takes its type from its values. Leave the type out");
      }
      if (!cursor.accept("=")) throw new Mistake(at, `A local needs a first value, as in ${kind} ${name} = 0`);
      if (!startsFunction(cursor)) {
        cursor.outline.declared.set(name, at);
        into.push({ kind, at, name, value: expression(cursor) });
      } else if (kind === "let") throw new Mistake(at, `A function cannot be assigned to. Write const ${name}`);
      else
        this.#function({ name, at }, cursor.peek(1).text === "(" && cursor.accept("function") ? "expression" : "arrow");
    } while (cursor.accept(","));
  }

  // change = assignment | name "." "remove" "(" list ")"
  // assignment = target operator? "=" expression | target ("++" | "--") | ("++" | "--") target
  #change(): StatementOf<"assign" | "remove"> {
    const cursor = this.#cursor;
    const start = cursor.peek();
    const advice = foreignStatement(start, cursor.peek(1), cursor.peek(2));
    if (advice) throw new Mistake(start.at, advice);
    const isStep = ({ text }: Token): boolean => text === "++" || text === "--";
    if (isStep(start)) cursor.take();
    const target = expression(cursor);
    const next = cursor.peek();
    if (isStep(start) || (isStep(next) && !next.startsLine)) {
      this.#noteAssigned(target);
      const { text, at } = isStep(start) ? start : cursor.take();
      return { kind: "assign", at, target, operator: text[0], value: { kind: "literal", at, value: 1 } };
    }
    if (!ASSIGNMENT.test(next.text)) {
      if (!this.#atEnd()) throw cursor.unexpected("an assignment");
      if (target.kind === "call" && "name" in target.callee && target.callee.name === "remove") {
        return { kind: "remove", at: start.at, call: target };
      }
      if (target.kind === "call" && target.callee.kind === "name") {
        const advice = `A function changes nothing outside: assign its result, as in x = ${target.callee.name}(…)`;
        throw new Mistake(start.at, `This has no effect. ${advice}`);
      }
      throw new Mistake(
        start.at,
        "This has no effect. A kernel calls no JavaScript: assign the value to a field, or write arena.remove(entity)",
      );
    }
    cursor.take();
    this.#noteAssigned(target);
    return { kind: "assign", at: next.at, target, operator: next.text.slice(0, -1), value: expression(cursor) };
  }

  #noteAssigned(target: Expression): void {
    const root = rootOf(target);
    const at = root.kind === "name" ? this.#cursor.outline.declared.get(root.name) : undefined;
    if (at === undefined || this.#assigned.get(at) === "whole") return;
    this.#assigned.set(at, root === target ? "whole" : "part");
  }
}
