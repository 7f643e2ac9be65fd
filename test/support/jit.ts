// For the second run of the arena's tests: every schema has generated code from its first arena on.
import { afterAll, afterEach, expect } from "vitest";
import { isJitActive } from "../../src/jit/generation.js";
import { startJit } from "../../src/jit/start.js";
import { watchFunction } from "./generated.js";

startJit(1);
const host = watchFunction();

// Text that does not parse would otherwise pass for a host's refusal, and the plain code would pass the tests.
afterEach(() => expect(isJitActive()).toBe(true));
// A file that reached another copy of the package would generate nothing.
afterAll(() => expect(host.calls).toBeGreaterThan(0));
