/** What every socket has, and how it gets the members of its policies. */

import type { Address } from "../_runtime/transport.ts";
import type { Socket } from "../members.ts";
import type { Limits, WaitOptions } from "../types.ts";
import { type Blueprint, Core } from "./core.ts";
import type { PolicyData } from "./define_policy.ts";

export let coreOf: (socket: object) => Core;

export class BaseSocket implements Socket<Address> {
  readonly #core: Core;

  static {
    coreOf = (socket) => (socket as BaseSocket).#core;
  }

  constructor(blueprint: Blueprint, limits: Limits, policies: readonly PolicyData[]) {
    this.#core = new Core(blueprint, limits);
    for (const { name, label, members } of policies) {
      const descriptors = Object.getOwnPropertyDescriptors(members(this.#core));
      const taken = Reflect.ownKeys(descriptors).find((key) =>
        key in this && !(key in Object.prototype)
      );
      if (taken) {
        throw new TypeError(
          `Cannot create socket: policy ${label ?? name} adds "${String(taken)}" a second time`,
        );
      }
      // Getters throw until the socket is open, so printing or copying it must not reach them.
      for (const descriptor of Object.values(descriptors)) {
        descriptor.enumerable &&= !descriptor.get;
      }
      Object.defineProperties(this, descriptors);
    }
  }

  get localAddress(): Address {
    return this.#core.localAddress;
  }

  get closed(): boolean {
    return this.#core.closed;
  }

  close(options?: WaitOptions): Promise<void> {
    return this.#core.close(options);
  }

  destroy(): void {
    this.#core.destroy();
  }

  [Symbol.dispose](): void {
    // Nobody is left to tell. Whoever awaits one of the writes hears of a failure there.
    this.close().catch(() => {});
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
