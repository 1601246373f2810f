/**
 * The two sides of the reader-writer lock.
 *
 *     STATE  bit 0      WRITER   a writer holds the lock; then there are no readers
 *            bit 1      WAITERS  someone may be waiting on BELL
 *            bits 2–30  READERS  how many readers hold the lock
 *     word 2            CLAIMS   how many writers are waiting
 *
 * A reader stays out while there are claims, so a writer waits only for readers that began to
 * enter before its claim, and for other writers. Exclusion rests on STATE alone.
 *
 * Every waiter waits on the bell, so no wake-up is meant for one and none can be swallowed. Each
 * event that can unblock a waiter rings it:
 *
 * 1. The writer or the last reader leaves. That step clears WAITERS, and rings if it was set.
 * 2. A writer gives up the last claim. It rings regardless of WAITERS, after lowering CLAIMS, and a
 *    reader looks at CLAIMS after reading BELL.
 *
 * A writer that succeeds drops its claim while it holds the lock, so its release covers that.
 */

import { BELL, type Caller, type Protocol, ring, sleepOn, STATE } from "./_protocol.ts";
import { LockError } from "./errors.ts";

const WRITER = 1;
const WAITERS = 2;
const READER = 4;
const HELD = ~WAITERS;
const MAX_READERS = 2 ** 29 - 1;
const CLAIMS = 2;

/** This thread's asynchronous claims, on any lock: two objects cannot tell that they are one. */
let asyncClaims = 0;

/**
 * An asynchronous writer cannot use its claim while its thread is blocked, so a read that blocked
 * on that claim would never end. Such a read may pass the claims, but only into an idle lock, where
 * it cannot prolong a run of overlapping readers.
 */
function mayPassClaims(caller: Caller): boolean {
  return caller !== "async" && asyncClaims > 0;
}

/** Sets `bits` if nobody holds the lock. */
function takeIdle(words: Int32Array, bits: number): boolean {
  for (let state = 0; !(state & HELD);) {
    const seen = Atomics.compareExchange(words, STATE, state, state | bits);
    if (seen === state) return true;
    state = seen;
  }
  return false;
}

function sleepOnBell(side: Protocol, ms: number): boolean {
  const rings = Atomics.load(side.words, BELL);
  return side.watch("blocking") && sleepOn(side.words, BELL, rings, ms);
}

export class ReadSide implements Protocol {
  readonly words: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
  }

  take(): boolean {
    const { words } = this;
    if (Atomics.load(words, CLAIMS) !== 0) return false;
    for (let state = 0; !(state & WRITER);) {
      if (state >= MAX_READERS * READER) {
        throw new LockError(`Cannot lock: the lock already has ${MAX_READERS} readers`);
      }
      const seen = Atomics.compareExchange(words, STATE, state, state + READER);
      if (seen === state) return true;
      state = seen;
    }
    return false;
  }

  retry(caller: Caller): boolean {
    if (Atomics.load(this.words, STATE) & WRITER) return false;
    return this.take() || mayPassClaims(caller) && takeIdle(this.words, READER);
  }

  release(): void {
    const { words } = this;
    for (let state = READER; state >= READER;) {
      const next = state < 2 * READER ? 0 : state - READER;
      const seen = Atomics.compareExchange(words, STATE, state, next);
      if (seen === state) {
        if (next === 0 && state & WAITERS) ring(words);
        return;
      }
      state = seen;
    }
    throw new LockError("Cannot unlock: the lock is not held for reading");
  }

  enter(): void {}

  leave(): void {}

  watch(caller: Caller): boolean {
    const state = Atomics.or(this.words, STATE, WAITERS);
    if (!(state & HELD) && mayPassClaims(caller)) return false;
    return (state & WRITER) !== 0 || Atomics.load(this.words, CLAIMS) !== 0;
  }

  sleep(ms: number): boolean {
    return sleepOnBell(this, ms);
  }
}

export class WriteSide implements Protocol {
  readonly words: Int32Array;

  constructor(words: Int32Array) {
    this.words = words;
  }

  take(): boolean {
    return takeIdle(this.words, WRITER);
  }

  retry(): boolean {
    return !(Atomics.load(this.words, STATE) & HELD) && this.take();
  }

  release(): void {
    const { words } = this;
    for (let state = WRITER; state & WRITER;) {
      const seen = Atomics.compareExchange(words, STATE, state, 0);
      if (seen === state) {
        if (state & WAITERS) ring(words);
        return;
      }
      state = seen;
    }
    throw new LockError("Cannot unlock: the lock is not held for writing");
  }

  enter(caller: Caller): void {
    if (caller === "async") asyncClaims++;
    Atomics.add(this.words, CLAIMS, 1);
  }

  leave(caller: Caller, acquired: boolean): void {
    if (caller === "async") asyncClaims--;
    if (Atomics.sub(this.words, CLAIMS, 1) === 1 && !acquired) ring(this.words);
  }

  watch(): boolean {
    return (Atomics.or(this.words, STATE, WAITERS) & HELD) !== 0;
  }

  sleep(ms: number): boolean {
    return sleepOnBell(this, ms);
  }
}
