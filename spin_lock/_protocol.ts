/**
 * What a kind of lock tells the two wait loops, and the bell that every kind has.
 *
 * Zeroed memory is a free lock, and making a lock object writes nothing.
 *
 * The bell is a counter that wakes all who wait on it. Its order is:
 *
 *     waiter:   read BELL  →  set a flag in STATE, and see that it must wait  →  wait on BELL
 *     releaser: free STATE and clear the flag, in one step  →  add to BELL  →  notify all
 *
 * Whoever clears a waiter's flag does so after that waiter read BELL. So the waiter either finds
 * BELL changed and does not wait, or is queued in time for the notification.
 *
 * Asynchronous waiters only ever wait on the bell. `Atomics.waitAsync` cannot be cancelled, and its
 * thread may be busy, blocked or gone, so it must never be handed a wake-up that is meant for one.
 */

/** The index of the lock word. Each kind of lock states its bits. */
export const STATE = 0;
/** The index of the bell. */
export const BELL = 1;

/** Who is trying. A blocking caller is `"woken"` from the first time that a release wakes it. */
export type Caller = "blocking" | "woken" | "async";

/** One way to hold a lock. */
export interface Protocol {
  readonly words: Int32Array;
  /** The first try of a synchronous caller. */
  take(): boolean;
  /** Every other try. */
  retry(caller: Caller): boolean;
  release(): void;
  /** A wait begins. */
  enter(caller: Caller): void;
  /** A wait ends. Called exactly once for each `enter`. */
  leave(caller: Caller, acquired: boolean): void;
  /** Asks for the bell to ring at the next chance. Returns `false` if the chance is now. */
  watch(caller: Caller): boolean;
  /** Blocks for at most `ms`, unless there is a chance now. Returns whether a release woke it. */
  sleep(ms: number): boolean;
}

/** Wakes all who wait on the bell, or are about to. */
export function ring(words: Int32Array): void {
  Atomics.add(words, BELL, 1);
  Atomics.notify(words, BELL);
}

/** Blocks for at most `ms` while a word has a value. Returns whether a notification ended that. */
export function sleepOn(words: Int32Array, index: number, value: number, ms: number): boolean {
  try {
    return Atomics.wait(words, index, value, ms) === "ok";
  } catch (cause) {
    throw new TypeError(
      "Cannot lock: the lock is held, and the main thread of a browser may not block; use lockAsync",
      { cause },
    );
  }
}
