// Bundled by checksum.test.ts.
import { checksum } from "slot-arena/snapshot";
import { samples } from "../../checksum/samples.js";

export { failuresOf } from "../../checksum/properties.js";

export function checksumsOfSamples() {
  const entries = Object.entries(samples());
  return Object.fromEntries(entries.map(([name, { source, fields }]) => [name, checksum(source, { fields })]));
}
