/** A UDP socket, on `node:dgram` in both runtimes: Deno's own needs an unstable flag. */

import { isDeno } from "../../_internal/runtime.ts";
import type { Events } from "../_base/events.ts";
import { closedFault, fault, translate } from "../_base/faults.ts";
import { PENDING, Waiters } from "../_base/waiters.ts";
import { allFreed, freeing, nextTurn } from "../_runtime/freeing.ts";
import { formatAddress, type IpAddress } from "../address.ts";
import type { Datagram, WaitOptions } from "../types.ts";

type Dgram = ReturnType<typeof process.getBuiltinModule<"node:dgram">>;

/** The options of a socket of `node:dgram`, spelled out so that declarations need no types of Node's. */
export interface Tuning {
  setTTL(hops: number): unknown;
  setBroadcast(enabled: boolean): unknown;
  setMulticastTTL(hops: number): unknown;
  setMulticastLoopback(enabled: boolean): unknown;
  setMulticastInterface(address: string): unknown;
  setRecvBufferSize(bytes: number): unknown;
  setSendBufferSize(bytes: number): unknown;
  getRecvBufferSize(): number;
  getSendBufferSize(): number;
  addMembership(group: string, via?: string): unknown;
  dropMembership(group: string, via?: string): unknown;
}

/** What a queued datagram costs besides its bytes. */
const OVERHEAD = 512;
/** Sends finish at once, so a loop of them gives timers and receivers a turn after this many. */
const MAX_STREAK = 32;

export class Datagrams {
  /** Resolves once it is closed, and the address is free. */
  freed: Promise<void> | undefined;
  /** The datagrams that arrived while the queue was full. */
  dropped = 0;
  localAddress: IpAddress | undefined;
  remoteAddress: IpAddress | undefined;
  /** Made by `bind`, since whether it shares its address is fixed from then on. */
  #socket: InstanceType<Dgram["Socket"]> | undefined;
  readonly #version: 4 | 6;
  readonly #maxQueued: number;
  readonly #events: Events;
  readonly #maxLength: number;
  readonly #waiters = new Waiters();
  /** An error in the queue is the refusal of an earlier datagram. */
  #queue: (Datagram | Error | undefined)[] = [];
  #head = 0;
  #queued = 0;
  readonly #sending = new Set<(error: unknown) => void>();
  /** On Deno, the last send that is under way. */
  #lastSend: Promise<unknown> | undefined;
  #sends = 0;
  #closed = false;

  constructor(version: 4 | 6, maxQueued: number, events: Events) {
    this.#events = events;
    this.#maxLength = version === 4 ? 65_507 : 65_527;
    this.#version = version;
    this.#maxQueued = maxQueued;
  }

  /** It must be bound. */
  get tuning(): Tuning {
    return this.#socket!;
  }

  #create(reuseAddr: boolean): InstanceType<Dgram["Socket"]> {
    const events = this.#events, maxQueued = this.#maxQueued;
    const socket = process.getBuiltinModule("node:dgram").createSocket({
      type: `udp${this.#version}`,
      reuseAddr,
      // Names are resolved by now. Answering at once lets Deno's permission errors be caught.
      lookup: (address, _, done) => done(null, address, this.#version),
    });
    const arrive = (item: Datagram | Error): void => {
      if (this.#queued > 0 && this.#queued + costOf(item) > maxQueued) return void this.dropped++;
      this.#queued += costOf(item);
      this.#queue.push(item);
      this.#waiters.poll();
    };
    socket.on("message", (message, { address, port }) => {
      // Deno's connect only sets the default destination.
      const peer = this.remoteAddress;
      if (peer && (port !== peer.port || !sameHost(address, peer.hostname))) return;
      // A copy, since the runtime's buffer may be far larger, or used again.
      const data = new Uint8Array(message);
      events.emit(events.received, data);
      arrive({ data, address: { hostname: address, port } });
    });
    return socket.on(
      "error",
      (thrown) => this.localAddress && arrive(translate("receive", thrown)),
    );
  }

  async bind({ hostname, port }: IpAddress, shared: boolean): Promise<void> {
    await allFreed();
    if (this.#closed) throw closedFault("bind");
    // One that failed to bind is still open.
    this.#socket?.close();
    const socket = this.#socket = this.#create(shared);
    await this.#step((done) =>
      socket.once("error", done).bind({ address: hostname, port }, () => done())
    );
    this.#noteAddress();
  }

  async connect(remote: IpAddress): Promise<void> {
    await this.#step((done) => this.#socket!.connect(remote.port, remote.hostname, done));
    this.remoteAddress = remote;
    this.#noteAddress();
  }

  checkLength(bytes: Uint8Array): void {
    if (bytes.length <= this.#maxLength) return;
    throw fault(
      "EMSGSIZE",
      "send",
      `length ${bytes.length} exceeds the limit of ${this.#maxLength} for a datagram`,
    );
  }

  send(bytes: Uint8Array, to: IpAddress | undefined): Promise<void> {
    if (!isDeno) return this.#sendNow(bytes, to);
    // Deno wakes the sends that had to wait in any order.
    const copy = this.#lastSend && new Uint8Array(bytes);
    const sent = this.#lastSend?.then(() => this.#sendNow(copy!, to)) ?? this.#sendNow(bytes, to);
    const forget = (): void => void (this.#lastSend === last && (this.#lastSend = undefined));
    const last = this.#lastSend = sent.then(forget, forget);
    return sent;
  }

  async #sendNow(bytes: Uint8Array, to: IpAddress | undefined): Promise<void> {
    if (this.#closed) throw closedFault("send");
    const socket = this.#socket!;
    try {
      await this.#step((done) =>
        to ? socket.send(bytes, to.port, to.hostname, done) : socket.send(bytes, done)
      );
    } catch (thrown) {
      throw translate(`send to ${formatAddress(to ?? this.remoteAddress!)}`, thrown);
    }
    this.#events.emit(this.#events.sent, bytes);
    if (++this.#sends % MAX_STREAK === 0) await nextTurn();
  }

  /** The next datagram. Once `wanted` says no, it takes nothing and gives `undefined`. */
  receive(options?: WaitOptions, wanted?: () => boolean): Promise<Datagram | undefined> {
    return this.#waiters.wait("receive", () => {
      if (wanted && !wanted()) return undefined;
      const item = this.#queue[this.#head];
      if (!item) return PENDING;
      this.#queue[this.#head++] = undefined;
      if (2 * this.#head >= this.#queue.length) {
        [this.#queue, this.#head] = [this.#queue.slice(this.#head), 0];
      }
      this.#queued -= costOf(item);
      if (item instanceof Error) throw item;
      return item;
    }, options);
  }

  destroy(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#queue = [];
    this.#waiters.fail(closedFault);
    for (const done of this.#sending) done(closedFault("send"));
    const socket = this.#socket;
    if (socket) {
      this.freed = freeing(new Promise<void>((done) => socket.close(done)).then(nextTurn));
    }
  }

  #noteAddress(): void {
    const { address, port } = this.#socket!.address();
    this.localAddress = { hostname: address, port };
  }

  /** Runs a call that takes a callback, which the runtime drops if the socket closes first. */
  #step(start: (done: (error?: unknown) => void) => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      const done = (error?: unknown): void => {
        this.#sending.delete(done);
        error ? reject(error) : resolve();
      };
      this.#sending.add(done);
      try {
        start(done);
      } catch (error) {
        done(error);
      }
    });
  }
}

function sameHost(a: string, b: string): boolean {
  const canonical = (host: string): string =>
    host.includes(":") ? new URL(`x://[${host.split("%")[0]}]`).hostname : host;
  return a === b || canonical(a) === canonical(b);
}

function costOf(item: Datagram | Error): number {
  return OVERHEAD + (item instanceof Error ? 0 : item.data.length);
}
