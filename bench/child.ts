// The entry of each Node process that runs a case.
import { answerRunner } from "./harness/hosts/node-child.js";
import { CATALOG } from "./workloads/index.js";

answerRunner(CATALOG);
