import { checkType } from "../checks.js";

interface Subscription<Args extends unknown[]> {
  listener: ((...args: Args) => void) | undefined;
}

export class Listeners<Args extends unknown[]> {
  // Replaced, never changed, so a listener added during an event does not hear of that event.
  #subscriptions: readonly Subscription<Args>[] = [];

  get count(): number {
    return this.#subscriptions.length;
  }

  /** Returns the function that unsubscribes. */
  add(listener: (...args: Args) => void): () => void {
    checkType("The listener", listener, "function");
    const subscription: Subscription<Args> = { listener };
    this.#subscriptions = [...this.#subscriptions, subscription];
    return () => {
      subscription.listener = undefined;
      this.#subscriptions = this.#subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Calls every listener, whatever the others throw. The first error goes into `errors`. */
  emit(errors: unknown[], ...args: Args): void {
    for (const { listener } of this.#subscriptions) {
      try {
        listener?.(...args);
      } catch (error) {
        if (errors.length === 0) errors.push(error);
      }
    }
  }
}

export function rethrow(errors: readonly unknown[]): void {
  if (errors.length > 0) throw errors[0];
}
