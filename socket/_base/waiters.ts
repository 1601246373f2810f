/** A queue of operations that wait, each with a timeout and a signal. */

import { checkWait, watch } from "../../_internal/wait.ts";
import type { WaitOptions } from "../types.ts";
import { fault } from "./faults.ts";

/** What an attempt returns when it must wait. */
export const PENDING: unique symbol = Symbol("pending");

/** Makes the error of an action that has run out of time. */
export function timedOut(action: string): (timeout: number) => Error {
  return (timeout) => fault("ETIMEDOUT", action, `the timeout of ${timeout} ms has passed`);
}

interface Waiter {
  readonly action: string;
  readonly attempt: () => unknown;
  readonly resolve: (value: never) => void;
  readonly reject: (reason: unknown) => void;
  stop: (() => void) | undefined;
}

/**
 * Operations that take turns. An attempt takes nothing until it can finish, so one that is cancelled
 * loses nothing.
 */
export class Waiters {
  readonly #queue: Waiter[] = [];
  readonly #starved: (() => void) | undefined;
  #failure: ((action: string) => unknown) | undefined = undefined;

  /** `starved` is called whenever the first operation must wait. */
  constructor(starved?: () => void) {
    this.#starved = starved;
  }

  get size(): number {
    return this.#queue.length;
  }

  wait<T>(action: string, attempt: () => T | typeof PENDING, options?: WaitOptions): Promise<T> {
    try {
      checkWait(action, options);
      if (this.#failure) throw this.#failure(action);
      const result = this.#queue.length === 0 ? attempt() : PENDING;
      if (result !== PENDING) return Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { action, attempt, resolve, reject, stop: undefined };
      this.#queue.push(waiter);
      if (options) {
        waiter.stop = watch(options, timedOut(action), (reason) => this.#cancel(waiter, reason));
      }
      this.#starved?.();
    });
  }

  /** Lets the operations try again, in order. */
  poll(): void {
    while (this.#queue.length > 0) {
      const waiter = this.#queue[0];
      try {
        const result = waiter.attempt();
        if (result === PENDING) return this.#starved?.();
        waiter.resolve(result as never);
      } catch (error) {
        waiter.reject(error);
      }
      this.#queue.shift();
      waiter.stop?.();
    }
  }

  /** Fails every operation, now and from now on. */
  fail(failure: (action: string) => unknown): void {
    this.#failure ??= failure;
    for (const waiter of this.#queue.splice(0)) {
      waiter.stop?.();
      waiter.reject(failure(waiter.action));
    }
  }

  #cancel(waiter: Waiter, reason: unknown): void {
    this.#queue.splice(this.#queue.indexOf(waiter), 1);
    waiter.stop!();
    waiter.reject(reason);
    this.poll();
  }
}
