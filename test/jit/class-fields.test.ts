// Refs and live vectors as they are made in Firefox.
import { Arena, handleOf } from "slot-arena";
import { expect, test, vi } from "vitest";
import { isJitActive } from "../../src/jit/generation.js";
import { startJit } from "../../src/jit/start.js";

vi.stubGlobal("InternalError", Error);

test("a ref that is made with a class field is like one from before the jit", () => {
  const arena = new Arena({ hp: "u8", pos: "vec2" });
  const handle = arena.insert({ hp: 1, pos: [2, 3] });
  const plain = arena.ref(handle);
  startJit(1);
  arena.ref(handle);
  const ref = arena.ref(handle);
  ref.pos.x += ref.hp;

  expect(isJitActive()).toBe(true);
  expect(Object.getPrototypeOf(ref)).toBe(Object.getPrototypeOf(plain));
  expect(Reflect.ownKeys(ref)).toEqual(Reflect.ownKeys(plain));
  expect(ref).toEqual(plain);
  expect(handleOf(ref)).toBe(handle);
  expect(JSON.stringify(ref)).toBe('{"hp":1,"pos":{"x":3,"y":3}}');
  expect(() => Object.assign(ref, { hq: 1 })).toThrow('Unknown field "hq"');
  expect(() => Object.assign(ref.pos, { z: 1 })).toThrow('Unknown component "z"');
});
