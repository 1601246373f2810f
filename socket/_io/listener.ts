/** A listening socket. Whatever goes wrong with one connection stays with that connection. */

import type { Events } from "../_base/events.ts";
import { closedFault, fault, handshakeFault, translate } from "../_base/faults.ts";
import { PENDING, Waiters } from "../_base/waiters.ts";
import { freeing } from "../_runtime/freeing.ts";
import type { Acceptor, Address, Channel, Opening } from "../_runtime/transport.ts";
import type { WaitOptions } from "../types.ts";

/** The pause after a failed accept, as when descriptors run out. */
const RETRY_DELAY = 50;

export class Listener {
  readonly localAddress: Address;
  /** Resolves once it is closed, and the address is free. */
  freed: Promise<void> | undefined;
  /** Throws if there is no room for a connection, besides the `pending` that are not yet accepted. */
  admit: ((pending: number) => void) | undefined;
  readonly #acceptor: Acceptor;
  readonly #events: Events;
  readonly #handshakeTimeout: number;
  readonly #waiters = new Waiters(() => this.#pull());
  readonly #ready: Channel[] = [];
  /** The channels in mid-handshake, with their timers. */
  readonly #shaking = new Map<Channel, ReturnType<typeof setTimeout>>();
  #retry: ReturnType<typeof setTimeout> | undefined;
  #pulling = false;
  #closed = false;

  constructor(acceptor: Acceptor, events: Events, handshakeTimeout: number) {
    this.localAddress = acceptor.localAddress;
    this.#acceptor = acceptor;
    this.#events = events;
    this.#handshakeTimeout = handshakeTimeout;
  }

  /** Waits for a connection, and gives what `adopt` makes of it. */
  accept<T>(adopt: (channel: Channel) => T, options?: WaitOptions): Promise<T> {
    return this.#waiters.wait(
      "accept",
      () => this.#ready.length > 0 ? adopt(this.#ready.shift()!) : PENDING,
      options,
    );
  }

  destroy(): void {
    if (this.#closed) return;
    this.#closed = true;
    clearTimeout(this.#retry);
    this.freed = freeing(this.#acceptor.close());
    this.#waiters.fail(closedFault);
    for (const timer of this.#shaking.values()) clearTimeout(timer);
    for (const channel of [...this.#ready.splice(0), ...this.#shaking.keys()]) channel.close();
    this.#shaking.clear();
  }

  #pull(): void {
    if (this.#pulling) return;
    this.#pulling = true;
    const again = (): void => {
      this.#pulling = false;
      this.#waiters.poll();
    };
    this.#acceptor.accept().then((opening) => {
      if (this.#closed) opening.channel.close();
      else this.#take(opening);
      again();
    }, (thrown) => {
      if (this.#closed) return;
      const error = translate("accept", thrown);
      // A client that has left before its turn says nothing of the next.
      if (error.code === "ECONNRESET") again();
      else this.#retry = setTimeout(again, RETRY_DELAY);
      this.#events.emit(this.#events.failed, error);
    });
  }

  #take(opening: Opening): void {
    try {
      this.admit?.(this.#ready.length + this.#shaking.size);
    } catch (error) {
      opening.channel.close();
      return this.#events.emit(this.#events.failed, error as Error);
    }
    if (opening.handshake) this.#shake(opening);
    else this.#ready.push(opening.channel);
  }

  /** Handshakes run side by side, so that a silent client holds up no other. */
  #shake({ channel, handshake }: Opening): void {
    const action = "accept a TLS connection";
    const settle = (error?: Error): void => {
      clearTimeout(this.#shaking.get(channel));
      if (!this.#shaking.delete(channel)) return;
      if (error) {
        channel.close();
        return this.#events.emit(this.#events.failed, error);
      }
      this.#ready.push(channel);
      this.#waiters.poll();
    };
    const expire = (): void =>
      settle(fault("ETIMEDOUT", action, `the handshake took over ${this.#handshakeTimeout} ms`));
    this.#shaking.set(channel, setTimeout(expire, this.#handshakeTimeout));
    handshake!().then(
      () => settle(),
      (thrown) => settle(handshakeFault(action, thrown)),
    );
  }
}
