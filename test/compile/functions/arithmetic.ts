// Functions of nothing but short sums, tests and loops, on a few variables, with constants at the edges of i32 and f32.
// They are where a kernel works in a narrower type than a double, because it has found bounds for a number.
import { times } from "../oracle/dice.js";
import { type Code, codeOf, type Part } from "./code.js";
import { NUMBERS, OUTPUTS } from "./scene.js";
import { Statements } from "./statements.js";

const [num, test, action, statement] = ["number", "test", "action", "statement"].map(codeOf);

const CONSTANTS = [
  ...[0, 0, 1, 1, 1, 2, 2, 3, 4, 7, 16, 127, 128, 255, 256, 65535, 65536, 0.5, 0.1, 1.5],
  ...[2 ** 22, 2 ** 23, 2 ** 24 - 1, 2 ** 24, 2 ** 24 + 1, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53, Infinity],
];
const FIELDS = [...NUMBERS, "i8", "u8", "f32", "mass", "pos.x"];
const OPERATORS = "+ + + - - - * * * / / % % & & | ^ << >> >>>".split(" ");
const COMPARISONS = "< <= > >= < <= > >= === !==".split(" ");

export class Arithmetic extends Statements {
  /** A function has only a few fields and constants, so that it often uses again what it has tested. */
  private readonly fields = times(1 + this.dice.below(3), () => `e.${this.dice.pick(FIELDS)}`);
  private readonly constants = times(2 + this.dice.below(4), () => this.dice.pick(CONSTANTS));

  protected override literal(): string {
    const value = this.dice.pick(this.constants);
    return this.dice.chance(0.25) ? `(-${value})` : String(value);
  }

  private operand(): Part {
    const { dice } = this;
    return dice.weighted([[2, () => this.literal()], [3, () => dice.pick(this.fields)], ...this.numbers(4)]);
  }

  private numbers(weight: number): [number, () => string][] {
    const locals = this.scope.variables.filter(({ name, kind }) => kind === "number" && /^[vi]\d/.test(name));
    return [[locals.length && weight, () => this.dice.pick(locals).name]];
  }

  override number(depth: number): Code {
    const { dice, scope } = this;
    if (depth <= 0 || dice.chance(0.1)) return num`${this.operand()}`;
    const inner = () => this.number(depth - 1);
    const second = () => (dice.chance(0.4) ? this.literal() : inner());
    return dice.weighted([
      [10, () => num`(${inner()} ${dice.pick(OPERATORS)} ${second()})`],
      [1, () => num`(-${inner()})`],
      [0.5, () => num`(${inner()} | 0)`],
      [3, () => num`Math.${dice.pick("abs sign floor floor ceil round trunc sqrt fround".split(" "))}(${inner()})`],
      [2, () => num`Math.${dice.pick(["min", "max"])}(${inner()}, ${second()})`],
      [1, () => num`(${this.test(depth - 1)} ? ${inner()} : ${second()})`],
      [2, () => this.bounded()],
      [2, () => this.decision(2)],
      [0.5, () => num`${scope.pick("table")}[${inner()}]`],
    ]);
  }

  /** Compares a number with a constant, and works on it on both sides. */
  private bounded(): Code {
    const { dice } = this;
    const x = this.operand();
    const side = () => dice.pick([x, x, this.literal(), [x, ` ${dice.pick("+-*")} `, this.literal()]]);
    return num`(${x} ${dice.pick(COMPARISONS)} ${this.literal()} ? ${side()} : ${side()})`;
  }

  /** Choices within choices, whose tests have parts in common. */
  private decision(depth: number): Code {
    const { dice } = this;
    if (depth === 0) return num`${dice.below(99)}`;
    const part = () => dice.pick(["", "", "!"]) + dice.pick(["e.flag", "(e.i8 > 1)", "(e.mass < 2)"]);
    const parts = times(1 + dice.below(2), part).join(dice.pick([" && ", " || "]));
    return num`(${parts} ? ${this.decision(depth - 1)} : ${this.decision(depth - 1)})`;
  }

  /** Works on a whole number that has failed a test on either side, as NaN does too. */
  private between(): Code {
    const { dice, scope } = this;
    const x = scope.pick("number", true);
    const whole = dice.pick(["Math.floor(e.f32)", "Math.round(e.f64)", ...this.fields]);
    const [below, above] = [dice.pick(["<", "<="]), dice.pick([">", ">="])];
    const outside = `${x} ${below} ${dice.pick([-129, -1, 0, 1])} || ${x} ${above} ${dice.pick([2, 128, 256, 2 ** 31])}`;
    const use = `e.${dice.pick(["out2", "out3", "u8", "i8"])} = ${x} ${dice.pick("+-*")} ${dice.pick([1, 1, -1, 2])}`;
    return action`${x} = ${whole}, ${outside} || (${use})`;
  }

  override test(depth: number): Code {
    const { dice } = this;
    const inner = () => this.test(depth - 1);
    return dice.weighted([
      [6, () => test`(${this.number(depth - 1)} ${dice.pick(COMPARISONS)} ${this.operand()})`],
      [1, () => test`${this.number(depth)}`],
      [3, () => test`${dice.pick(["e.flag", "e.flag", `(${this.fields[0]} > 1)`])}`],
      [1, () => test`(e.flag ${dice.pick(["&&", "||"])} ${this.fields[0]} > 1)`],
      [depth > 0 ? 2 : 0, () => test`(${inner()} ${dice.pick(["&&", "||"])} ${inner()})`],
      [depth > 0 ? 0.5 : 0, () => test`(!${inner()})`],
    ]);
  }

  override action(depth: number): Code {
    const { dice, scope } = this;
    if (scope.has("number", true) && dice.chance(0.15)) return this.between();
    const place = dice.weighted([
      [4, () => `e.${dice.pick(FIELDS)}`],
      [2, () => `e.${dice.pick(OUTPUTS.slice(2))}`],
      [5 * scope.has("number", true), () => scope.pick("number", true)],
    ]);
    if (dice.chance(0.1)) return action`${place}${dice.pick(["++", "--"])}`;
    return action`${place} ${dice.pick(["=", "=", "=", "+=", "-=", "*="])} ${this.number(depth - dice.below(2))}`;
  }

  override declaration(): Code {
    const [name, value] = [this.scope.newName(), this.number(this.dice.below(3))];
    this.scope.variables.push({ name, kind: "number", assignable: true });
    return statement`let ${name} = ${value};`;
  }
}
