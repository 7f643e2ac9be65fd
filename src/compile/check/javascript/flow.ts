// The flow of control: branches, jumps, and the joins where their paths meet again. loops.ts has the joins of loops.
//
// A variable is only a name for a value, and has no local of its own. An *edge* is the end of a path, with the state
// there. A join takes the variables that differ between its edges, has each edge write them to new locals, and reads
// those afterwards. The writes and the jump are added to an edge's steps at the join, so those must stay the same array.
import type { Label } from "../../ir/program.js";
import { type Mistake, tooLarge } from "../../mistake.js";
import type { Builder, Term } from "../builder.js";
import type { Local, Step } from "../checked.js";
import type { Type } from "../numbers.js";
import type { Branching } from "./context.js";
import { type Forms, formsOf, Layout } from "./layouts.js";
import { F32, F64, type Numbers, typeOfNumbers } from "./numbers.js";
import { type Slot, State } from "./state.js";
import { constantOf, type JsValue, MISSING, type Single, scalar, UNDEFINED } from "./values.js";

export interface Edge {
  readonly steps: Step[];
  readonly state: State;
  readonly result: JsValue;
}

export interface Jump extends Edge {
  readonly label: Label;
  /** How many loops enclose it. */
  readonly loops: number;
}

/** Gives the term of one column after a join, from those on the edges. It is called once the paths have been added. */
type Merge = (terms: readonly (Term | undefined)[], type: Type) => () => Term;

/** Up to this many steps, working out both sides of a branch costs less than masks and locals do. */
const MAX_FLAT_STEPS = 24;

/** Of expressions checked and variables copied. Neither need add a step, so the limit on steps does not bound them. */
const MAX_WORK = 4_000_000;

function isCostly(step: Step): boolean {
  if (step.step !== "compute") return step.step === "find";
  return step.operation.name === "remainder" || (step.within === F32 && step.operation.name !== "copy");
}

function withoutResult(build: (() => void) | undefined): () => JsValue {
  return () => {
    build?.();
    return UNDEFINED;
  };
}

export class Flow implements Branching {
  state: State;
  /** False after a jump, until the next join. */
  isReachable = true;
  /** How many loops enclose the steps that are being added. */
  loops = 0;
  /** Those whose joins are still to come. */
  readonly jumps: Jump[] = [];
  /** Misuses of null and undefined. They wait for the end, since a later round of a loop may bring a value. */
  readonly doubts: Mistake[] = [];
  readonly #builder: Builder;
  readonly #numbers: Numbers;
  #work = 0;

  constructor(builder: Builder, numbers: Numbers) {
    this.state = new State(builder.identities);
    this.#builder = builder;
    this.#numbers = numbers;
  }

  spend(work: number): void {
    this.#work += work;
    if (this.#work > MAX_WORK) throw tooLarge(this.#builder.at);
  }

  /** Goes on with a copy of the state. */
  fork(state: State): void {
    this.spend(state.values.size + 1);
    this.state = new State(this.#builder.identities, state);
  }

  split(value: JsValue, use: (single: Single) => JsValue): JsValue {
    const narrowed = this.state.narrowed(value);
    if (narrowed.kind !== "mixed") return use(narrowed);
    const [first, ...cases] = narrowed.cases;
    const { at } = this.#builder;
    const others = (): JsValue => {
      this.#builder.at = at;
      return this.split({ kind: "mixed", cases }, use);
    };
    return this.branch(first.when, () => use(first.value), others);
  }

  branch(test: Term, yes: () => JsValue, no: () => JsValue): JsValue {
    const [builder, entry] = [this.#builder, this.state];
    if (!this.isReachable) return MISSING;
    const known = entry.outcomeOf(test.parts[0]);
    if (known !== undefined) return known ? yes() : no();
    const { at } = builder;
    const sides = [yes, no].map((build, i) => {
      this.fork(entry);
      this.state.assume(test.parts[0], i === 0);
      this.isReachable = true;
      let result: JsValue = UNDEFINED;
      const steps = builder.apart(() => {
        result = build();
      });
      builder.at = at;
      return { steps, state: this.state, result, goesOn: this.isReachable };
    });
    const addSide = (side: (typeof sides)[number]): void => {
      if (side.goesOn && side.steps.length === 0) return;
      const [taken] = (side === sides[0] ? test : this.#numbers.not(test)).parts;
      builder.add({ step: "when", at, test: taken, body: side.steps });
    };
    const open = sides.filter(({ goesOn }) => goesOn);
    if (open.length < 2) {
      // The lanes of the other side have left, so the one that goes on needs no test.
      for (const side of sides) if (!side.goesOn) addSide(side);
      this.isReachable = false;
      return open.length === 0 ? MISSING : this.#goOn(open[0]);
    }
    const steps = sides.flatMap((side) => side.steps);
    const isCheap = test.isUniform || (steps.length <= MAX_FLAT_STEPS && !steps.some(isCostly));
    if (!isCheap || !steps.every((step) => "type" in step))
      return this.#join(entry, sides, () => sides.forEach(addSide));
    const select: Merge =
      ([a, b], type) =>
      () =>
        a && b ? this.#numbers.select(test, a, b, type) : ((a ?? b) as Term);
    return this.#join(entry, sides, () => sides.forEach(this.addSteps, this), select);
  }

  /** `build` may `jump` to the label, which goes on after the block. Gives the result of the jump, or else of `build`. */
  block(build: (label: Label) => JsValue): JsValue {
    if (!this.isReachable) return MISSING;
    const [builder, entry, label] = [this.#builder, this.state, Symbol()];
    const { at } = builder;
    this.fork(entry);
    const steps = builder.apart(() => this.jump(label, build(label)));
    const edges = this.takeJumps(label);
    if (edges.length === 1 && edges[0].steps === steps) {
      // A jump takes along the variables of the scopes that it leaves.
      const { values } = edges[0].state;
      for (const slot of values.keys()) if (!entry.values.has(slot)) values.delete(slot);
      return this.#goOn(edges[0]);
    }
    const add = (): void => {
      for (const edge of edges) if (edge.steps !== steps) edge.steps.push({ step: "leave", at, label });
      builder.add({ step: "block", at, label, body: steps });
    };
    if (edges.length > 0) return this.#join(entry, edges, add);
    add();
    return MISSING;
  }

  /** As `branch`, for sides that have no result. */
  when(test: Term, yes: () => void, no?: () => void): void {
    this.branch(test, withoutResult(yes), withoutResult(no));
  }

  /** As `block`, with no result. */
  enclose(build: (label: Label) => void): void {
    this.block((label) => withoutResult(() => build(label))());
  }

  jump(label: Label, result: JsValue = UNDEFINED): void {
    if (!this.isReachable) return;
    this.jumps.push({ label, steps: this.#builder.steps, state: this.state, result, loops: this.loops });
    this.fork(this.state);
    this.isReachable = false;
  }

  takeJumps(label: Label): Jump[] {
    const all = this.jumps.splice(0);
    for (const jump of all) if (jump.label !== label) this.jumps.push(jump);
    return all.filter((jump) => jump.label === label);
  }

  /** Adds steps that the builder has counted already. */
  addSteps({ steps }: { readonly steps: readonly Step[] }): void {
    for (const step of steps) this.#builder.steps.push(step);
  }

  /** The steps that `build` adds go to the end of the edge. */
  onEdge<T>({ steps }: Edge, build: () => T): T {
    const builder = this.#builder;
    const outer = builder.steps;
    builder.steps = steps;
    const result = build();
    builder.steps = outer;
    return result;
  }

  formsOn(edge: Edge, value: JsValue): Forms {
    return this.onEdge(edge, () => formsOf(this.#numbers, edge.state.narrowed(value)));
  }

  /** What a local holds in the lanes whose value is of another sort. It is safe as a row. */
  filler(type: Type): Term {
    return this.#numbers.constant(type.family === "number" ? -1 : 0, type);
  }

  /** For the only path that goes on. */
  #goOn(edge: Edge): JsValue {
    this.addSteps(edge);
    this.state = edge.state;
    this.isReachable = true;
    return edge.result;
  }

  #throughLocal(entry: State, edges: readonly Edge[]): Merge {
    const builder = this.#builder;
    const earlier = entry.tests.length;
    const tests = edges.flatMap(({ state }) => state.tests.slice(earlier));
    return (terms, type) => {
      const given = terms.filter((term) => term !== undefined);
      const initial = given.find((term) => constantOf(term) !== undefined);
      const isInitial = (term: Term): boolean => !!initial && Object.is(constantOf(term), constantOf(initial));
      if (initial && given.every(isInitial)) return () => initial;
      const variable: Local = { type, initial: (initial ?? this.filler(type)).parts[0], isSum: false };
      builder.add({ step: "declare", at: builder.at, variable, value: variable.initial });
      terms.forEach((term, i) => {
        if (!term || isInitial(term)) return;
        this.onEdge(edges[i], () => builder.add({ step: "write", at: builder.at, variable, value: term.parts[0] }));
      });
      return () => {
        const read = builder.read([variable], false);
        const values = given.map(({ parts }) => parts[0]);
        builder.identities.likely.noteJoin(read.parts[0], values, tests);
        return read;
      };
    };
  }

  /** `entry` is the state where the paths parted, and `addPaths` adds their steps. */
  #join(entry: State, edges: readonly Edge[], addPaths: () => void, merge = this.#throughLocal(entry, edges)): JsValue {
    const merged = (values: readonly JsValue[]): (() => JsValue) => {
      const model = values.find((value) => value.kind === "number" || value.kind === "boolean");
      const zero = model && scalar(model.kind === "number" ? this.#numbers.constant(0) : this.#numbers.bool(false));
      const forms = values.map((value, i) => this.formsOn(edges[i], (value === MISSING && zero) || value));
      const layout = new Layout(this.#numbers, forms);
      const rows = forms.map((each) => layout.columnsOf(each));
      const columns = layout.types.map((type, i) => {
        const terms = rows.map((row) => row[i]);
        return merge(terms, type === F64 ? typeOfNumbers(terms.filter((term) => term !== undefined)) : type);
      });
      return () => layout.valueOf(columns.map((column) => column()));
    };
    const changed: [Slot, () => JsValue][] = [];
    for (const [slot, before] of entry.values) {
      if (edges.every(({ state }) => state.values.get(slot) === before)) continue;
      changed.push([slot, merged(edges.map(({ state }) => state.values.get(slot) as JsValue))]);
    }
    const result = merged(edges.map((edge) => edge.result));
    addPaths();
    this.state = entry;
    this.isReachable = true;
    for (const [slot, value] of changed) entry.values.set(slot, value());
    return result();
  }
}
