// What makes refs and live vectors safe under JavaScript's habits. Their values are accessors of the prototype, which
// a spread, Object.assign and a deep comparison do not see. So each has one own property that those do see.
import { noteSpread, VALUES_LEFT_BEHIND } from "../checks.js";
import { INHERITS_VALUES } from "../schema/draft.js";
import { fingerprint } from "./fingerprint.js";

const CONTENTS: unique symbol = /* @__PURE__ */ Symbol("contents");

/** The value of that property: a copy of the values, or else the handle of an entity that is gone. */
export class Contents {
  readonly #values: object | number;

  constructor(values: object | number) {
    this.#values = values;
  }

  get values(): object | number {
    return this.#values;
  }

  // Deep comparisons look at the tag. It also keeps Vue and lodash from looking inside.
  get [Symbol.toStringTag](): string {
    return fingerprint(this.#values);
  }
}

const OWN_PROPERTY: PropertyDescriptor = {
  enumerable: true,
  get(this: { [CONTENTS](): Contents }): Contents {
    noteSpread();
    return this[CONTENTS]();
  },
  set(): never {
    throw new TypeError(
      "Object.assign cannot copy from a ref or a live vector, or from a spread of one. " +
        "Write arena.set(a, b) for two entities, Object.assign(a, { ...arena.get(b) }), or a.pos = b.pos",
    );
  },
};

export function guardAgainstCopying(object: object): void {
  Object.defineProperty(object, VALUES_LEFT_BEHIND, OWN_PROPERTY);
}

/** A deep copy, as by lodash, is a new object of the same prototype, to which the own properties are assigned. */
function fillDeepCopy(this: object, { values }: Contents): void {
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
  }
}

interface Behaviour {
  readonly methods: object;
  contentsOf(object: object): Contents;
  /** The error for a write to a property that is not there. */
  unknown(name: string): Error;
}

/** Comes after the accessors, and replaces none of them. */
export function completePrototype(prototype: object, { methods, contentsOf, unknown }: Behaviour): void {
  const members = {
    ...methods,
    [INHERITS_VALUES]: true,
    [CONTENTS](this: object): Contents {
      return contentsOf(this);
    },
    // Vue's mark for what it must not wrap in a proxy.
    __v_skip: true,
  };
  for (const key of Reflect.ownKeys(members)) {
    if (!Object.hasOwn(prototype, key)) Object.defineProperty(prototype, key, { value: Reflect.get(members, key) });
  }
  Object.defineProperty(prototype, VALUES_LEFT_BEHIND, { set: fillDeepCopy });

  // Only a write to a property that the object lacks gets as far as this proxy, so the others pay nothing.
  // Libraries may keep their own notes on an object: GSAP has one name for that, and anime.js uses symbols.
  const set = (_: object, name: string | symbol, value: unknown, object: object): boolean => {
    if (typeof name === "string" && name !== "_gsap") throw unknown(name);
    return Reflect.defineProperty(object, name, { value, writable: true, configurable: true });
  };
  Object.setPrototypeOf(prototype, new Proxy({}, { set }));
}
