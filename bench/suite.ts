import type { Suite } from "./harness/plan.js";
import { HEADLINE } from "./headline.js";
import { SUMMARY } from "./summary.js";
import { LIMITS, TARGETS } from "./targets.js";
import { CATALOG } from "./workloads/index.js";

export const SUITE: Suite = {
  catalog: CATALOG,
  headline: HEADLINE,
  summary: SUMMARY,
  targets: TARGETS,
  limits: LIMITS,
};
