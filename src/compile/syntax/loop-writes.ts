// What the body of a loop assigns. The checker goes through a body once, so it must know this before it starts.
import type { Statement, StatementOf } from "./tree.js";

export interface LoopWrite {
  readonly assignment: StatementOf<"assign">;
  /** False if the loop is sure to end after it. */
  readonly reachesNextRound: boolean;
}

function mayContinue(node: Statement): boolean {
  if (node.kind === "if") return node.arms.some(({ body }) => body.some(mayContinue));
  return node.kind === "block" ? node.body.some(mayContinue) : node.kind === "exit" && node.exit === "continue";
}

export function writesIn(loopBody: readonly Statement[]): LoopWrite[] {
  const writes: LoopWrite[] = [];

  /** Goes backwards. `endsLoop` tells whether what follows the statements is sure to end the loop. */
  function visit(body: readonly Statement[], endsLoop: boolean, isInInnerLoop: boolean): void {
    let ends = endsLoop;
    for (let i = body.length - 1; i >= 0; i--) {
      const node = body[i];
      if (node.kind === "assign") writes.push({ assignment: node, reachesNextRound: !ends });
      else if (node.kind === "exit") ends = node.exit === "return" || (node.exit === "break" && !isInInnerLoop);
      else if (node.kind === "if") for (const arm of node.arms) visit(arm.body, ends, isInInnerLoop);
      else if (node.kind === "block") visit(node.body, ends, isInInnerLoop);
      else if ("body" in node) visit(node.body, ends, true);
      if (ends && mayContinue(node)) ends = false;
    }
  }

  visit(loopBody, false, false);
  return writes;
}
