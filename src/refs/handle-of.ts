import { mismatch } from "../errors.js";
import { type Handle, handleIn, type NoHandle } from "../handle.js";
import { intrinsic } from "../intrinsics.js";
import type { ReadonlyRef, Ref } from "../schema/types.js";

/** The handle of a ref's entity, live or not. Anything but a ref is a `TypeError`. */
export const handleOf: <S>(ref: (Ref<S> | ReadonlyRef<S> | Readonly<Ref<S>>) & NoHandle) => Handle<S> =
  /* @__PURE__ */ intrinsic("handleOf", function handleOf<S>(ref: unknown): Handle<S> {
    const handle = handleIn(ref);
    if (Object.is(handle, ref)) throw mismatch("The argument", "a ref", ref);
    return handle as Handle<S>;
  });
