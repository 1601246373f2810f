/**
 * The exclusive lock. STATE is 0 when it is free, and otherwise:
 *
 *     bit 0  LOCKED    always set
 *     bit 1  SLEEPERS  a thread may be blocked on STATE
 *     bit 2  WATCHERS  an asynchronous waiter may be waiting on BELL
 *
 * A release swaps in 0, wakes one sleeper if SLEEPERS was set, then rings if WATCHERS was. It reads
 * only these bits and never a policy, which is why policies mix. Nobody is handed the lock: a woken
 * thread competes with newcomers, so the lock is never idle while a thread gets back on a core.
 *
 * Invariant: while a thread sleeps, SLEEPERS is set, or a wake-up is on its way, or a woken thread
 * is still in its wait loop. A thread falls asleep only on a value that has the bit. A release
 * clears it for all the sleepers and wakes one, who must restore it by one of three exits:
 *
 * 1. It takes the lock, with SLEEPERS set.
 * 2. It sleeps again, which sets SLEEPERS.
 * 3. It gives up, on a timeout or a throwing policy, and wakes the next sleeper in its place.
 *
 * A sleep that ends by itself used no wake-up and owes nothing. A bit left over by such a sleep
 * costs one needless notification.
 */

import { type Caller, type Protocol, ring, sleepOn, STATE } from "./_protocol.ts";
import { LockError } from "./errors.ts";

const LOCKED = 1;
const SLEEPERS = 2;
const WATCHERS = 4;

export class Mutex implements Protocol {
  readonly words: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
  }

  take(): boolean {
    return Atomics.compareExchange(this.words, STATE, 0, LOCKED) === 0;
  }

  retry(caller: Caller): boolean {
    // Even a failed exchange takes the cache line from the holder. A load shares it.
    if (Atomics.load(this.words, STATE) !== 0) return false;
    const held = caller === "woken" ? LOCKED | SLEEPERS : LOCKED;
    return Atomics.compareExchange(this.words, STATE, 0, held) === 0;
  }

  release(): void {
    const state = Atomics.exchange(this.words, STATE, 0);
    if (state !== LOCKED) this.#wake(state);
  }

  enter(): void {}

  leave(caller: Caller, acquired: boolean): void {
    if (caller === "woken" && !acquired) Atomics.notify(this.words, STATE, 1);
  }

  watch(): boolean {
    return this.#flag(WATCHERS) !== 0;
  }

  sleep(ms: number): boolean {
    const state = this.#flag(SLEEPERS);
    return state !== 0 && sleepOn(this.words, STATE, state, ms);
  }

  #wake(state: number): void {
    if (state === 0) throw new LockError("Cannot unlock: the lock is not held");
    if (state & SLEEPERS) Atomics.notify(this.words, STATE, 1);
    if (state & WATCHERS) ring(this.words);
  }

  /** Sets a bit if the lock is held. Returns the resulting state. */
  #flag(bit: number): number {
    let state = Atomics.load(this.words, STATE);
    while (state !== 0 && !(state & bit)) {
      const seen = Atomics.compareExchange(this.words, STATE, state, state | bit);
      state = seen === state ? state | bit : seen;
    }
    return state;
  }
}
