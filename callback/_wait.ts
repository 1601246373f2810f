/** Turns the next call of a receiver into a promise. */

import { checkWait, type Wait, watch } from "../_internal/wait.ts";
import { type Call, NO_RESULT } from "./_dispatch.ts";
import type { CallbackView } from "./types.ts";

function timedOut(timeout: number): DOMException {
  return new DOMException(`Cannot await emit: none came in ${timeout} ms`, "TimeoutError");
}

/** Connects a receiver until it is called, the signal aborts or the time is up. */
export function waitForCall(source: CallbackView<Call>, options: Wait = {}): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    checkWait("await emit", options);
    const { signal } = options;
    let stop: (() => void) | undefined = undefined;
    const finish = <T>(settle: (value: T) => void, value: T): void => {
      connection.disconnect();
      stop?.();
      settle(value);
    };
    const connection = source.connect((...args) => {
      if (signal?.aborted) finish(reject, signal.reason);
      else finish(resolve, args);
      return NO_RESULT;
    });
    stop = watch(options, timedOut, (reason) => finish(reject, reason));
    if (!connection.connected) stop();
  });
}
