// The body of a function, written out where it is called. Code that cannot be reached is passed over.
import type { Label } from "../../ir/program.js";
import { CallStack } from "../../syntax/calls.js";
import type { JsArm, JsExpression, JsFunction, JsStatement, JsStatementOf } from "../../syntax/tree.js";
import { Expressions } from "./expressions.js";
import { functionObject } from "./globals.js";
import { binary } from "./operators.js";
import { assignedIn, type Declared, declaredBy, namesIn } from "./scope.js";
import type { Slot } from "./state.js";
import type { Tools } from "./tools.js";
import { describeValue, type JsValue, type Single, scalar, UNDEFINED } from "./values.js";
import { Variables } from "./variables.js";

/** A statement that `break` can leave. */
interface Breakable {
  readonly labels: readonly string[];
  /** Whether a `break` with no label means it, as it does a loop or a switch. */
  readonly isImplied: boolean;
  readonly end: Label;
  /** In a loop, the end of the round. */
  readonly next?: Label;
}

/** One call. */
interface Frame {
  readonly end: Label;
  /** Whether anything takes its result. */
  readonly hasResult: boolean;
  readonly breakables: Breakable[];
}

export class Statements {
  readonly #tools: Tools;
  readonly #variables: Variables;
  readonly #expressions: Expressions;
  readonly #stack = new CallStack();
  readonly #frames: Frame[] = [];

  constructor(tools: Tools) {
    this.#tools = tools;
    this.#variables = new Variables(tools);
    this.#expressions = new Expressions(tools, this.#variables, ({ callee, at }, args) =>
      this.#writeOut(callee, callee.name ?? "This function", at, args),
    );
  }

  /** Calls the kernel's own function, which has no name, or that of a parameter. */
  call(callee: JsFunction, name: string | undefined, args: readonly JsValue[]): JsValue {
    const { at } = this.#tools.builder;
    return this.#variables.apart(name, () => this.#writeOut(callee, name ?? "The kernel", at, args));
  }

  #writeOut(callee: JsFunction, name: string, at: number, args: readonly JsValue[]): JsValue {
    const { builder, flow } = this.#tools;
    const variables = this.#variables;
    const hasResult = this.#frames.length > 0;
    const check = (end: Label): JsValue => {
      this.#frames.push({ end, hasResult, breakables: [] });
      this.#enter(callee, args);
      this.#frames.pop();
      return UNDEFINED;
    };
    const itself = callee.name === undefined ? [] : [{ name: callee.name, isConstant: true }];
    if (hasResult) builder.calls.unshift(at);
    const result = this.#stack.within(callee, name, at, () =>
      variables.declaring(itself, () => {
        // The stack refuses the call.
        const again = functionObject(`at ${callee.at}`, (others) => this.#writeOut(callee, name, builder.at, others));
        for (const each of itself) variables.initialise(each.name, again);
        return flow.block(check);
      }),
    );
    builder.calls.shift();
    builder.at = at;
    return result;
  }

  #enter({ parameters, hoisted, body }: JsFunction, args: readonly JsValue[]): void {
    const variables = this.#variables;
    const changeable = (names: readonly string[]): Declared[] => names.map((name) => ({ name, isConstant: false }));
    const names = parameters.flatMap(({ target }) => namesIn(target));
    variables.declaring(changeable(names), () => {
      for (const [i, parameter] of parameters.entries()) {
        this.#expressions.assignments.bind(parameter, () => args[i] ?? UNDEFINED, true);
      }
      const others = hoisted.filter((name) => !names.includes(name));
      variables.declaring(changeable(others), () => {
        for (const name of others) variables.initialise(name, UNDEFINED);
        this.#block(body);
      });
    });
  }

  get #frame(): Frame {
    return this.#frames[this.#frames.length - 1];
  }

  #block(body: readonly JsStatement[]): void {
    this.#variables.declaring(declaredBy(body), () => this.#statements(body));
  }

  #statements(body: readonly JsStatement[]): void {
    for (const node of body) if (this.#tools.flow.isReachable) this.#statement(node);
  }

  #statement(node: JsStatement): void {
    const { builder, flow } = this.#tools;
    builder.at = node.at;
    flow.spend(1);
    if (node.kind === "expression") this.#expressions.run(node.value);
    else if (node.kind === "declare") this.#declare(node);
    else if (node.kind === "if") this.#branch(node.arms);
    else if (node.kind === "block") this.#block(node.body);
    else if (node.kind === "loop") this.#variables.declaring(declaredBy(node.start), () => this.#loop(node));
    else if (node.kind === "each") this.#each(node);
    else if (node.kind === "switch") this.#switch(node);
    else if (node.kind === "return") this.#return(node);
    else if (node.kind !== "labelled") this.#exit(node);
    else flow.enclose((end) => this.#inside({ labels: node.labels, isImplied: false, end }, node.body));
  }

  #declare({ keyword, target, value }: JsStatementOf<"declare">): void {
    if (!value && keyword === "var") return;
    const given = (): JsValue => (value ? this.#expressions.value(value) : UNDEFINED);
    this.#expressions.assignments.bind({ target, fallback: undefined }, given, true);
  }

  #return({ value }: JsStatementOf<"return">): void {
    const { end, hasResult } = this.#frame;
    if (value && !hasResult) this.#expressions.run(value);
    this.#tools.flow.jump(end, value && hasResult ? this.#expressions.value(value) : UNDEFINED);
  }

  #exit({ kind, label }: JsStatementOf<"break" | "continue">): void {
    const isMeant = ({ labels, isImplied, next }: Breakable): boolean =>
      label === undefined ? isImplied && (kind === "break" || next !== undefined) : labels.includes(label);
    const { end, next } = this.#frame.breakables.filter(isMeant).at(-1) as Breakable;
    this.#tools.flow.jump(kind === "break" ? end : (next as Label));
  }

  #inside(breakable: Breakable, body: readonly JsStatement[] | (() => void)): void {
    const { breakables } = this.#frame;
    breakables.push(breakable);
    if (typeof body === "function") body();
    else this.#block(body);
    breakables.pop();
  }

  #branch(arms: readonly JsArm[]): void {
    const { flow } = this.#tools;
    const [{ test, body }, second, ...rest] = arms;
    if (test && rest.length === 0 && !second?.test) {
      flow.when(this.#expressions.condition(test), () => this.#block(body), second && (() => this.#block(second.body)));
      return;
    }
    // Each arm of a longer chain jumps to its end, so that the steps do not nest as deeply as the chain is long.
    flow.enclose((end) => {
      for (const arm of arms) {
        const take = (): void => {
          this.#block(arm.body);
          flow.jump(end);
        };
        if (!flow.isReachable) return;
        if (arm.test) flow.when(this.#expressions.condition(arm.test), take);
        else take();
      }
    });
  }

  /** First the tests find the case at which each lane starts. Each body then runs for the lanes that have started. */
  #switch({ value, cases }: JsStatementOf<"switch">): void {
    const tools = this.#tools;
    const { flow, numbers, convert } = tools;
    const subject = this.#expressions.value(value);
    const bodies = (): void => {
      let isFound = numbers.bool(false);
      const matches = cases.map(({ test }) => {
        if (!test) return undefined;
        const compare = (): JsValue => binary(tools, subject, "===", this.#expressions.value(test));
        const isMatch = convert.termOf(flow.branch(isFound, () => scalar(numbers.bool(false)), compare));
        isFound = numbers.or(isFound, isMatch);
        return isMatch;
      });
      let fallsThrough = numbers.bool(false);
      for (const [i, { body }] of cases.entries()) {
        if (!flow.isReachable) return;
        // With a default every lane starts somewhere, so all that have not left run the last body.
        const isSure = i === cases.length - 1 && matches.includes(undefined);
        const runs = isSure ? numbers.bool(true) : numbers.or(fallsThrough, matches[i] ?? numbers.not(isFound));
        fallsThrough = runs;
        flow.when(runs, () => {
          this.#statements(body);
          if (!flow.isReachable) fallsThrough = numbers.bool(false);
        });
      }
    };
    this.#variables.declaring(declaredBy(cases.flatMap(({ body }) => body)), () =>
      flow.enclose((end) => this.#inside({ labels: [], isImplied: true, end }, bodies)),
    );
  }

  #carriedBy(nodes: readonly (JsStatement | JsExpression | undefined)[]): Slot[] {
    const slots = [...assignedIn(nodes)].map((name) => this.#variables.find(name));
    return slots.filter((slot): slot is Slot => slot !== undefined && !slot.isConstant);
  }

  #round({ labels, body }: JsStatementOf<"loop" | "each">, end: Label): void {
    this.#tools.flow.enclose((next) => this.#inside({ labels, isImplied: true, end, next }, body));
  }

  #loop(node: JsStatementOf<"loop">): void {
    const { builder, flow, loops, numbers } = this.#tools;
    const { start, test, testsLast, update, at } = node;
    this.#statements(start);
    if (!flow.isReachable) return;
    const round = (end: Label): void => {
      const check = (): void => test && flow.when(numbers.not(this.#expressions.condition(test)), () => flow.jump(end));
      if (!testsLast) check();
      this.#round(node, end);
      if (update && flow.isReachable) this.#expressions.run(update);
      if (testsLast && flow.isReachable) check();
    };
    builder.at = at;
    loops.check(this.#carriedBy([{ ...node, start: [] }]), true, (addRound) =>
      builder.add({ step: "loop", at, body: builder.apart(() => addRound(round)) }),
    );
  }

  #each(node: JsStatementOf<"each">): void {
    const { builder, convert, loops } = this.#tools;
    const { keyword, target, over } = node;
    const [variables, collection] = [this.#variables, this.#expressions.value(over)];
    const round = (element: JsValue, end: Label): void =>
      variables.declaring(declaredBy([node], "each"), () => {
        this.#expressions.assignments.bind({ target, fallback: undefined }, () => element, keyword !== undefined);
        this.#round(node, end);
      });
    const message = (found: string): string => `for…of takes an arena, its near(…) or an array, not ${found}`;
    builder.at = over.at;
    convert.splitPresent(collection, message, (single) => {
      const iterate = this.#iteration(single);
      if (!iterate) throw convert.mistake(message(describeValue(single)));
      loops.check(this.#carriedBy([node]), false, (addRound) =>
        iterate((element) => addRound((end) => round(element, end))),
      );
      return UNDEFINED;
    });
  }

  #iteration(value: Single): ((round: (element: JsValue) => void) => void) | undefined {
    const { convert, loops, numbers } = this.#tools;
    if (value.kind === "object") return value.iterate?.bind(value);
    if (value.kind !== "literal" || !value.isArray) return undefined;
    const [first = UNDEFINED, ...rest] = value.properties.values();
    return (round) =>
      loops.count(numbers.constant(value.properties.size), (index) =>
        round(convert.pick(numbers.binary(index, "-", 1), rest, first)),
      );
  }
}
