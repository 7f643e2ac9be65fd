export { compile } from "./compile/kernel.js";
export type { KernelSyntaxError } from "./compile/mistake.js";
export { random } from "./compile/random.js";
export type {
  GivenKernelValues,
  Kernel,
  KernelArena,
  KernelArguments,
  KernelFunction,
  KernelFunctionParameters,
  KernelParameters,
  KernelValues,
} from "./compile/types.js";
