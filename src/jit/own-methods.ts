// The arena's methods are shared by all schemas, so from inside one an engine cannot tell whose generated code comes
// next, and cannot inline it. Each arena therefore gets methods of its own, to which its `Calls` is a constant.
//
// They are there from the start and never change, since a call site that has seen two functions inlines neither.
// Generated code is put on the `Calls` later, and the methods call it there.
// The benchmark cases "get" and "set" show the gain.
import { plainMethods } from "../arena/arena.js";
import type { Calls } from "../arena/calls.js";
import type { Store } from "../arena/store.js";
import { handleIn } from "../handle.js";

type Methods = Record<keyof typeof plainMethods, (...args: unknown[]) => unknown>;

/** Each steps aside if it is called on another object, or if a spy has replaced the method that it hides. */
function ownMethods(arena: unknown, inherited: Methods, store: Store, calls: Calls): Methods {
  const { insert, get, set } = plainMethods;
  // biome-ignore-start lint/complexity/noArguments: a spy must see the very arguments, and a rest parameter is slower
  return {
    insert(values) {
      if (this === arena && inherited.insert === insert && values !== undefined) return calls.insert(store, values);
      return Reflect.apply(inherited.insert, this, arguments);
    },
    get(handle) {
      if (this === arena && inherited.get === get) return calls.get(store, handleIn(handle));
      return Reflect.apply(inherited.get, this, arguments);
    },
    set(handle, values) {
      if (this === arena && inherited.set === set) return calls.set(store, handleIn(handle), values);
      return Reflect.apply(inherited.set, this, arguments);
    },
  };
  // biome-ignore-end lint/complexity/noArguments: see above
}

/** Whether nothing overrides the shared method. It calls no getter of a subclass. */
function isShared(object: object | null, name: keyof Methods): boolean {
  if (object === null) return false;
  const found = Object.getOwnPropertyDescriptor(object, name);
  return found ? found.value === plainMethods[name] : isShared(Object.getPrototypeOf(object), name);
}

/** An arena that is frozen, or overrides the method, reaches generated code through the shared method. */
export function giveOwnMethods(arena: object, store: Store, calls: Calls): void {
  for (const [name, value] of Object.entries(ownMethods(arena, Object.getPrototypeOf(arena), store, calls))) {
    if (isShared(arena, name as keyof Methods))
      Reflect.defineProperty(arena, name, { value, writable: true, configurable: true });
  }
}
