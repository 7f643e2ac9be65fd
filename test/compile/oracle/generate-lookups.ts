// Adds to the random programs what reads beyond the entity, and functions and loops.
import { APPROXIMATE } from "./approximate.js";
import { type Dice, times } from "./dice.js";
import { POSITION } from "./frozen.js";
import { Generator, ROUNDING } from "./generate.js";
import {
  binary,
  type Callee,
  call,
  conditional,
  type Expression,
  type Kind,
  literal,
  read,
  type Shape,
  type Statement,
  unary,
  type Variable,
} from "./tree.js";

/** A guess at the rounds of a loop, and the most that loops inside each other may multiply to. */
const ROUNDS = { count: 3, each: 7 };
const MOST_ROUNDS = 64;
const OF_MATH = [...Object.entries(APPROXIMATE), ["hypot", 2], ["hypot", 3], ["smoothstep", 3], ["smoothstep", 3]];
const INDEX_EDGES = [-1, -0, 2 ** 31, 2 ** 32, 2 ** 32 + 1, -(2 ** 32), 2 ** 30, 2 ** 29 + 1, 2 ** 53];

const isLike = (a: Shape, b: Shape) => a.kind === b.kind && a.width === b.width && a.of === b.of;
const entityOf = (of: Variable): Shape => ({ kind: "entity", width: 0, of });

export class LookupGenerator extends Generator {
  readonly arenas: Variable[];
  readonly tables: Variable[];
  /** The locals that are known to hold an entity here. */
  present: Variable[] = [];
  /** How often a statement here runs, and the most for any statement so far. */
  rounds = 1;
  mostRounds = 1;
  inNear = false;
  hasNear = false;

  /** With a `result`, it makes the body of a function. */
  constructor(
    dice: Dice,
    variables: Variable[],
    readonly bound: Variable[],
    readonly callees: Callee[] = [],
    readonly result?: Variable,
  ) {
    super(dice, variables, !result);
    this.arenas = bound.filter(({ role }) => role === "arena");
    this.tables = bound.filter(({ role }) => role === "table");
    this.widths.push(...this.arenas.flatMap(({ fields }) => fields.map(({ width }) => width).filter(Boolean)));
  }

  program(): Statement[] {
    for (let left = this.dice.below(4); left > 0; left--) this.callees.push(this.callee());
    return this.block(1 + this.dice.below(this.dice.pick([3, 6])), 0);
  }

  someShape(): Shape {
    const { dice } = this;
    const kind = dice.pick<Kind>(["numeric", "numeric", "numeric", "numeric", "bool", "handle", "entity"]);
    if (kind === "entity") return entityOf(dice.pick(this.arenas));
    return { kind, width: kind === "numeric" && dice.chance(0.25) ? dice.pick([2, 3]) : 0 };
  }

  callee(): Callee {
    const { dice, callees } = this;
    const local = (name, writable): Variable => ({ ...this.someShape(), role: "local", name, writable });
    // Named as the fields and the body's locals are, which a function does not see.
    const parameters = times(dice.below(4), (i) => local(`a${i}`, dice.chance(0.3)));
    for (const parameter of parameters) parameter.writable &&= parameter.kind !== "entity";
    const result = local("result", true);
    const visible = this.scope.filter(({ role }) => role !== "field" && role !== "local");
    const inner = new this.constructor(dice, [...visible, ...parameters], this.bound, [...callees], result);
    inner.present = parameters.filter(({ kind }) => kind === "entity" && dice.chance(0.3));
    const needs = [...inner.present];
    const body = times(dice.pick([0, 0, 1, 2, 3]), () => inner.statement(2)).flat();
    const exit = () => [inner.exit("return")];
    body.push(dice.chance(0.8) ? exit()[0] : { is: "if", value: inner.condition(1), body: exit(), otherwise: exit() });
    const name = callees.length === 0 && dice.chance(0.2) ? "exp" : `f${callees.length}`;
    const { mostRounds: rounds, hasNear } = inner;
    return { name, parameters, needs, body, result, rounds, hasNear, isArrow: dice.chance(0.4) };
  }

  presentIn(of: Variable): Variable[] {
    return this.present.filter((variable) => variable.of === of);
  }

  /** A choice, for `weighted`, of a call that gives this shape. */
  invocation(weight: number, shape: Shape, depth: number): [number, () => Expression] {
    const fitting = this.callees.filter(
      ({ result, rounds, hasNear, needs }) =>
        isLike(result, shape) &&
        rounds * this.rounds <= MOST_ROUNDS &&
        !(hasNear && this.inNear) &&
        needs.every(({ of }) => this.presentIn(of).length),
    );
    const make = (): Expression => {
      const callee = this.dice.pick(fitting);
      this.mostRounds = Math.max(this.mostRounds, callee.rounds * this.rounds);
      this.hasNear ||= callee.hasNear;
      const operands = callee.parameters.map((parameter) =>
        callee.needs.includes(parameter)
          ? read(this.dice.pick(this.presentIn(parameter.of)))
          : this.expression(parameter, Math.min(depth - 1, 1)),
      );
      return { is: "invoke", callee, operands };
    };
    return [fitting.length && depth > 0 ? weight : 0, make];
  }

  /** Mostly a number that is small, so that it finds something. It is rounded later if it must be. */
  index(of: Variable, depth: number): Expression {
    const { dice } = this;
    const any = () => this.numeric(0, depth - 1);
    const count: Expression = { is: of.role === "table" ? "length" : "size", of };
    const counters = this.scope.filter(({ isCounter }) => isCounter);
    const small = () => literal(dice.below(7) - 3);
    return dice.weighted<Expression>([
      [3, any],
      [3, () => binary("&", any(), literal(dice.pick([3, 7, 15])))],
      [2, () => binary("%", call("abs", any()), count)],
      [1, () => binary("+", binary("*", call("floor", any()), literal(2)), call(dice.pick(ROUNDING), any()))],
      [1, () => binary("-", count, literal(dice.below(3)))],
      [1, () => literal(dice.chance(0.7) ? dice.below(6) : dice.pick(INDEX_EDGES))],
      [this.hasEntity ? 3 : 0, () => binary("+", { is: "row" }, small())],
      [counters.length && 5, () => binary("+", read(dice.pick(counters)), small())],
    ]);
  }

  entity(of: Variable, depth: number): Expression {
    const { dice } = this;
    const locals = this.scope.filter((variable) => variable.kind === "entity" && variable.of === of);
    return dice.weighted<Expression>([
      [locals.length && 4, () => read(this.recent(locals))],
      [4, () => ({ is: "get", of, operands: [this.handle(depth - 1)] })],
      [3, () => ({ is: "atRow", of, operands: [depth > 0 ? this.index(of, depth) : literal(dice.below(4))] })],
      this.invocation(6, entityOf(of), depth),
    ]);
  }

  /** Choices, for `weighted`, of reads of another entity's field that give this shape. */
  members({ kind, width }: Shape, depth: number): [number, () => Expression][] {
    const { dice } = this;
    const fits = (field: Variable) => field.kind === kind && (!width || field.width === width);
    const has = (of: Variable) => of.fields.some(fits);
    const member = (of: Variable, ...operands: Expression[]): Expression => {
      const field = dice.pick(of.fields.filter(fits));
      return { is: "member", of, field, index: field.width > width ? dice.below(field.width) : undefined, operands };
    };
    const fallback = () => this.expression({ kind, width: dice.chance(0.7) ? width : 0 }, depth - 1);
    const direct = (local: Variable) => member(local.of, read(local));
    const tested = (local: Variable) => conditional(read(local), direct(local), fallback());
    const optional = (of: Variable) => member(of, this.entity(of, depth), fallback());
    const locals = this.scope.filter((variable) => variable.kind === "entity" && has(variable.of));
    const present = locals.filter((local) => this.present.includes(local));
    const arenas = this.arenas.filter(has);
    return [
      [present.length && 8, () => direct(this.recent(present))],
      [depth > 0 && locals.length ? 1 : 0, () => tested(dice.pick(locals))],
      [depth > 0 && arenas.length ? 3 : 0, () => optional(dice.pick(arenas))],
    ];
  }

  override numeric(width: number, depth: number): Expression {
    const { dice, tables } = this;
    const shape: Shape = { kind: "numeric", width };
    const ifScalar = (weight) => (width ? 0 : weight);
    const lookUp = (of: Variable): Expression => ({ is: "index", of, operands: [this.index(of, depth)] });
    const ofMath = ([name, count]: [string, number]) =>
      call(name, ...times(count, (i) => this.numeric(i === 0 || dice.chance(0.5) ? width : 0, depth - 1)));
    return dice.weighted<Expression>([
      [14, () => super.numeric(width, depth)],
      ...this.members(shape, depth),
      this.invocation(5, shape, depth),
      [ifScalar(depth > 0 && tables.length ? 3 : 0), () => lookUp(dice.pick(tables))],
      [ifScalar(tables.length && 0.2), () => ({ is: "length", of: dice.pick(tables) })],
      [ifScalar(0.2), () => ({ is: "size", of: dice.pick(this.arenas) })],
      [ifScalar(this.hasEntity ? 0.6 : 0), () => ({ is: "row" })],
      [depth > 0 && width < 5 ? 1 : 0, () => ofMath(dice.pick(OF_MATH))],
      [depth > 0 ? 0.3 : 0, () => call("imul", this.numeric(width, depth - 1), this.numeric(0, depth - 1))],
    ]);
  }

  override bool(depth: number): Expression {
    const shape: Shape = { kind: "bool", width: 0 };
    const some = () => this.entity(this.dice.pick(this.arenas), depth - 1);
    return this.dice.weighted<Expression>([
      [16, () => super.bool(depth)],
      ...this.members(shape, depth),
      this.invocation(5, shape, depth),
      [depth > 0 ? 1 : 0, () => unary("!", some())],
      [depth > 0 ? 1 : 0, () => binary(this.dice.pick(["==", "!="]), some(), this.handle(depth - 1))],
    ]);
  }

  override handle(depth: number): Expression {
    const shape: Shape = { kind: "handle", width: 0 };
    return this.dice.weighted<Expression>([
      [8, () => super.handle(depth)],
      ...this.members(shape, depth),
      this.invocation(4, shape, depth),
    ]);
  }

  override expression(shape: Shape, depth: number): Expression {
    return shape.kind === "entity" ? this.entity(shape.of, depth) : super.expression(shape, Math.min(depth, 3));
  }

  override exit(is = this.rounds > 1 ? this.dice.pick(["break", "continue", "return"]) : "return"): Statement {
    const { result } = this;
    if (is !== "return" || !result) return { is };
    return { is, variable: result, value: this.expression(result, this.dice.below(4)) };
  }

  local(shape: Shape): Variable {
    const variable: Variable = { ...shape, role: "local", name: `t${this.scope.length}`, writable: false };
    this.scope = [...this.scope, variable];
    return variable;
  }

  /** Looks an entity up, and tests it. */
  lookUp(nesting: number): Statement[] {
    const { dice, present } = this;
    const of = dice.pick(this.arenas);
    const value = this.entity(of, 1 + dice.below(3));
    const variable = this.local(entityOf(of));
    const declaration: Statement = { is: "declare", variable, value };
    const leave = dice.chance(0.3) && [this.exit()];
    this.present = [...present, variable];
    if (leave) return [declaration, { is: "if", value: unary("!", read(variable)), body: leave, otherwise: [] }];
    const test = dice.chance(0.8) ? read(variable) : binary("&&", read(variable), this.bool(1));
    const body = this.block(1 + dice.below(3), nesting + 1);
    this.present = present;
    return [declaration, { is: "if", value: test, body, otherwise: this.block(dice.pick([0, 0, 1]), nesting + 1) }];
  }

  /** The variable and the body of a loop. */
  loopBody(shape: Shape, rounds: number, nesting: number, isNear = false) {
    const outside = { scope: this.scope, present: this.present, rounds: this.rounds, inNear: this.inNear };
    const variable = this.local(shape);
    if (shape.kind === "entity") this.present = [...this.present, variable];
    this.rounds *= rounds;
    this.mostRounds = Math.max(this.mostRounds, this.rounds);
    this.inNear ||= isNear;
    this.hasNear ||= isNear;
    const body = this.block(1 + this.dice.below(3), nesting + 1);
    Object.assign(this, outside);
    return { variable, body };
  }

  countedLoop(nesting: number): Statement {
    const { dice } = this;
    const bound = (low: number, high: number) =>
      dice.weighted([
        [3, () => literal(low + dice.below(high - low + 1))],
        [3, () => binary("+", binary("&", this.numeric(0, 1), literal(3)), literal(low))],
        [2, () => call("clamp", this.numeric(0, 1), literal(low), literal(high))],
      ]);
    const operands = [dice.chance(0.4) ? literal(0) : bound(-2, 2), bound(1, 4)];
    const head = { operands, inclusive: dice.chance(0.3), step: dice.pick([1, 1, 1, 2, 3]) };
    return {
      is: "count",
      ...head,
      ...this.loopBody({ kind: "numeric", width: 0, isCounter: true }, ROUNDS.count, nesting),
    };
  }

  entityLoop(of: Variable, nesting: number): Statement {
    const { dice } = this;
    const isNear = !this.inNear && dice.chance(0.5);
    const own = this.scope.find(({ name }) => name === POSITION);
    const operands = isNear ? [own && dice.chance(0.6) ? read(own) : this.numeric(2, 1)] : [];
    const radius = dice.pick([0, 1, 2, 2, 3, 8]);
    return { is: "each", of, operands, radius, ...this.loopBody(entityOf(of), ROUNDS.each, nesting, isNear) };
  }

  override block(count: number, nesting: number): Statement[] {
    const { present } = this;
    const body = super.block(count, nesting);
    this.present = present;
    return body;
  }

  override statement(nesting: number): Statement[] {
    const { dice } = this;
    const few = this.arenas.filter(({ isSmall }) => isSmall);
    const ifRoom = (rounds, weight) => (nesting < 4 && this.rounds * rounds <= MOST_ROUNDS ? weight : 0);
    const leave = (): Statement => ({ is: "if", value: this.bool(2), body: [this.exit()], otherwise: [] });
    return dice.weighted<Statement[]>([
      [12, () => super.statement(nesting + 1)],
      [ifRoom(1, 2), () => this.lookUp(nesting)],
      [ifRoom(ROUNDS.count, 2), () => [this.countedLoop(nesting)]],
      [ifRoom(ROUNDS.each, few.length && 2), () => [this.entityLoop(dice.pick(few), nesting)]],
      [this.rounds > 1 || this.result ? 2 : 0, () => [leave()]],
    ]);
  }
}
