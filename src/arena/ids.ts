import { MAX_ID } from "../../assembly/layout.js";

const claimed = /* @__PURE__ */ new Set<number>();
let last = 0;

/** The next id that the user has not claimed; if all are claimed, simply the next. */
export function nextId(): number {
  do last = (last % MAX_ID) + 1;
  while (claimed.has(last) && claimed.size < MAX_ID);
  return last;
}

export function claimId(id: number): void {
  claimed.add(id);
}
