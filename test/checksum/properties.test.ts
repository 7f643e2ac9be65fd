import { expect, test } from "vitest";
import { runs } from "../support/runs.js";
import { failuresOf, PROPERTIES } from "./properties.js";

test.each(Object.keys(PROPERTIES))("%s", (name) => {
  expect(failuresOf(name, runs(10, 60))).toEqual([]);
});
