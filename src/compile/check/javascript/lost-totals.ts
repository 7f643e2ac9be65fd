// `(entity, { dead }) => { dead++; }` looks like a total, but changes only the function's own copy of the number.
// That is refused where nothing reads the copy. A copy that is read is an ordinary variable, which a minifier may reuse.
import { Mistake } from "../../mistake.js";
import type { Signature } from "../../signature.js";
import type { JsExpression, JsFunction, JsStatement } from "../../syntax/tree.js";

class Uses {
  /** The names that are read, other than to work out their own next value. */
  readonly read: Set<string> = new Set();
  /** Where each name is first assigned to. */
  readonly written: Map<string, number> = new Map();
  #assigning: string | undefined;
  #isInlined = false;

  /** Takes any part of the tree. */
  visit(part: unknown): void {
    if (typeof part !== "object" || part === null) return;
    const node = part as JsExpression | JsStatement;
    if (node.kind === "name") {
      if (node.name !== this.#assigning) this.read.add(node.name);
    } else if (node.kind === "expression" || (node.kind === "return" && !this.#isInlined)) {
      if (node.value) this.#discard(node.value);
    } else {
      const wasInlined = this.#isInlined;
      this.#isInlined ||= node.kind === "inlined";
      for (const child of Object.values(node)) this.visit(child);
      this.#isInlined = wasInlined;
    }
  }

  /** For an expression whose value nothing uses. */
  #discard(node: JsExpression): void {
    if (node.kind === "sequence") {
      for (const item of node.items) this.#discard(item);
    } else if (node.kind === "choice") {
      this.visit(node.test);
      this.#discard(node.yes);
      this.#discard(node.no);
    } else if (node.kind === "chain" && ["&&", "||"].includes(node.links[node.links.length - 1].operator)) {
      this.visit([node.first, node.links.slice(0, -1)]);
      this.#discard(node.links[node.links.length - 1].operand);
    } else if ((node.kind === "assign" || node.kind === "update") && node.target.kind === "name") {
      const { name, at } = node.target;
      if (!this.written.has(name)) this.written.set(name, at);
      const outer = this.#assigning;
      this.#assigning = name;
      if (node.kind === "assign") this.visit(node.value);
      this.#assigning = outer;
    } else this.visit(node);
  }
}

export function checkNoLostTotal({ parameters, body }: JsFunction, { constants }: Signature): void {
  const pattern = parameters[1]?.target;
  if (pattern?.kind !== "pattern" || constants.length === 0) return;
  const uses = new Uses();
  uses.visit([pattern.properties.map(({ fallback }) => fallback), body]);
  for (const { name, target } of pattern.properties) {
    if (target.kind !== "name" || uses.read.has(target.name)) continue;
    const at = uses.written.get(target.name);
    if (at === undefined || !constants.some((constant) => constant.name === name)) continue;
    const advice = `For a result, pass a record such as totals = { ${name}: 0 }, and write to totals.${name}`;
    throw new Mistake(at, `This changes only a copy of "${name}", which nothing reads. ${advice}`);
  }
}
