// The list of workloads. Each folder says in its index.ts what its workloads are, and has a file for each contender.
import { Catalog } from "../harness/catalog.js";
import * as bodies from "./bodies/index.js";
import * as calls from "./calls/index.js";
import * as checksum from "./checksum/index.js";
import * as effects from "./effects/index.js";
import * as lookups from "./lookups/index.js";
import * as loops from "./loops/index.js";
import * as neighbours from "./neighbours/index.js";
import * as patches from "./patches/index.js";
import * as queries from "./queries/index.js";
import * as refs from "./refs/index.js";
import * as spatial from "./spatial/index.js";
import * as towers from "./towers/index.js";

export const CATALOG = new Catalog([
  neighbours,
  lookups,
  effects,
  spatial,
  towers,
  bodies,
  calls,
  refs,
  queries,
  patches,
  checksum,
  loops,
]);
