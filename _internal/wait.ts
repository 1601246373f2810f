/** The `{ timeout, signal }` of whatever waits. */

import { onAbort, throwIfAborted } from "./abort.ts";
import { kindOf } from "./kind_of.ts";

/** Nearly 25 days. Timers fire at once when given more, so more means no limit. */
export const MAX_DELAY = 2 ** 31 - 1;

export interface Wait {
  readonly timeout?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Throws if the options are wrong, or the signal has already aborted. */
export function checkWait(action: string, options: Wait | undefined): void {
  if (options === undefined) return;
  const { timeout, signal } = options;
  if (timeout !== undefined && !(typeof timeout === "number" && timeout >= 0)) {
    throw new RangeError(`Cannot ${action}: timeout ${String(timeout)} is not 0 or more`);
  }
  if (signal && typeof signal.addEventListener !== "function") {
    throw new TypeError(
      `Cannot ${action}: the signal must be an AbortSignal, got ${kindOf(signal)}`,
    );
  }
  throwIfAborted(signal);
}

/**
 * Calls `cancel` with the signal's reason when it aborts, or with the result of `timedOut` when the
 * time is up. Returns the function that stops watching, which the caller must call in every case.
 *
 * Deno loads its timers on first use and runs microtasks as it does, so the wait may have ended by
 * the time this returns.
 */
export function watch(
  { timeout = Infinity, signal }: Wait,
  timedOut: (timeout: number) => unknown,
  cancel: (reason: unknown) => void,
): () => void {
  const unwatch = signal && onAbort(signal, () => cancel(signal.reason));
  const timer = timeout > MAX_DELAY
    ? undefined
    : setTimeout(() => cancel(timedOut(timeout)), timeout);
  return () => {
    clearTimeout(timer);
    unwatch?.();
  };
}

/** Settles as `work` does, unless the signal aborts or the time is up first. */
export function limitWait<T>(
  work: Promise<T>,
  options: Wait,
  timedOut: (timeout: number) => unknown,
): Promise<T> {
  if (options.timeout === undefined && !options.signal) return work;
  let stop: () => void;
  return new Promise<T>((resolve, reject) => {
    stop = watch(options, timedOut, reject);
    work.then(resolve, reject);
    throwIfAborted(options.signal);
  }).finally(() => stop());
}
