// Adds to the random programs effects, removals, optional fields, and vectors with any index.
import { LookupGenerator } from "./generate-lookups.js";
import {
  binary,
  call,
  type Effect,
  type Expression,
  literal,
  partsOf,
  read,
  type Shape,
  type Statement,
  unary,
  type Variable,
} from "./tree.js";

const isWritten = ({ name }: Variable) => name !== "id";

export class EffectGenerator extends LookupGenerator {
  /** The entity's own optional field. A function does not see it. */
  optional: Variable | undefined;
  /** Whether that is known to be there. */
  isThere = false;
  /** The one way of combining that each field, table and number has in this program. */
  readonly ways = new Map<string, string>();

  override program(): Statement[] {
    return [{ is: "block", body: super.program() }, ...this.effects(0)];
  }

  /** An index that is no constant, and is often outside a vector. */
  varyingIndex(depth: number): Expression {
    const { dice } = this;
    const any = this.numeric(0, Math.min(depth - 1, 1));
    if (dice.chance(0.2)) return call("f64", any);
    const varying = this.hasEntity ? binary("^", { is: "row" }, any) : call("f64", any);
    return binary("-", binary("&", varying, literal(dice.pick([1, 3, 7]))), literal(dice.below(2)));
  }

  /** Choices, for `weighted`, of reads of an optional field's member that give this shape. */
  chains({ kind, width }: Shape, depth: number): [number, () => Expression][] {
    const { dice, optional } = this;
    const fitting = (field?: Variable) =>
      field?.members.filter((each) => each.kind === kind && each.width === width) ?? [];
    const fallback = () => this.expression({ kind, width }, depth - 1);
    const own = (): Expression => ({
      is: "chain",
      operands: [read(optional), read(dice.pick(fitting(optional))), fallback()],
    });
    const others = (of: Variable): Expression => {
      const entity = this.entity(of, depth - 1);
      const parts = [of.optional, dice.pick(fitting(of.optional))];
      const reads = parts.map((field): Expression => ({ is: "member", of, field, operands: [entity] }));
      return { is: "chain", isTested: this.present.includes(entity.variable), operands: [...reads, fallback()] };
    };
    const arenas = this.arenas.filter((of) => fitting(of.optional).length);
    return [
      [depth > 0 && fitting(optional).length ? 1.5 : 0, own],
      [depth > 0 && arenas.length ? 1.5 : 0, () => others(dice.pick(arenas))],
    ];
  }

  override members(shape: Shape, depth: number): [number, () => Expression][] {
    const { dice } = this;
    const vectors = [
      ...this.scope.map((variable) => [variable, read(variable)]),
      ...this.present.flatMap((local) =>
        local.of.fields.map((field) => [field, { is: "member", of: local.of, field, operands: [read(local)] }]),
      ),
    ].filter(([{ kind, width }]) => width && kind === shape.kind);
    const vector = () =>
      shape.kind === "numeric" && dice.chance(0.3) ? this.numeric(dice.pick([2, 3]), depth - 1) : dice.pick(vectors)[1];
    const pick = (): Expression => ({ is: "pick", operands: [vector(), this.varyingIndex(depth)] });
    return [
      ...super.members(shape, depth),
      ...this.chains(shape, depth),
      [depth > 0 && !shape.width && vectors.length ? 1.5 : 0, pick],
    ];
  }

  wayOf(of: Variable, field?: Variable): string {
    const key = `${(of.same ?? of).name}.${field?.name}`;
    // Assigning an optional field whole assigns each member.
    const isAssigned =
      (field ?? of).kind === "bool" || field?.kind === "handle" || (field?.within && this.isReplaced(of));
    if (!this.ways.has(key))
      this.ways.set(key, isAssigned ? "=" : this.dice.pick(["+", "+", "+", "=", "=", "max", "min"]));
    return this.ways.get(key);
  }

  /** Whether this program may assign the optional field whole, in other entities of that arena. */
  isReplaced(of: Variable): boolean {
    const key = `${(of.same ?? of).name} whole`;
    if (!this.ways.has(key)) this.ways.set(key, this.dice.pick(["=", ""]));
    return this.ways.get(key) === "=";
  }

  /** A value that reads none of those directly, since a place cannot be assigned what is made from it. */
  valueWithout(shape: Shape, places: Variable[]): Expression {
    const value = this.expression(shape, this.dice.below(3));
    const reads = partsOf(value).map(({ field, variable, of }) => field ?? variable ?? of?.same ?? of);
    return places.some((place) => reads.includes(place)) ? this.valueWithout(shape, places) : value;
  }

  effect(of: Variable, field: Variable | undefined, ...where: Expression[]): Effect {
    const { dice } = this;
    const { kind = "numeric", width } = field ?? of;
    const way = this.wayOf(of, field);
    const isElement = width > 0 && (kind === "handle" || dice.chance(0.4));
    const isConstant = isElement && dice.chance(0.6);
    const shape: Shape = { kind, width: isElement || dice.chance(0.15) ? 0 : width };
    const isStep = way === "+" && dice.chance(0.2);
    const value = isStep ? literal(1) : this.valueWithout(shape, way === "=" ? [field ?? of.same ?? of] : []);
    const operands = [value, ...where, ...(isElement && !isConstant ? [this.varyingIndex(1)] : [])];
    const operator = way === "+" ? dice.pick("++-") : way;
    return { is: "effect", of, field, index: isConstant ? dice.below(width) : undefined, operator, operands };
  }

  replacement(field: Variable, local?: Variable): Statement {
    const { dice } = this;
    const given = dice.chance(0.35) ? null : field.members.filter(() => dice.chance(0.7));
    const values = (given ?? []).map((member) => this.valueWithout(member, local ? [member] : []));
    return { is: "replace", of: local?.of, field, given, operands: local ? [...values, read(local)] : values };
  }

  /** A write to an entity that is known to be there. */
  onEntity(local: Variable): Statement {
    const { dice } = this;
    const { of } = local;
    const { optional } = of;
    const member = (): Statement => {
      const body: Statement[] = [this.effect(of, dice.pick(optional.members), read(local))];
      // So that some members are written, of a field that is not there in the end.
      if (this.isReplaced(of) && dice.chance(0.5)) body.unshift(this.replacement(optional, local));
      const value: Expression = { is: "member", of, field: optional, operands: [read(local)] };
      return { is: "if", value, body, otherwise: [] };
    };
    return dice.weighted<Statement>([
      [6, () => this.effect(of, dice.pick(of.fields.filter(isWritten)), read(local))],
      [optional?.members.length ? 5 : 0, member],
      [optional && this.isReplaced(of) ? 3 : 0, () => this.replacement(optional, local)],
      [0.7, () => ({ is: "remove", of, operands: [read(local)] })],
    ]);
  }

  /** Looks an entity up, to write to it. */
  onFound(of: Variable): Statement {
    const { dice, scope, present } = this;
    const value = this.entity(of, 1 + dice.below(2));
    const variable = this.local({ kind: "entity", width: 0, of });
    this.present = [...present, variable];
    const body = Array.from({ length: 1 + dice.below(3) }, () => this.onEntity(variable));
    Object.assign(this, { scope, present });
    const test: Statement = { is: "if", value: read(variable), body, otherwise: [] };
    return { is: "block", body: [{ is: "declare", variable, value }, test] };
  }

  removal(of: Variable): Statement {
    const { dice } = this;
    const operand = dice.chance(0.3) ? { is: "this" } : dice.chance(0.5) ? this.handle(1) : this.entity(of, 1);
    return { is: "if", value: this.bool(1), body: [{ is: "remove", of, operands: [operand] }], otherwise: [] };
  }

  /** Tests the entity's own optional field, whose members can then be read and written as fields are. */
  tested(nesting: number): Statement {
    const { dice, scope, optional } = this;
    this.scope = [...scope, ...optional.members];
    this.isThere = true;
    const inside = this.block(1 + dice.below(3), nesting + 1);
    Object.assign(this, { scope, isThere: false });
    const outside = dice.chance(0.4) ? [this.replacement(optional)] : [];
    if (dice.chance(0.7)) return { is: "if", value: read(optional), body: inside, otherwise: outside };
    return { is: "if", value: unary("!", read(optional)), body: outside, otherwise: inside };
  }

  effects(nesting: number): Statement[] {
    const { dice, optional, present, arenas } = this;
    const tables = this.tables.filter(({ property }) => !property);
    const numbers = this.scope.filter(({ role }) => role === "record");
    const vectors = this.scope.filter(({ role, width }) => role === "field" && width);
    const put = (field: Variable): Statement => ({
      is: "put",
      field,
      operands: [this.expression({ kind: field.kind, width: 0 }, 2), this.varyingIndex(2)],
    });
    const onTable = (of: Variable) => this.effect(of, undefined, this.index(of, 2));
    const links = vectors.find(({ kind }) => kind === "handle");
    const linked = present.filter(({ of }) => of.fields.includes(links));
    const copy = (local: Variable): Statement =>
      dice.chance(0.5)
        ? { is: "effect", of: local.of, field: links, operator: "=", operands: [read(links), read(local)] }
        : {
            is: "assign",
            variable: links,
            value: { is: "member", of: local.of, field: links, operands: [read(local)] },
          };
    const mayChange = optional && !this.isThere;
    const statement = dice.weighted<Statement>([
      [present.length && 10, () => this.onEntity(this.recent(present))],
      [4, () => this.onFound(dice.pick(arenas))],
      [tables.length && 3, () => onTable(dice.pick(tables))],
      [numbers.length && 2, () => this.effect(dice.pick(numbers), undefined)],
      [1, () => this.removal(dice.pick(arenas))],
      [vectors.length && 0.7, () => put(dice.pick(vectors))],
      [linked.length && 2, () => copy(dice.pick(linked))],
      [mayChange ? 1 : 0, () => this.replacement(optional)],
      [mayChange && nesting < 4 ? 1.5 : 0, () => this.tested(nesting)],
    ]);
    return [statement];
  }

  override statement(nesting: number): Statement[] {
    // A function in text changes nothing outside itself.
    const chance = this.hasEntity ? (nesting ? 0.45 : 0.25) : 0;
    return this.dice.chance(chance) ? this.effects(nesting) : super.statement(nesting);
  }
}
