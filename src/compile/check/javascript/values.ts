// What the checker knows of a JavaScript value. A variable has no type: it holds one of these at each point of the flow.
import type { Mistake } from "../../mistake.js";
import type { Term } from "../builder.js";

/** A scalar term of any type, which stands for its exact value. A handle is a number, as it is in JavaScript. */
export interface Scalar {
  readonly kind: "number" | "boolean";
  readonly term: Term;
  /** For an element of an array that is empty so far: what it is if a property of it is read. */
  readonly asObject?: JsObject;
}

/** "missing" is what a property of null or undefined gives, where JavaScript would throw. It counts as 0 or false. */
export interface Nothing {
  readonly kind: "undefined" | "null" | "missing";
}

/** Only a property's name and the position in `near` may be one. */
export interface Text {
  readonly kind: "string";
  readonly text: string;
}

/** `{ x, y }` or `[x, y]`, whose keys are "0" and "1". It cannot be changed, so a copy is as good as itself. */
export interface Literal {
  readonly kind: "literal";
  readonly isArray: boolean;
  readonly properties: ReadonlyMap<string, JsValue>;
}

/** A result that may be dropped but not used, such as that of `other.hp -= 1`. */
export interface Unusable {
  readonly kind: "unusable";
  readonly mistake: Mistake;
}

/** A name, or a number: any double, and maybe a constant. */
export type Key = string | Term;

/** An object as scalars, which locals can take across a join or round a loop. */
export interface Packed {
  /** Objects with the same shape differ only in their parts, whose types are the same. */
  readonly shape: string;
  /** In the lanes that hold no such object, a part may be -1 or false. */
  readonly parts: readonly Term[];
  unpack(parts: readonly Term[]): JsObject;
}

/**
 * An entity, a vector, a record, an arena, a function and so on. It is there for sure: one that may not be is a `Mixed`.
 * The methods add their steps where the builder has come to, and blame `builder.at`. What an object lacks is refused.
 */
export interface JsObject {
  readonly kind: "object";
  /** As messages call it: "an entity". */
  readonly description: string;
  /** Whether it has elements, as a table does, and not components. */
  readonly isArray?: boolean;
  /** For one that is the same in every lane: a name that only it has. */
  readonly identity?: string;
  /** Called only where the object is still valid, as inside the `near` loop that gave it. */
  pack(): Packed;
  get?(key: Key): JsValue;
  set?(key: Key, value: JsValue): void;
  /** For an object whose writes are effects: `+=`, with "+" as the operator, and the like. Others are read and then set. */
  combine?(key: Key, operator: string, value: JsValue): void;
  /** A method is a property that can be called. */
  call?(args: readonly JsValue[]): JsValue;
  /** Adds the loop of a `for…of`. It calls `round` once, to add the steps of the body. */
  iterate?(round: (element: JsValue) => void): void;
  /** For an entity. Two entities are `===` if their handles are, unless their arenas differ, as a clone's does. */
  handle?(): Term;
  /** For an entity but a record's ref: OWN_ARENA, or else the place of its arena in the signature. */
  readonly arena?: number;
}

export type Single = Scalar | Nothing | Text | Literal | Unusable | JsObject;

export interface Case {
  /** A bool. */
  readonly when: Term;
  readonly value: Single;
}

/** One of several sorts of value, such as an entity or undefined. In each lane exactly one case holds. */
export interface Mixed {
  readonly kind: "mixed";
  readonly cases: readonly Case[];
}

export type JsValue = Single | Mixed;

export const UNDEFINED: Nothing = { kind: "undefined" };
export const NULL: Nothing = { kind: "null" };
export const MISSING: Nothing = { kind: "missing" };

export function isNothing(value: JsValue): value is Nothing {
  return value.kind === "undefined" || value.kind === "null" || value.kind === "missing";
}

/** The term is no vector. */
export function scalar(term: Term): Scalar {
  return { kind: term.type.family === "bool" ? "boolean" : "number", term };
}

export function listOf(items: readonly JsValue[]): Literal {
  return { kind: "literal", isArray: true, properties: new Map(items.map((item, i) => [`${i}`, item])) };
}

export function constantOf({ parts: [part] }: Term): number | undefined {
  return part.step === "constant" ? part.value : undefined;
}

/** The key as JavaScript spells it, unless it varies. */
export function nameOf(key: Key): string | undefined {
  return typeof key === "string" ? key : constantOf(key)?.toString();
}

/** An object that is the same in every lane. Those with the same `shape` must be the same object. */
export function fixedObject(shape: string, members: Omit<JsObject, "kind" | "pack">): JsObject {
  const object: JsObject = {
    kind: "object",
    pack: () => ({ shape, parts: [], unpack: () => object }),
    ...members,
    identity: shape,
  };
  return object;
}

/** As messages call it. An unusable value has a message of its own, which this throws. */
export function describeValue(value: JsValue): string {
  switch (value.kind) {
    case "unusable":
      throw value.mistake;
    case "mixed":
      return value.cases.map((each) => describeValue(each.value)).join(" or ");
    case "object":
      return value.description;
    case "literal":
      return value.isArray ? "an array" : "an object";
    case "undefined":
    case "missing":
      return "undefined";
    case "null":
      return "null";
    default:
      return `a ${value.kind}`;
  }
}
