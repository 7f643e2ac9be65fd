// Random expressions that are there for what they write: to variables, to the entity's own fields, and as effects.
import { times } from "../oracle/dice.js";
import { type Code, codeOf, joined, type Part } from "./code.js";
import { Expressions } from "./expressions.js";
import { MEMBERS } from "./scene.js";
import { ARENAS } from "./scope.js";

const [action, piece] = ["action", "piece"].map(codeOf);

export class Actions extends Expressions {
  action(depth: number): Code {
    const { dice, scope } = this;
    const deep = Number(depth > 0);
    const inner = () => this.action(depth - 1);
    const callable = depth > 0 ? this.callable() : [];
    const assignable = scope.variables.filter((each) => each.assignable && each.kind !== "number");
    const reassign = ({ name, kind } = dice.pick(assignable)) => piece`${name} = ${this.value(kind, depth)}`;
    return action`${dice.weighted<Part>([
      [0.01, () => "void 0"],
      [10 * this.hasPlace, () => this.assignment(depth)],
      [2.5 * scope.has("self"), () => this.ownWrite(depth)],
      [2 * scope.has("self"), () => this.trace()],
      [
        4 * scope.has("number", true),
        () => piece`${scope.pick("number", true)} ${dice.pick(["=", "+="])} ${this.number(depth - 1)}`,
      ],
      [assignable.length && 3, reassign],
      [6 * this.hasOther, () => this.asEffect(() => this.effectOnEntity(depth))],
      [1.5 * scope.has("stats"), () => this.asEffect(() => this.effectOnParameter(depth))],
      [0.3 * scope.has("others") * scope.has("crowd"), () => this.removal(depth)],
      [callable.length && 4, () => this.call(dice.pick(callable), depth - 1)],
      [1.5 * deep, () => piece`${this.test(depth - 1)} ${dice.pick(["&&", "||"])} (${inner()})`],
      [0.7 * deep, () => piece`${this.test(depth - 1)} ? (${inner()}) : (${inner()})`],
      [0.7 * deep, () => piece`(${inner()}, ${inner()})`],
      [0.1 * deep, () => piece`void (${inner()})`],
      [0.2 * deep, () => piece`${this.value("number?", depth - 1)} ?? (${inner()})`],
      [deep, () => this.guarded(depth - 1, (there) => piece`${there} && (${inner()})`)],
    ])}`;
  }

  private trace(): string {
    const trace = `${this.scope.pick("self")}.trace`;
    return `${trace} = (${trace} * 31 + ${1 + this.dice.below(30)}) | 0`;
  }

  private members(depth: number): Code {
    const names = Object.keys(MEMBERS).filter(() => this.dice.chance(0.85));
    const members = names.map((name) => [`${name}: `, this.number(depth - 1)]);
    return piece`{ ${joined(members, ", ")} }`;
  }

  private handleOrEntity(depth: number): Part {
    return this.hasEntity && this.dice.chance(0.4) ? this.entity() : this.handle(depth);
  }

  /** A write to a field that is no number. */
  private ownWrite(depth: number): Part {
    const { dice, scope } = this;
    const self = scope.pick("self");
    const whole = dice.pick(["dir", "tint", "list", "wide", "links"]);
    return dice.weighted<Part>([
      [3, () => piece`${self}.flag ${dice.pick(["=", "=", "||=", "&&="])} ${this.boolean(depth)}`],
      [2, () => piece`${self}.link = ${this.handleOrEntity(depth)}`],
      [3, () => piece`${self}.${dice.pick(["pos", "vel"])} = ${this.vector(depth)}`],
      [2 * this.hasOther, () => `${self}.${whole} = ${this.other()}.${whole}`],
      [
        1,
        () =>
          piece`${self}.${dice.pick(["list", "wide"])} = [${joined(
            times(3, () => this.number(depth - 1)),
            ", ",
          )}]`,
      ],
      [1.5, () => piece`${self}.burning ${dice.pick(["=", "=", "??="])} ${this.members(depth)}`],
    ]);
  }

  private asEffect(make: () => Part): Part {
    this.readOnly = true;
    const made = make();
    this.readOnly = false;
    return made;
  }

  /** The terms are small and exact, so a sum is the same in any order and rounds nowhere. */
  private sum(place: Part, depth: number, scale = ""): Code {
    const { dice } = this;
    if (dice.chance(0.25)) return piece`${place}${dice.pick(["++", "--"])}`;
    return piece`${place} ${dice.pick(["+=", "-="])} (${this.number(depth)} & 63)${scale}`;
  }

  private extreme(name: string, place: string, value: Part): Code {
    return piece`${place} = Math.${name}(${joined(this.dice.chance(0.7) ? [place, value] : [value, place], ", ")})`;
  }

  private effectOnEntity(depth: number): Part {
    const { dice } = this;
    const other = this.other();
    const number = () => this.number(depth);
    return dice.weighted<Part>([
      [2, () => this.sum(`${other}.hits`, depth)],
      [1, () => this.sum(`${other}.${dice.pick(["heat", "push.x", "push.y"])}`, depth, " / 4")],
      [1, () => piece`${other}.wear += ${number()} & 63`],
      [1, () => this.extreme("max", `${other}.high`, number())],
      [1, () => this.extreme("min", `${other}.low`, number())],
      [1, () => this.extreme("min", `${other}.least`, piece`${number()} | 0`)],
      [1, () => piece`${other}.last = ${number()}`],
      [1, () => piece`${other}.seen = ${this.boolean(depth)}`],
      [1, () => piece`${other}.by = ${this.handleOrEntity(depth)}`],
      [1, () => piece`${other}.home = ${this.vector(depth)}`],
      [1, () => piece`${other}.mark = ${dice.chance(0.4) ? "null" : this.members(depth)}`],
    ]);
  }

  private effectOnParameter(depth: number): Part {
    const { dice, scope } = this;
    const stats = () => scope.pick("stats");
    const number = () => this.number(depth);
    const index = () => (dice.chance(0.3) ? number() : piece`${number()} & 7`);
    return dice.weighted<Part>([
      [2, () => this.sum(`${stats()}.total`, depth, " / 4")],
      [1, () => this.extreme("max", `${stats()}.best`, number())],
      [1, () => piece`${stats()}.last = ${number()}`],
      [1, () => piece`${stats()}.any = ${this.boolean(depth)}`],
      [scope.has("counts"), () => piece`${scope.pick("counts")}[${index()}]++`],
      [scope.has("latest"), () => piece`${scope.pick("latest")}[${index()}] = ${number()}`],
      [scope.has("sums"), () => this.sum(piece`${scope.pick("sums")}[${number()} & 3]`, depth)],
    ]);
  }

  private removal(depth: number): Code {
    const { dice, scope } = this;
    const arena = dice.pick(ARENAS);
    const entities = this.named(2, `${arena} entity`, ...(arena === "crowd" ? ["self"] : []));
    const entity = dice.weighted<Part>([[1, () => this.handle(depth)], ...entities]);
    return piece`${this.test(depth - 1)} && ${scope.pick(arena)}.remove(${entity})`;
  }
}
