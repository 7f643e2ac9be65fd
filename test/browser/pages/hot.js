import { heat } from "./heat.js";
import { report } from "./report.js";

report(heat);
