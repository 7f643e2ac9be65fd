/** The names of the views, buffers, memories and instances that `call` makes, and the bytes of its new buffers. */
export function madeBy(call) {
  const made = { names: [], bytes: 0 };
  function record(name, result, source) {
    made.names.push(name);
    const isView = result.buffer && result.buffer === (source?.buffer ?? source);
    if (!isView) made.bytes += result.byteLength ?? 0;
    return result;
  }
  const counting = (original, name) =>
    new Proxy(original, {
      construct: (target, args) => record(name, new target(...args), args[0]),
      apply: (target, self, args) => record(name, target.apply(self, args), self),
    });
  const typed = Object.getPrototypeOf(Uint8Array.prototype);
  const places = [
    ...Object.getOwnPropertyNames(globalThis)
      .filter((name) => /^(\w+\d+Array|ArrayBuffer|DataView)$/.test(name))
      .map((name) => [globalThis, name]),
    ...["Memory", "Instance", "Module"].map((name) => [WebAssembly, name]),
    ...["subarray", "slice"].map((name) => [typed, name]),
  ].map(([owner, name]) => [owner, name, owner[name]]);
  for (const [owner, name, original] of places) owner[name] = counting(original, name);
  try {
    call();
  } finally {
    for (const [owner, name, original] of places) owner[name] = original;
  }
  return made;
}
