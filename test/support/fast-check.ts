// Tests import fast-check from here, so that every run tries the same cases.
// biome-ignore lint/style/noRestrictedImports: this is the one place that seeds it
import fc from "fast-check";

fc.configureGlobal({ seed: 20_261_221 });

export default fc;
