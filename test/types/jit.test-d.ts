import * as jit from "slot-arena/jit";
import { expectTypeOf, test } from "vitest";

test("the jit has one export, which tells whether it is active", () => {
  expectTypeOf<keyof typeof jit>().toEqualTypeOf<"isJitActive">();
  expectTypeOf(jit.isJitActive).toEqualTypeOf<() => boolean>();
});
