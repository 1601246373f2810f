/**
 * The asynchronous waiters of one lock object, served in the order of their calls.
 *
 * They share one `Atomics.waitAsync`. So a release costs the same however many wait, and waiters
 * that give up leave at most one behind, which the next waiter inherits.
 *
 * Invariant: unless the queue is empty, that wait or a poll is pending and its end calls `#serve`. A
 * waiter gets the lock and is settled in one synchronous step, so one that gives up never holds it.
 */

import { onAbort, throwIfAborted } from "../_internal/abort.ts";
import { isDeno } from "../_internal/runtime.ts";
import { MAX_DELAY } from "../_internal/wait.ts";
import { BELL, type Protocol } from "./_protocol.ts";
import { timedOut } from "./errors.ts";

/** The longest pause between two looks at the lock, where it is polled. */
const MAX_POLL = 16;

/** Missing from the ES2023 types. */
interface AsyncAtomics {
  waitAsync(words: Int32Array, index: number, value: number):
    | { async: false }
    | { async: true; value: Promise<unknown> };
}

interface Waiter {
  resolve(): void;
  reject(reason: unknown): void;
  signal: AbortSignal | undefined;
  timer: ReturnType<typeof setInterval>;
  unwatch?: () => void;
  previous?: Waiter;
  next?: Waiter;
  settled?: true;
}

export class Queue {
  readonly #protocol: Protocol;
  #first: Waiter | undefined;
  #last: Waiter | undefined;
  #watching = false;
  #poller: ReturnType<typeof setTimeout> | undefined;

  constructor(protocol: Protocol) {
    this.#protocol = protocol;
  }

  /** Takes the lock now if it is this caller's turn, and otherwise returns a promise of it. */
  take(timeout: number, signal: AbortSignal | undefined): Promise<void> | undefined {
    if (!this.#first && this.#protocol.retry("async")) return;
    if (timeout === 0) throw timedOut(timeout);
    return new Promise((resolve, reject) => {
      // A pending `waitAsync` does not keep the process alive, so every waiter has a timer. It is
      // made before the queue changes, since Deno runs microtasks as it loads its timers.
      const timer = setInterval(() => {
        // If the event loop was busy, a release may be waiting behind this timer.
        this.#serve();
        if (timeout <= MAX_DELAY && !waiter.settled) this.#fail(waiter, timedOut(timeout));
      }, Math.min(Math.ceil(timeout), MAX_DELAY));
      const waiter: Waiter = { resolve, reject, signal, timer };
      this.#add(waiter);
      if (signal?.aborted) this.#fail(waiter, signal.reason);
      else this.#serve();
    });
  }

  #serve(pollDelay = 1): void {
    const protocol = this.#protocol;
    for (let waiter; (waiter = this.#first);) {
      try {
        // An earlier listener of the signal can lead here before ours has run.
        throwIfAborted(waiter.signal);
        if (protocol.retry("async")) {
          this.#remove(waiter, true);
          waiter.resolve();
        } else if (this.#watching || this.#watch()) return this.#poll(pollDelay);
      } catch (error) {
        this.#fail(waiter, error);
      }
    }
  }

  /** Starts the shared wait. Returns `false` if the lock is worth another try instead. */
  #watch(): boolean {
    if (!("waitAsync" in Atomics)) return true;
    const { words } = this.#protocol;
    const rings = Atomics.load(words, BELL);
    if (!this.#protocol.watch("async")) return false;
    const wait = (Atomics as unknown as AsyncAtomics).waitAsync(words, BELL, rings);
    if (!wait.async) return false;
    wait.value.then(() => {
      this.#watching = false;
      this.#serve();
    });
    return this.#watching = true;
  }

  /** Some browsers lack `waitAsync`, and in older Deno its end does not wake an idle event loop. */
  #poll(delay: number): void {
    if (!isDeno && this.#watching) return;
    this.#poller ??= setTimeout(() => {
      this.#poller = undefined;
      this.#serve(Math.min(2 * delay, MAX_POLL));
    }, delay);
  }

  #fail(waiter: Waiter, reason: unknown): void {
    this.#remove(waiter, false);
    waiter.reject(reason);
  }

  #add(waiter: Waiter): void {
    this.#protocol.enter("async");
    waiter.previous = this.#last;
    if (this.#last) this.#last.next = waiter;
    else this.#first = waiter;
    this.#last = waiter;

    const { signal } = waiter;
    if (signal) waiter.unwatch = onAbort(signal, () => this.#fail(waiter, signal.reason));
  }

  #remove(waiter: Waiter, acquired: boolean): void {
    const { previous, next } = waiter;
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    waiter.settled = true;
    clearInterval(waiter.timer);
    if (!this.#first) {
      clearTimeout(this.#poller);
      this.#poller = undefined;
    }
    this.#protocol.leave("async", acquired);
    waiter.unwatch?.();
  }
}
