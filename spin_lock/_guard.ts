/** One hold of a lock, as a disposable. */

import { OPAQUE } from "../_internal/contents.ts";
import type { Protocol } from "./_protocol.ts";
import type { LockGuard } from "./types.ts";

export class Guard implements LockGuard {
  #held: Protocol | undefined;

  constructor(held: Protocol) {
    this.#held = held;
  }

  unlock(): void {
    const held = this.#held;
    // Forgotten first: after a release that threw, a second one could free someone else's hold.
    this.#held = undefined;
    held?.release();
  }

  [Symbol.dispose](): void {
    this.unlock();
  }

  /** Keeps `Var.clone` from copying this. */
  private [OPAQUE](): void {}
}
