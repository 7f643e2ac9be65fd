// How a call is compared with the model.
import { same } from "./model.js";

export function check(actual, expected, what) {
  if (!same(actual, expected)) throw new Error(`${what}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
}

/**
 * Makes a call. `errors` is asked afterwards, since callbacks may change the answer, which codes it may throw.
 * It is told whether the call failed, for the codes that are allowed and not required.
 */
export function attempt(call, errors, onSuccess) {
  let result;
  try {
    result = call();
  } catch (error) {
    if (errors(true).includes(error.code ?? error.name)) return;
    throw error;
  }
  const missed = errors(false);
  if (missed.some(Boolean)) check(missed.filter(Boolean), [], "errors that the call should have thrown");
  onSuccess?.(result);
}
