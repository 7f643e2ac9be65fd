import { report } from "./report.js";
import { ask } from "./spatial.js";

report(ask);
