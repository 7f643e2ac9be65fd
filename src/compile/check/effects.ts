// Writes to places, and removals. How a write combines with others is told from its value, not from how it is spelt.

import type { Cell } from "../../schema/kinds.js";
import type { Field } from "../../schema/shape.js";
import { type Combining, type EffectTarget, OWN_ARENA } from "../ir/program.js";
import { Mistake } from "../mistake.js";
import type { BoundArena, Signature, SourceKind } from "../signature.js";
import { type Builder, constantsOf, describe, type Term } from "./builder.js";
import type { Step, Value } from "./checked.js";
import { wherePicked } from "./elements.js";
import { type Identities, withoutCopies } from "./identities.js";
import type { Inputs } from "./inputs.js";
import { type Assignment, checkNoneIsLost, WORDINGS } from "./lost-writes.js";
import { DOUBLE, widest } from "./numbers.js";
import type { Entity, Operand } from "./operands.js";
import { FUNCTIONS, UNARY } from "./operations.js";
import { isNull, type Others } from "./others.js";
import type { Place, Spot } from "./places.js";
import { checkFits } from "./variables.js";

const WAYS: Readonly<Record<Combining, string>> = { add: "+= or -=", max: "max", min: "min", assign: "=" };

function nameOf(target: EffectTarget): string {
  if (target.to === "table") return `table ${target.table}`;
  if (target.to === "record") return `record ${target.number}`;
  return `${target.to} ${target.arena} ${(target.to === "field" ? target.column : target.presence).place}`;
}

/** If the value is the greatest (or least) of what the spot holds and some others, those others. */
function rivalsIn(value: Value, extreme: "max" | "min", spot: Spot, identities: Identities): Value[] | undefined {
  // For each value that is reached, the call that takes it and that call's other argument.
  const reached = new Map<Value, { call: Value; rival: Value } | undefined>([[withoutCopies(value), undefined]]);
  for (const [current, from] of reached) {
    if (from && spot.isReadBy(current, identities)) {
      const rivals: Value[] = [];
      for (let link: typeof from | undefined = from; link; link = reached.get(link.call)) rivals.push(link.rival);
      return rivals;
    }
    if (current.step !== "compute" || current.operation !== FUNCTIONS[extreme]) continue;
    for (const [i, arg] of current.args.map(withoutCopies).entries()) {
      if (!reached.has(arg)) reached.set(arg, { call: current, rival: current.args[1 - i] });
    }
  }
  return undefined;
}

export class Effects {
  readonly #builder: Builder;
  readonly #inputs: Inputs;
  readonly #others: Others;
  readonly #ownArena: number;
  readonly #sourceKind: SourceKind;
  /** The place of each effect among the program's, by the name of its target. */
  readonly #numbers = new Map<string, number>();
  /** The effects that have only been touched so far, and so may yet combine in any way. */
  readonly #undecided = new Set<number>();
  readonly #assignments = new Map<Step, Assignment>();

  constructor(builder: Builder, inputs: Inputs, others: Others, { arenas, sourceKind }: Signature) {
    this.#sourceKind = sourceKind;
    this.#builder = builder;
    this.#inputs = inputs;
    this.#others = others;
    this.#ownArena = arenas.find(({ isOwn }) => isOwn)?.first ?? OWN_ARENA;
  }

  /** Throws unless the place takes the operator, which is "" for `=` and "+" for `+=`. */
  checkOperator({ text, family }: Place, operator: string): void {
    const isSum = operator === "+" || operator === "-";
    if (operator === "" || (isSum && family === "number")) return;
    const { at } = this.#builder;
    if (family !== "number") {
      const example = `if (…) ${text} = ${family === "bool" ? "true" : WORDINGS[this.#sourceKind].self}`;
      throw new Mistake(at, `${text} is a ${family}, and not this entity's own, so it takes only =. Write ${example}`);
    }
    const instead = operator === "*" ? `${text} += ${text} * (factor - 1)` : `${text} += change`;
    const advice = `It takes +=, -=, max, min and =. Write ${instead}, or ${text} = value`;
    throw new Mistake(at, `Many entities may write ${text} in one run, so it takes no ${operator}=. ${advice}`);
  }

  /** The operator has passed `checkOperator`. */
  write(place: Place, operator: string, term: Term): void {
    const { text, family, spots, isVector, picked } = place;
    checkFits(this.#builder.at, text, family, isVector ? spots.length : 0, term);
    const { parts } = operator === "-" ? this.#negated(term) : term;
    for (const [i, spot] of spots.entries()) {
      const value = parts[term.isVector ? i : 0];
      wherePicked(this.#builder, picked, i, () => {
        if (operator === "") this.#assign(place, spot, value, term.isUniform);
        else this.#contribute(place, spot, "add", value);
      });
    }
  }

  /** In f64, where the least int has an opposite. */
  #negated(term: Term): Term {
    const builder = this.#builder;
    return builder.apply(UNARY["-"], constantsOf(term) ? term : builder.widened(term, widest([term.type], DOUBLE)));
  }

  #assign(place: Place, spot: Spot, value: Value, isUniform: boolean): void {
    const { at, calls, identities } = this.#builder;
    for (const extreme of ["max", "min"] as const) {
      const rivals = rivalsIn(value, extreme, spot, identities);
      if (!rivals) continue;
      for (const rival of rivals) this.#contribute(place, spot, extreme, rival);
      return;
    }
    this.#assignments.set(this.#contribute(place, spot, "assign", value), {
      place,
      spot,
      at,
      calls: [...calls],
      sourceKind: this.#sourceKind,
      isUniform,
    });
  }

  #contribute({ text, index }: Place, { target, element }: Spot, combining: Combining, value: Value): Step {
    const { at } = this.#builder;
    const effect = this.#numberOf(target, combining);
    const { effects } = this.#inputs.needs;
    if (this.#undecided.delete(effect)) effects[effect] = { ...target, combining };
    const earlier = effects[effect].combining;
    if (earlier === combining) return this.#builder.add({ step: "effect", at, effect, index, element, value });
    const whole = { field: "field", table: "table", record: "number", blanks: "field" }[target.to];
    const clash = `This writes ${text} with ${WAYS[combining]}, and the kernel also writes that ${whole} with ${WAYS[earlier]}`;
    throw new Mistake(at, `${clash}. The two have no order. Keep to one way, or write two kernels`);
  }

  #numberOf(target: EffectTarget, combining: Combining): number {
    const name = nameOf(target);
    const number = this.#numbers.get(name) ?? this.#inputs.needs.effects.push({ ...target, combining }) - 1;
    this.#numbers.set(name, number);
    return number;
  }

  /**
   * For a member of an optional field that is assigned null. The run blanks each written member of a field that ends up
   * null, so a write of 0 will do, in whichever way the kernel writes that member elsewhere.
   */
  touch({ spots, index, family }: Place): void {
    const builder = this.#builder;
    const [value] = builder.constants(family, [0]).parts;
    for (const { target, element } of spots) {
      const isNew = !this.#numbers.has(nameOf(target));
      const effect = this.#numberOf(target, "assign");
      if (isNew) this.#undecided.add(effect);
      builder.add({ step: "effect", at: builder.at, effect, index, element, value });
    }
  }

  /** Empties the strings and objects of an optional field: that of the entity, or else the kernel's own. */
  blank(entity: Entity | undefined, { place, cell }: Field): void {
    const builder = this.#builder;
    const arena = entity ? entity.arena.first : this.#ownArena;
    const effect = this.#numberOf({ to: "blanks", arena, presence: { place, cell: cell as Cell } }, "assign");
    const [index] = (entity ? this.#others.rowOf(entity) : builder.ownRow()).parts;
    builder.add({ step: "effect", at: builder.at, effect, index, element: 0, value: builder.number(0).parts[0] });
  }

  /** `arena.remove(operand)`. The entity need not be there. */
  remove(arena: BoundArena, operand: Operand): void {
    if (isNull(operand)) return;
    const [row] = this.#rowIn(arena, operand).parts;
    const { removals } = this.#inputs.needs;
    if (!removals.includes(arena.first)) removals.push(arena.first);
    this.#builder.add({ step: "remove", at: this.#builder.at, arena: arena.first, row });
  }

  #rowIn(arena: BoundArena, operand: Operand): Term {
    const [builder, others] = [this.#builder, this.#others];
    if (operand.kind === "entity" && operand.arena.first === arena.first) return others.rowOf(operand);
    const handle = others.term(operand);
    if (handle.isVector || handle.type.family !== "handle") {
      const { name } = arena;
      const advice = handle.isVector
        ? `Remove one at a time, as in ${name}.remove(v[i])`
        : `Write ${name}.remove(this), or for a row's number ${name}.remove(${name}.atRow(i))`;
      throw new Mistake(builder.at, `remove takes an entity or a handle, not ${describe(handle)}. ${advice}`);
    }
    const isSelf = arena.isOwn && withoutCopies(handle.parts[0]).step === "self";
    return isSelf ? builder.ownRow() : others.rowOf(others.get(arena, handle));
  }

  /** The checks that need the whole program. */
  finish(): void {
    if (this.#assignments.size > 0) checkNoneIsLost(this.#builder.steps, this.#assignments, this.#builder.identities);
  }
}
