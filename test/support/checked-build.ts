import { readFileSync } from "node:fs";
import loader from "@assemblyscript/loader";
import { useWasmModule } from "slot-arena";

/** Makes the facade run on the build with assertions, through the loader, which turns an abort into a message. */
export function useCheckedBuild() {
  useWasmModule(new WebAssembly.Module(readFileSync("build/checked.wasm")));
  const { Instance } = WebAssembly;
  WebAssembly.Instance = new Proxy(Instance, {
    // The loader adds `abort` to the imports, and then constructs the instance itself.
    construct: (_, [module, imports]) =>
      imports.env.abort ? new Instance(module, imports) : loader.instantiateSync(module, imports).instance,
  });
}
