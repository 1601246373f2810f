/** What happens on one socket, for its policies. */

import { Callback } from "../../callback/mod.ts";
import { printable } from "./starvation.ts";

export class Events {
  /** Bytes have gone to the operating system. */
  readonly sent: Callback<(bytes: Uint8Array) => void> = new Callback();
  /** Bytes have come from it. */
  readonly received: Callback<(bytes: Uint8Array) => void> = new Callback();
  readonly opened: Callback<() => void> = new Callback();
  readonly drained: Callback<() => void> = new Callback();
  readonly failed: Callback<(error: Error) => void> = new Callback();
  readonly closed: Callback<() => void> = new Callback();

  /** Emits an event. What a receiver throws cannot unwind into the socket, so it is reported. */
  emit<A extends unknown[]>(event: Callback<(...args: A) => void>, ...args: A): void {
    try {
      event.emit(...args);
    } catch (error) {
      if (event as unknown === this.failed) console.error(printable(error));
      else this.report(error);
    }
  }

  /** Passes on an error that no caller is waiting for. With no receiver it is printed. */
  report(error: unknown): void {
    if (this.failed.size === 0) return console.error(printable(error));
    const failure = error instanceof Error ? error : new Error(String(error), { cause: error });
    this.emit(this.failed, failure);
  }
}
