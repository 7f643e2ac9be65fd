// Random expressions of each kind. None throws on refs, and none uses a function that differs between engines.
import { type Dice, times } from "../oracle/dice.js";
import { type Code, codeOf, joined, type Part } from "./code.js";
import { MEMBERS, NUMBERS, someNumber } from "./scene.js";
import { ARENAS, type Helper, Scope } from "./scope.js";

const [num, bool, test, piece] = ["number", "boolean", "test", "piece"].map(codeOf);

const OPERATORS = "+ + + - - - * * * / / % & | ^ << >> >>>".split(" ");
const ASSIGNMENTS = "= = = = += += -= -= *= /= %= &= |= ^= <<= >>= >>>= ||= &&= ??=".split(" ");
const COMPARISONS = "< <= > >= < > == != === !==".split(" ");
const EQUALITIES = ["==", "!=", "===", "!=="];
const ROUNDINGS = "abs sign floor ceil round trunc sqrt fround clz32".split(" ");
const NOTHINGS = ["null", "undefined", "void 0"];
const FIELDS = [...NUMBERS, "f32", "f32", "mass", "mass", "f64", "dir.z", "dir.x", "tint.w", "tint.y"];
const SPELLINGS = [
  ...["NaN", "Infinity", "(-Infinity)", "(-0)", "(1 / 0)", "(0 / 0)", "(2 ** 24)", "(2 ** 31)", "(2 ** 53)", "1.0"],
  ...["16777217", "2147483648", "9007199254740992", "0xff", "0b101", "0o17", "1_000", "1e3", ".1", "5.", "25e-2"],
  ...["Math.PI", "Math.SQRT1_2", "Math.LN2", "Number.EPSILON", "Number.MAX_SAFE_INTEGER", "Number.MIN_VALUE"],
  ...["Number.MAX_VALUE", "Number.NEGATIVE_INFINITY", "Number.NaN"],
];

export abstract class Expressions {
  readonly scope: Scope;
  /** Inside an effect's operands, where a write could come between JavaScript's read of the place and its store. */
  protected readOnly = false;

  constructor(
    readonly dice: Dice,
    readonly helpers: Helper[],
  ) {
    this.scope = new Scope(dice);
  }

  /** An expression that is there for what it writes. */
  abstract action(depth: number): Code;

  /** A factor for the weight of a form that writes. */
  protected get writes(): number {
    return Number(!this.readOnly);
  }

  value(kind: string, depth: number): Part {
    if (kind === "number") return this.number(depth);
    if (kind === "boolean") return this.boolean(depth);
    if (kind === "handle") return this.handle(depth);
    if (kind === "vector") return this.vector(depth);
    if (kind === "own vector") return this.ownVector();
    if (kind === "number?") return this.maybeNumber(depth);
    if (kind.endsWith("entity?")) return this.maybeEntity(kind.split(" ")[0], depth);
    return this.scope.pick(kind);
  }

  canMake(kind: string): boolean {
    if (kind === "own vector") return this.scope.has(kind) + this.scope.has("self") > 0;
    return /^(number|boolean|handle|vector)$|\?$/.test(kind) || this.scope.has(kind) > 0;
  }

  /** The choices among variables of these kinds. */
  protected named(weight: number, ...kinds: string[]): [number, () => string][] {
    return kinds.map((kind) => [weight * this.scope.has(kind), () => this.scope.pick(kind)]);
  }

  protected get hasOther(): number {
    return this.scope.has("others entity") | this.scope.has("crowd entity");
  }

  protected get hasEntity(): number {
    return this.scope.has("self") | this.hasOther;
  }

  protected other(): string {
    return this.dice.weighted(this.named(1, "others entity", "crowd entity"));
  }

  protected entity(): string {
    return this.dice.weighted(this.named(1, "self", "others entity", "crowd entity"));
  }

  private field(): string {
    const name = this.dice.pick(FIELDS);
    return this.dice.chance(0.05) && !name.includes(".") ? `["${name}"]` : `.${name}`;
  }

  protected literal(): string {
    if (this.dice.chance(0.15)) return this.dice.pick(SPELLINGS);
    const value = someNumber(this.dice);
    return value < 0 || Object.is(value, -0) ? `(-${-value})` : String(value);
  }

  /** The forms that give any kind from operands of that kind. */
  private anyKind(kind: string, depth: number): [number, () => Code][] {
    if (depth <= 0) return [];
    const { dice, scope } = this;
    const code = codeOf(kind);
    const inner = () => this.value(kind, depth - 1);
    const callable = this.callable(kind);
    return [
      [1.5, () => code`(${this.test(depth - 1)} ? ${inner()} : ${inner()})`],
      [0.4 * this.writes, () => code`(${this.action(depth - 1)}, ${inner()})`],
      [0.3 * this.writes * scope.has(kind, true), () => code`(${scope.pick(kind, true)} = ${inner()})`],
      [callable.length && 4, () => code`${this.call(dice.pick(callable), depth - 1)}`],
      [0.8, () => this.binding(depth - 1, (there) => code`(${there} ? ${inner()} : `, inner, kind)],
    ];
  }

  /** Puts a value in a scratch variable, which only the first branch of a `?:` may use. */
  private binding(depth: number, start: (there: Part) => Code, otherwise: () => Part, kind: string): Code {
    return codeOf(kind)`${this.guarded(depth, start)}${otherwise()})`;
  }

  /** Makes code that has a test, and may use what was tested wherever the test holds. */
  protected guarded(depth: number, make: (there: Part) => Code): Code {
    const { dice, scope } = this;
    const arena = dice.pick(ARENAS);
    const [kind, value] = dice.weighted<[string, Part]>([
      [3 * scope.has(arena), () => [`${arena} entity`, this.maybeEntity(arena, depth)]],
      [scope.has("self"), () => ["own members", `${scope.pick("self")}.burning`]],
      [this.hasOther, () => ["members", `${this.other()}.burning`]],
      [0.7, () => ["number", this.maybeNumber(depth)]],
      [0.3, () => ["boolean", this.boolean(depth)]],
    ]);
    return scope.withScratch(kind, (name) => {
      const there = dice.weighted([
        [2, () => piece`(${name} = ${value})`],
        [1, () => piece`null != (${name} = ${value})`],
        [1, () => piece`(${name} = ${value}) !== null && ${name} !== void 0`],
      ]);
      return { ...make(there), kind: "piece" };
    });
  }

  protected callable(gives?: string): Helper[] {
    if (this.readOnly) return [];
    return this.helpers.filter(
      (helper) =>
        (!gives || helper.gives === gives) &&
        this.scope.has(helper.name) &&
        helper.takes.every((kind) => this.canMake(kind)),
    );
  }

  protected call({ name, takes, needs }: Helper, depth: number): Code {
    const passed = takes.slice(0, needs + this.dice.below(takes.length - needs + 1));
    const values = passed.map((kind, i) => (i >= needs && this.dice.chance(0.2) ? "void 0" : this.value(kind, depth)));
    return piece`${this.scope.pick(name)}(${joined(values, ", ")})`;
  }

  protected get hasPlace(): number {
    const { scope } = this;
    return this.writes * (scope.has("self") | scope.has("own vector") | scope.has("number", true));
  }

  /** A write to a number of the entity's own, or to a variable. */
  protected assignment(depth: number): Code {
    const { dice, scope } = this;
    const place = dice.weighted<Part>([
      [4 * scope.has("self"), () => scope.pick("self") + this.field()],
      [1.5 * Number(this.canMake("own vector")), () => piece`${this.ownVector()}.${dice.pick("xy")}`],
      [4 * scope.has("own members"), () => `${scope.pick("own members")}.${dice.pick(Object.keys(MEMBERS))}`],
      [3 * scope.has("number", true), () => scope.pick("number", true)],
    ]);
    return dice.weighted([
      [12, () => piece`${place} ${dice.pick(ASSIGNMENTS)} ${this.number(depth)}`],
      [1, () => piece`${place}${dice.pick(["++", "--"])}`],
      [1, () => piece`${dice.pick(["++", "--"])}${place}`],
      [0.2, () => piece`${place} **= 2`],
    ]);
  }

  private plainNumber(): Part {
    const { dice, scope } = this;
    return dice.weighted<Part>([
      [3, () => this.literal()],
      ...this.named(4, "number"),
      [5 * this.hasEntity, () => this.entity() + this.field()],
      [2, () => piece`${this.vector(0)}.${dice.pick("xy")}`],
      [0.4 * this.hasEntity, () => `${this.entity()}.${dice.pick(["list", "wide", "dir"])}[${dice.below(3)}]`],
      ...["members", "own members"].map((kind): [number, () => string] => [
        5 * scope.has(kind),
        () => `${scope.pick(kind)}.${dice.pick(Object.keys(MEMBERS))}`,
      ]),
      [0.3 * scope.has("player"), () => `${scope.pick("player")}.speed`],
      [0.1 * scope.has("table"), () => `${scope.pick("table")}.length`],
      [0.1 * scope.has("others"), () => `${scope.pick("others")}.size`],
    ]);
  }

  number(depth: number): Code {
    const { dice, scope } = this;
    if (depth <= 0 || dice.chance(0.15)) return num`${this.plainNumber()}`;
    const inner = () => this.number(depth - 1 - dice.below(2));
    const loose = () => dice.pick([this.boolean, this.boolean, this.maybeNumber]).call(this, depth - 1);
    const index = () => (dice.chance(0.5) ? inner() : piece`${inner()} & 7`);
    const integer = () => piece`${inner()} | 0`;
    return dice.weighted([
      [9, () => num`(${inner()} ${dice.pick(OPERATORS)} ${inner()})`],
      [2, () => num`(${inner()}${times(2 + dice.below(2), () => [` ${dice.pick(OPERATORS)} `, inner()])})`],
      [1, () => num`(${dice.pick("--+~")}${inner()})`],
      [0.4, () => num`(${inner()} ** 2)`],
      [2.5, () => num`Math.${dice.pick(ROUNDINGS)}(${inner()})`],
      [
        1.2,
        () => num`Math.${dice.pick(["min", "max"])}(${joined(times(dice.pick([0, 1, 2, 2, 2, 2, 3]), inner), ", ")})`,
      ],
      [0.3, () => num`Math.imul(${inner()}, ${inner()})`],
      [1, () => num`(${inner()} ${dice.pick(["&&", "||", "||", "??"])} ${inner()})`],
      [1.2, () => num`(${this.maybeNumber(depth - 1)} ${dice.pick(["??", "??", "||"])} ${inner()})`],
      [0.4, () => num`(${dice.pick("+-~")}${loose()})`],
      [0.4, () => num`(${loose()} ${dice.pick(OPERATORS)} ${inner()})`],
      [0.1, () => num`(+(${this.boolean(depth - 1)} ${dice.pick(["&&", "||"])} ${inner()}))`],
      [1.2 * this.hasPlace, () => num`(${this.assignment(depth - 1)})`],
      [0.5 * this.writes * scope.has("number?", true), () => num`(${scope.pick("number?", true)} ??= ${inner()})`],
      [scope.has("table"), () => num`${scope.pick("table")}[${index()}]`],
      [0.5 * scope.has("KINDS"), () => num`${this.kindOf(depth)}.speed`],
      [0.3 * this.hasEntity, () => num`${this.entity()}.${dice.pick(["list", "wide"])}[(${inner()} >>> 0) % 3]`],
      [0.3, () => num`${this.vector(depth - 1)}.${dice.pick("xy")}`],
      [
        0.3 * this.hasEntity * scope.has("random"),
        () => num`${scope.pick("random")}(${this.entity()}, ${joined(times(1 + dice.below(2), integer), ", ")})`,
      ],
      ...this.anyKind("number", depth),
    ]);
  }

  protected kindOf(depth: number): Code {
    return piece`${this.scope.pick("KINDS")}[${this.number(depth - 1)} & 3]`;
  }

  private maybeNumber(depth: number): Code {
    const { dice, scope } = this;
    const code = codeOf("number?");
    const member = () => dice.pick(Object.keys(MEMBERS));
    const entity = () => this.maybeEntity(dice.pick(ARENAS), depth - 1);
    const looksUp = scope.has("others") * scope.has("crowd");
    return code`${dice.weighted<Part>([
      ...this.named(4, "number?"),
      [2 * this.hasEntity, () => `(${this.entity()}.burning?.${member()})`],
      [2 * looksUp, () => piece`(${entity()}?.${dice.pick([...FIELDS, "list[1]", `burning?.${member()}`])})`],
      [0.5, () => piece`(${this.test(depth - 1)} ? ${this.number(depth - 1)} : ${dice.pick(NOTHINGS)})`],
      [0.2, () => `(${dice.pick(NOTHINGS)})`],
    ])}`;
  }

  boolean(depth: number): Code {
    const { dice, scope } = this;
    const deep = Number(depth > 0);
    const inner = () => this.boolean(depth - 1);
    const equals = () => dice.pick(EQUALITIES);
    const arena = dice.pick(ARENAS);
    const entity = () => this.maybeEntity(arena, depth - 1);
    const looksUp = deep * scope.has(arena);
    return bool`${dice.weighted<Part>([
      [0.3, () => dice.pick(["true", "false", "(!0)", "(!1)"])],
      ...this.named(1, "boolean"),
      [this.hasEntity, () => `${this.entity()}.flag`],
      [0.2 * scope.has("player"), () => `${scope.pick("player")}.alive`],
      [0.2 * deep * scope.has("KINDS"), () => piece`${this.kindOf(depth)}.flies`],
      [6, () => piece`(${this.number(depth - 1)} ${dice.pick(COMPARISONS)} ${this.number(depth - 1)})`],
      [deep, () => piece`(${dice.pick(["!", "!", "!!"])}${this.test(depth - 1)})`],
      [1.5 * deep, () => piece`(${inner()} ${dice.pick(["&&", "||", "&&", "||", equals()])} ${inner()})`],
      [0.3 * deep, () => piece`(${inner()} || ${inner()} && ${inner()})`],
      [0.1 * deep, () => piece`(${inner()} ${dice.pick(COMPARISONS)} ${this.number(depth - 1)})`],
      [0.5 * deep, () => piece`(${this.handle(depth - 1)} ${equals()} ${this.handle(depth - 1)})`],
      [0.3 * deep, () => piece`(${this.maybeNumber(depth - 1)} ${equals()} ${dice.pick(NOTHINGS)})`],
      [0.3 * deep, () => piece`(${this.maybeNumber(depth - 1)} ${dice.pick(COMPARISONS)} ${this.number(0)})`],
      [0.3 * this.hasEntity, () => `(${this.entity()}.burning ${equals()} ${dice.pick(NOTHINGS)})`],
      [0.3 * looksUp, () => piece`(${entity()} ${equals()} ${dice.chance(0.5) ? entity() : dice.pick(NOTHINGS)})`],
      [0.2 * looksUp, () => piece`(${entity()}?.flag ?? ${inner()})`],
      ...this.anyKind("boolean", depth),
    ])}`;
  }

  /** Anything, as a condition. */
  test(depth: number): Code {
    const { dice, scope } = this;
    const arena = dice.pick(ARENAS);
    const inner = () => this.test(depth - 1);
    return test`${dice.weighted<Part>([
      [8, () => this.boolean(depth)],
      [1.5, () => this.number(depth)],
      [0.4, () => this.handle(depth)],
      [0.4 * this.hasEntity, () => `${this.entity()}.burning`],
      [depth > 0 ? 0.4 : 0, () => this.maybeNumber(depth)],
      [depth > 0 ? 0.5 * scope.has(arena) : 0, () => this.maybeEntity(arena, depth)],
      [depth > 0 ? 1.5 : 0, () => piece`(${inner()} ${dice.pick(["&&", "||"])} ${inner()})`],
      [depth > 0 ? 0.3 : 0, () => piece`(${inner()} ? ${inner()} : ${inner()})`],
    ])}`;
  }

  handle(depth: number): Code {
    const { dice, scope } = this;
    const arena = dice.pick(ARENAS);
    return codeOf("handle")`${dice.weighted<Part>([
      [0.3, () => "0"],
      ...this.named(2, "handle"),
      [4 * this.hasEntity, () => `${this.entity()}.${dice.pick(["link", "link", "links[0]", "links[1]"])}`],
      [2 * this.hasEntity * scope.has("handleOf"), () => `${scope.pick("handleOf")}(${this.entity()})`],
      [depth > 0 ? 0.5 : 0, () => piece`(${this.handle(depth - 1)} || ${this.handle(depth - 1)})`],
      [depth > 0 ? 0.5 * scope.has(arena) : 0, () => piece`(${this.maybeEntity(arena, depth - 1)}?.link ?? 0)`],
      ...this.anyKind("handle", depth),
    ])}`;
  }

  protected maybeEntity(arena: string, depth: number): Part {
    const { dice, scope } = this;
    const kind = `${arena} entity?`;
    const row = () => (dice.chance(0.8) ? piece`${this.number(depth - 1)} & 7` : this.number(depth - 1));
    const inner = () => this.maybeEntity(arena, depth - 1);
    return dice.weighted<Part>([
      [0.01, () => `(${dice.pick(NOTHINGS)})`],
      ...this.named(6, kind),
      ...this.named(4, `${arena} entity`),
      [5 * scope.has(arena), () => piece`${scope.pick(arena)}.get(${this.handle(depth - 1)})`],
      [4 * scope.has(arena), () => piece`${scope.pick(arena)}.atRow(${depth > 0 ? row() : dice.below(4)})`],
      [depth > 0 ? 1 : 0, () => piece`(${inner()} ${dice.pick(["??", "||", "&&"])} ${inner()})`],
      ...this.anyKind(kind, depth),
    ]);
  }

  protected ownVector(): string {
    const { dice, scope } = this;
    return dice.weighted([
      ...this.named(2, "own vector"),
      [scope.has("self"), () => `${scope.pick("self")}.${dice.pick(["pos", "vel"])}`],
    ]);
  }

  /** Anything with an `x` and a `y`. */
  protected vector(depth: number): Part {
    const { dice, scope } = this;
    const part = () => (depth > 0 ? this.number(depth - 1) : this.literal());
    const callable = depth > 0 ? this.callable("vector") : [];
    return dice.weighted<Part>([
      ...this.named(2, "vector", "own vector"),
      [4 * this.hasEntity, () => `${this.entity()}.${dice.pick(["pos", "vel"])}`],
      [0.5 * scope.has("player"), () => `${scope.pick("player")}.pos`],
      [depth > 0 ? 0.5 * scope.has("KINDS") : 0, () => piece`${this.kindOf(depth)}.size`],
      [depth > 0 ? 3 : 0.01, () => piece`({ x: ${part()}, y: ${part()} })`],
      [depth > 0 ? 0.5 : 0, () => piece`({ y: ${part()}, x: ${part()} })`],
      [depth > 0 ? 1 : 0, () => piece`(${this.test(depth - 1)} ? ${this.vector(depth - 1)} : ${this.vector(0)})`],
      [callable.length && 4, () => this.call(dice.pick(callable), depth - 1)],
    ]);
  }
}
