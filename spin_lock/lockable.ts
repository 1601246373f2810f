/** The methods that every lock has. */

import { OPAQUE } from "../_internal/contents.ts";
import { blockTimeout, checkBody, tagOf, waitTimeout } from "./_arguments.ts";
import { block } from "./_block.ts";
import { Guard } from "./_guard.ts";
import type { Policy } from "./_policies.ts";
import type { Protocol } from "./_protocol.ts";
import { Queue } from "./_queue.ts";
import { timedOut } from "./errors.ts";
import type { BlockOptions, LockGuard, WaitOptions } from "./types.ts";

function notSynchronous(): Error {
  return new TypeError(
    "Cannot run under the lock: the function is asynchronous and would outlast it; use withLockAsync",
  );
}

/**
 * A `SpinLock`, a `RecursiveSpinLock`, or one side of a `ReadWriteSpinLock`. A wait that times out
 * throws a `DOMException` named `TimeoutError`.
 *
 * @example
 * ```ts
 * import { type Lockable, ReadWriteSpinLock, SpinLock } from "@xtl/xtl/spin_lock";
 *
 * function add(lock: Lockable, totals: Float64Array, amount: number): void {
 *   using _guard = lock.guard({ timeout: 1000 });
 *   totals[0] += amount;
 * }
 * add(new SpinLock(), new Float64Array(1), 2);
 * add(new ReadWriteSpinLock().write, new Float64Array(1), 2);
 * ```
 */
export class Lockable {
  readonly #protocol: Protocol;
  readonly #policy: Policy;
  #queue: Queue | undefined;

  /** @ignore */
  constructor(protocol: Protocol, policy: Policy) {
    this.#protocol = protocol;
    this.#policy = policy;
  }

  /** Blocks the thread until it has the lock. */
  lock(options?: BlockOptions): void {
    const timeout = options === undefined ? Infinity : blockTimeout(options, Infinity);
    if (this.#protocol.take()) return;
    if (!block(this.#protocol, this.#policy, timeout)) throw timedOut(timeout);
  }

  /** Takes the lock if it can, and says whether it did. It blocks only if given a timeout. */
  tryLock(options?: BlockOptions): boolean {
    const timeout = options === undefined ? 0 : blockTimeout(options, 0);
    return this.#protocol.take() || block(this.#protocol, this.#policy, timeout);
  }

  /**
   * Takes the lock without blocking the event loop, and keeps the process alive until then. Calls
   * on one object are served in order. If the promise rejects, the lock was not taken.
   */
  async lockAsync(options: WaitOptions = {}): Promise<void> {
    const timeout = waitTimeout(options);
    const turn = (this.#queue ??= new Queue(this.#protocol)).take(timeout, options.signal);
    if (turn) await turn;
  }

  /** Releases one hold. Throws a `LockError` if there is none, or another thread owns it. */
  unlock(): void {
    this.#protocol.release();
  }

  /** Like `lock`, and returns a guard for `using`. */
  guard(options?: BlockOptions): LockGuard {
    this.lock(options);
    return new Guard(this.#protocol);
  }

  /** Like `lockAsync`, and gives a guard for `using`. */
  async guardAsync(options?: WaitOptions): Promise<LockGuard> {
    await this.lockAsync(options);
    return new Guard(this.#protocol);
  }

  /**
   * Calls `body` with the lock held and returns its result. Unlocks on a throw too. An asynchronous
   * `body` does not compile, and throws a `TypeError`.
   */
  withLock<T>(body: () => T extends PromiseLike<unknown> ? never : T, options?: BlockOptions): T {
    checkBody(body);
    if (tagOf(body) === "AsyncFunction") throw notSynchronous();
    this.lock(options);
    try {
      const result = body();
      if (typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === "function") {
        throw notSynchronous();
      }
      return result;
    } finally {
      this.unlock();
    }
  }

  /** Waits like `lockAsync`, calls `body`, and holds the lock until its result has settled. */
  async withLockAsync<T>(body: () => T, options?: WaitOptions): Promise<Awaited<T>> {
    checkBody(body);
    await this.lockAsync(options);
    try {
      return await body();
    } finally {
      this.unlock();
    }
  }

  /** Keeps `Var.clone` from copying this. */
  private [OPAQUE](): void {}
}
