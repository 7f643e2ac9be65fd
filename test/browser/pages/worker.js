import { restore } from "./node_modules/slot-arena/dist/snapshot.js";

addEventListener("message", ({ data: { schema, bytes, handle } }) => postMessage(restore(schema, bytes).get(handle)));
