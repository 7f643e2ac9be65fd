// Which variable each name stands for.
import type { JsExpression, JsStatement, Target } from "../../syntax/tree.js";
import type { Slot } from "./state.js";

export class Scope {
  readonly slots: Map<string, Slot> = new Map();
  readonly #outer: Scope | undefined;

  constructor(outer: Scope | undefined) {
    this.#outer = outer;
  }

  find(name: string): Slot | undefined {
    return this.slots.get(name) ?? this.#outer?.find(name);
  }
}

export function namesIn(target: Target): string[] {
  if (target.kind === "pattern") return target.properties.flatMap((property) => namesIn(property.target));
  return target.kind === "name" ? [target.name] : [];
}

export interface Declared {
  readonly name: string;
  readonly isConstant: boolean;
}

/** What `let` and `const` declare in the statements themselves, or in the heads of those that are `for…of`. */
export function declaredBy(statements: readonly JsStatement[], kind: "declare" | "each" = "declare"): Declared[] {
  return statements.flatMap((node) =>
    node.kind === kind && (node.keyword === "let" || node.keyword === "const")
      ? namesIn(node.target).map((name) => ({ name, isConstant: node.keyword === "const" }))
      : [],
  );
}

/** The names from outside the nodes to which they may assign. */
export function assignedIn(nodes: readonly (JsStatement | JsExpression | undefined)[]): Set<string> {
  const assigned = new Set<string>();
  const hiddenBy = (statements: readonly JsStatement[], kind?: "each"): string[] =>
    declaredBy(statements, kind).map(({ name }) => name);

  // Every list and object inside a node is searched, so that no kind of node can be forgotten.
  function search(part: unknown, hidden: readonly (readonly string[])[]): void {
    if (typeof part !== "object" || part === null) return;
    const node = part as JsStatement | JsExpression;
    let own: string[] = [];
    if (Array.isArray(part)) own = hiddenBy(part.filter((item) => item !== undefined));
    else if (node.kind === "loop") own = hiddenBy(node.start);
    else if (node.kind === "each") own = hiddenBy([node], "each");
    else if (node.kind === "inlined") {
      search(node.args, hidden);
      const { parameters, hoisted, body } = node.callee;
      const inside = [...hidden, parameters.flatMap(({ target }) => namesIn(target))];
      search(parameters, inside);
      search(body, [...inside, hoisted]);
      return;
    }
    const inner = own.length > 0 ? [...hidden, own] : hidden;
    if (node.kind === "assign" || node.kind === "update" || node.kind === "declare" || node.kind === "each") {
      for (const name of namesIn(node.target)) if (!inner.some((names) => names.includes(name))) assigned.add(name);
    }
    for (const child of Object.values(part)) search(child, inner);
  }

  search(nodes, []);
  return assigned;
}
