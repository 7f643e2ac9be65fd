import { expect, test } from "vitest";
import { PROPERTIES, tryProperty } from "./properties.js";

test.each(Object.keys(PROPERTIES))("%s", (name) => {
  expect(tryProperty(name, 60)).toBe(60);
});
