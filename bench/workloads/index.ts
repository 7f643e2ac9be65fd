// The list of workloads. Each folder says in its index.ts what its workloads are, and has a file for each contender.
import type { Case, Family, Specification } from "../harness/case.js";
import * as bodies from "./bodies/index.js";
import * as calls from "./calls/index.js";
import * as checksum from "./checksum/index.js";
import * as effects from "./effects/index.js";
import * as lookups from "./lookups/index.js";
import * as loops from "./loops/index.js";
import * as mixed from "./mixed/index.js";
import * as neighbours from "./neighbours/index.js";
import * as patches from "./patches/index.js";
import * as queries from "./queries/index.js";
import * as refs from "./refs/index.js";
import * as spatial from "./spatial/index.js";
import * as towers from "./towers/index.js";

const FAMILIES = [
  neighbours,
  lookups,
  effects,
  spatial,
  towers,
  bodies,
  calls,
  refs,
  queries,
  mixed,
  patches,
  checksum,
  loops,
] as const;

type NamesIn<F> = F extends { readonly workloads: infer Table } ? keyof Table : never;

export type Workload = NamesIn<(typeof FAMILIES)[number]>;
export const WORKLOADS: Record<Workload, Specification> = Object.assign(
  {},
  ...FAMILIES.map(({ workloads }) => workloads),
);
export const USUAL_SIZE = 100_000;

/** A contender's cases. A key is a workload, or a workload and the idiom used: "update: addScaled". */
export type Cases = { readonly [key in Workload | `${Workload}: ${string}`]?: (size: number) => Case };

export function workloadOf({ key }: { readonly key: keyof Cases }): Workload {
  return key.split(":")[0] as Workload;
}

export function familyOf(workload: Workload): Family {
  return FAMILIES.find(({ workloads }) => workload in workloads) as Family;
}
