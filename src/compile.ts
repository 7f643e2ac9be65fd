export {
  compile,
  type GivenKernelValues,
  type Kernel,
  type KernelParameters,
  type KernelValues,
} from "./compile/kernel.js";
export type { KernelSyntaxError } from "./compile/mistake.js";
