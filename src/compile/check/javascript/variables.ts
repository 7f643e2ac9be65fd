// The variables of the function that is being written out.
import { Mistake } from "../../mistake.js";
import type { Name } from "../../syntax/tree.js";
import { globalsOf, outsideName } from "./globals.js";
import { type Declared, Scope } from "./scope.js";
import type { Slot } from "./state.js";
import type { Tools } from "./tools.js";
import type { JsValue } from "./values.js";

/** What a `let` or `const` holds until its declaration. */
const UNDECLARED: JsValue = { kind: "undefined" };

export class Variables {
  readonly #tools: Tools;
  readonly #globals: ReadonlyMap<string, JsValue>;
  #scope: Scope | undefined;
  /** The parameter whose function this is. */
  #within: string | undefined;

  constructor(tools: Tools) {
    this.#tools = tools;
    this.#globals = globalsOf(tools);
  }

  /** For a function among the parameters, which sees nothing of its caller's. */
  apart<T>(name: string | undefined, check: () => T): T {
    const [scope, within] = [this.#scope, this.#within];
    [this.#scope, this.#within] = [undefined, name];
    const result = check();
    [this.#scope, this.#within] = [scope, within];
    return result;
  }

  /** The variables last as long as `check` does. */
  declaring<T>(declared: readonly Declared[], check: () => T): T {
    if (declared.length === 0) return check();
    const [{ flow }, outer] = [this.#tools, this.#scope];
    const scope = new Scope(outer);
    for (const { name, isConstant } of declared) scope.slots.set(name, { isConstant });
    for (const slot of scope.slots.values()) flow.state.values.set(slot, UNDECLARED);
    this.#scope = scope;
    const result = check();
    this.#scope = outer;
    for (const slot of scope.slots.values()) flow.state.values.delete(slot);
    return result;
  }

  find(name: string): Slot | undefined {
    return this.#scope?.find(name);
  }

  /** `member` is the property that is read next, for the message. */
  read({ name, at }: Name, member?: string): JsValue {
    const { flow, signature } = this.#tools;
    const slot = this.find(name);
    const value = slot ? flow.state.values.get(slot) : this.#globals.get(name);
    if (!value) throw outsideName(signature, { name, at, member, isAssigned: false, within: this.#within });
    if (value === UNDECLARED) throw new Mistake(at, `"${name}" is used before its declaration. Move that up`);
    return flow.state.narrowed(value);
  }

  assign(target: Name, value: JsValue): void {
    const { name, at } = target;
    const slot = this.checkAssignable(target);
    if (slot.isConstant) throw new Mistake(at, `Cannot assign: "${name}" is a const. Declare it with let`);
    this.read(target);
    this.initialise(name, value);
  }

  checkAssignable({ name, at }: Name): Slot {
    const slot = this.find(name);
    if (slot) return slot;
    throw outsideName(this.#tools.signature, { name, at, member: undefined, isAssigned: true, within: this.#within });
  }

  /** For a name that has been declared. */
  initialise(name: string, value: JsValue): void {
    this.#tools.flow.state.values.set(this.find(name) as Slot, value);
  }
}
