// The variables that a loop changes are *carried*: they lie in locals, which each round reads first and writes last.
// What sorts of value one holds is known only after the body, so the body is checked again until no new sort turns up.
import type { Label } from "../../ir/program.js";
import { Mistake } from "../../mistake.js";
import { type Builder, scalarOf, type Term } from "../builder.js";
import type { Local, Value } from "../checked.js";
import type { Inputs } from "../inputs.js";
import { BINARY, SELECT } from "../operations.js";
import type { Edge, Flow, Jump } from "./flow.js";
import { type Forms, formsOf, Layout } from "./layouts.js";
import { I32, type Numbers, operandsIf } from "./numbers.js";
import type { Slot, State } from "./state.js";
import type { JsValue } from "./values.js";

const MAX_ATTEMPTS = 24;

/** Adds the steps of one round. `body` may jump to the label, which ends the loop. */
export type Round = (body: (end: Label) => void) => void;

interface Carried {
  readonly slot: Slot;
  /** What it holds before the loop. */
  readonly first: Forms;
  readonly layout: Layout;
  locals: Local[];
  /** What it holds when a round starts, by column and whole. */
  reads: Term[];
  value: JsValue;
}

export class Loops {
  readonly #builder: Builder;
  readonly #inputs: Inputs;
  readonly #numbers: Numbers;
  readonly #flow: Flow;

  constructor(builder: Builder, inputs: Inputs, numbers: Numbers, flow: Flow) {
    this.#builder = builder;
    this.#inputs = inputs;
    this.#numbers = numbers;
    this.#flow = flow;
  }

  /** `addLoop` adds the loop's step, and calls `round` once inside it. An endless loop ends only by a jump. */
  check(slots: readonly Slot[], isEndless: boolean, addLoop: (round: Round) => void): void {
    const [builder, flow] = [this.#builder, this.#flow];
    const [entry, end, at] = [flow.state, Symbol(), builder.at];
    const carried = slots.map((slot): Carried => {
      const value = entry.narrowed(entry.values.get(slot) as JsValue);
      const first = formsOf(this.#numbers, value);
      return { slot, first, layout: new Layout(this.#numbers, [first]), locals: [], reads: [], value };
    });
    let breaks: Jump[] = [];
    const steps = builder.apart(() =>
      addLoop((body) => {
        flow.loops++;
        breaks = this.#round(entry, carried, end, () => body(end));
        flow.loops--;
      }),
    );
    builder.at = at;
    for (const variable of carried.flatMap(({ locals }) => locals)) {
      builder.add({ step: "declare", at, variable, value: variable.initial });
    }
    const isDirect = ({ loops }: Jump): boolean => loops === flow.loops + 1;
    for (const jump of breaks) {
      jump.steps.push(isDirect(jump) ? { step: "exit", at, exit: "break" } : { step: "leave", at, label: end });
    }
    if (breaks.every(isDirect)) flow.addSteps({ steps });
    else builder.add({ step: "block", at, label: end, body: steps });
    builder.identities.forgetReads();
    flow.state = entry;
    flow.isReachable = !isEndless || breaks.length > 0;
    for (const each of carried) entry.values.set(each.slot, this.#read(each));
  }

  /** Adds a loop from 0 up to a whole number, for an `addLoop`. */
  count({ parts: [to] }: Term, round: (index: Term) => void): void {
    const builder = this.#builder;
    const { at } = builder;
    const counter: Value = { step: "counter", type: I32, at };
    const [from] = this.#numbers.constant(0, I32).parts;
    const body = builder.apart(() => round(scalarOf(counter)));
    builder.add({ step: "count", at, counter, from, to, isInclusive: false, stride: 1, body });
  }

  #read(carried: Carried): JsValue {
    carried.reads = carried.locals.map((local) => this.#builder.read([local], false));
    carried.value = carried.layout.valueOf(carried.reads);
    return carried.value;
  }

  /** Returns the jumps to `end`. */
  #round(entry: State, carried: readonly Carried[], end: Label, body: () => void): Jump[] {
    const [builder, flow, { searches, centre }] = [this.#builder, this.#flow, this.#inputs.needs];
    const [at, next] = [builder.at, Symbol()];
    const lists = [builder.steps, flow.jumps, flow.doubts, searches, centre];
    const lengths = lists.map(({ length }) => length);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      builder.identities.forgetReads();
      flow.fork(entry);
      flow.isReachable = true;
      for (const each of carried) {
        each.locals = this.#localsOf(each);
        flow.state.values.set(each.slot, this.#read(each));
      }
      body();
      flow.jump(next);
      const breaks = flow.takeJumps(end);
      const writes = [...breaks, ...flow.takeJumps(next)].flatMap((edge) =>
        carried.flatMap((each) => {
          const value = edge.state.values.get(each.slot) as JsValue;
          return value === each.value ? [] : { edge, each, forms: flow.formsOn(edge, value) };
        }),
      );
      if (writes.filter(({ each, forms }) => each.layout.widen(forms)).length === 0) {
        for (const { edge, each, forms } of writes) this.#writeAll(edge, each, forms);
        return breaks;
      }
      for (const [i, list] of lists.entries()) list.length = lengths[i];
    }
    const advice = "Keep each variable to one sort of value, such as a number, or an entity or null";
    throw new Mistake(at, `A variable holds a new sort of value in each round of this loop. ${advice}`);
  }

  #localsOf({ layout, first }: Carried): Local[] {
    const columns = layout.columnsOf(first);
    return layout.types.map((type, i) => {
      const [initial] = (columns[i] ?? this.#flow.filler(type)).parts;
      const startsSum = initial.step === "constant" && (initial.value > 0 || Object.is(initial.value, 0));
      return { type, initial, isSum: startsSum && type.family === "number" };
    });
  }

  #writeAll(edge: Edge, { layout, locals, reads }: Carried, forms: Forms): void {
    this.#flow.onEdge(edge, () => {
      for (const [i, term] of layout.columnsOf(forms).entries()) {
        if (term) this.#write(locals[i], reads[i].parts[0], term.parts[0]);
      }
    });
  }

  /** `old` is what the local holds. A choice between that and another value is a write under a mask, which is there anyway. */
  #write(variable: Local, old: Value, value: Value): void {
    const builder = this.#builder;
    const { at } = builder;
    if (value === old) return;
    const [test, yes, no] = operandsIf(value, SELECT) ?? [];
    if (yes === old || no === old) {
      const taken = no === old ? test : this.#numbers.not(scalarOf(test)).parts[0];
      const body = builder.apart(() => this.#write(variable, old, no === old ? yes : no));
      builder.add({ step: "when", at, test: taken, body });
      return;
    }
    variable.isSum &&= (operandsIf(value, BINARY["+"]) ?? operandsIf(value, BINARY["-"]))?.[0] === old;
    builder.add({ step: "write", at, variable, value });
  }
}
