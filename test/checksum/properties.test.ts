import { expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { PROPERTIES, tryProperty } from "./properties.js";

test.each(Object.keys(PROPERTIES))("%s", (name) => {
  const seeds = runs(10, 60);
  expect(tryProperty(name, seeds)).toBe(seeds);
});
