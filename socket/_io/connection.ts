/** A connected stream: its two halves, and how it ends. */

import { MAX_DELAY, watch } from "../../_internal/wait.ts";
import { Callback } from "../../callback/mod.ts";
import type { Events } from "../_base/events.ts";
import { closedFault, fault, handshakeFault, translate } from "../_base/faults.ts";
import { timedOut } from "../_base/waiters.ts";
import type { Address, Channel, Opening } from "../_runtime/transport.ts";
import type { Limits, WaitOptions } from "../types.ts";
import { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

/** The default timeout of a graceful close, and how long a socket lingers after one. */
export const CLOSE_TIMEOUT = 30_000;
/** A caller of `close` stops waiting for the peer after this much silence, or this much talk. */
const QUIET = 100;
const MAX_NOISE = 2000;
/** The peer's system takes this many bytes at once. More may wait here until the peer reads. */
const SHORT = 1 << 15;
/** A slow peer begins to read after this many milliseconds, and reads this many bytes in each. */
const SLOW_START = 500;
const SLOW_PACE = 100;
/** A peer that goes on talking is waited for this many times as long as a silent one. */
const MAX_RENEWALS = 10;

/** Puts TLS on a channel. `early` is what arrived and was not read. */
export type Securer = (plain: Channel, early: Uint8Array[]) => Opening | Promise<Opening>;

export class Connection {
  channel: Channel;
  readonly reader: Reader;
  readonly writer: Writer;
  /** When bytes last moved, in either direction, once `startClock` has been called. */
  activeAt = 0;
  /** Whether the peer has sent anything. */
  heard = false;
  /** Whether TLS has been asked for, also if its handshake is yet to end. */
  secured: boolean;
  isReleased = false;
  /** Called when the descriptor is closed, for whatever reason. */
  readonly released: Callback<() => void> = new Callback();
  readonly #events: Events;
  /** The bytes sent since the peer was last heard, and the most that this has been. */
  #run = 0;
  #longestRun = 0;
  /** Whether the peer has sent anything since the close began. */
  #talks = false;
  #broken = false;
  #clocked = false;
  #linger: ReturnType<typeof setTimeout> | undefined;

  constructor(channel: Channel, limits: Required<Limits>, events: Events) {
    this.channel = channel;
    this.secured = channel.session !== undefined;
    this.#events = events;
    this.reader = new Reader(channel, limits, {
      received: (bytes) => {
        this.#moved();
        this.heard = true;
        this.#run = 0;
        if (events.received.size > 0) events.emit(events.received, bytes);
      },
      broke: (thrown) => this.#break("read", thrown),
    });
    this.writer = new Writer(channel, limits.maxQueuedLength, {
      sent: (bytes) => {
        this.#moved();
        this.reader.unanswered = false;
        this.#longestRun = Math.max(this.#longestRun, this.#run += bytes.length);
        if (events.sent.size > 0) events.emit(events.sent, bytes);
      },
      progressed: () => this.#moved(),
      drained: () => events.drained.size > 0 && events.emit(events.drained),
      broke: (thrown) => this.#break("write", thrown),
      torn: () =>
        this.#release(
          fault("ECLOSED", "use the socket", "it was closed when a write was cancelled midway"),
        ),
    });
  }

  get localAddress(): Address {
    return this.channel.localAddress;
  }

  /**
   * For how long a silent peer may yet be reading what was written, which a reset would cut short.
   * No runtime tells. A peer that has answered, or has had little at a time, has likely kept up.
   */
  get readingTime(): number {
    if (this.writer.sent <= SHORT) return 0;
    if (this.#talks || this.#run > SHORT) return Infinity;
    return SLOW_START + this.#longestRun / SLOW_PACE;
  }

  startClock(): void {
    if (!this.#clocked) this.activeAt = performance.now();
    this.#clocked = true;
  }

  destroy(): void {
    this.reader.close();
    this.#release(closedFault("write"));
  }

  /** Closes at once, for a reason that every operation and `onError` are given. */
  fail(error: Error): void {
    if (this.isReleased) return;
    this.#events.emit(this.#events.failed, error);
    this.#release(error);
  }

  /** Earlier writes go out in the clear. Later reads and writes wait for the handshake. */
  async startTls(action: string, secure: Securer, options: WaitOptions): Promise<void> {
    this.secured = true;
    this.reader.suspend();
    const stop = watch(options, timedOut(action), (reason) => this.#release(reason));
    try {
      await this.writer.switchChannel(() => this.#shake(action, secure));
    } catch (error) {
      this.#release(error);
      throw error;
    } finally {
      stop();
    }
    this.reader.resume(this.channel);
  }

  async #shake(action: string, secure: Securer): Promise<Channel> {
    try {
      const early = [this.reader.takeUnread(), ...this.channel.surrender()];
      const opening = await secure(this.channel, early.filter(({ length }) => length > 0));
      this.channel = opening.channel;
      if (this.isReleased) this.channel.close();
      else await opening.handshake!();
      return this.channel;
    } catch (thrown) {
      throw handshakeFault(action, thrown);
    }
  }

  /**
   * Closing a socket that has unread input, or that gets more, resets the connection, and the peer
   * loses what it has not yet read. So input is discarded until the peer ends its side too.
   */
  async close({ timeout = CLOSE_TIMEOUT, signal }: WaitOptions): Promise<void> {
    // Under TLS even a stream with nothing in it has an alert to end it.
    const silent = !this.writer.used && !this.channel.session;
    if (silent || this.#broken || this.isReleased) return this.destroy();
    this.startClock();
    let last = false;
    let arrived = (): void => {};
    this.reader.close((ended) => {
      last ||= ended;
      this.#talks ||= !ended;
      this.activeAt = performance.now();
      arrived();
    });
    const stop = watch({ timeout, signal }, timedOut("close"), (reason) => this.#release(reason));
    try {
      // With all delivered, a peer that is already gone is no fault.
      await this.writer.end().catch(() => {});
      if (this.writer.loss) throw this.writer.loss.error;
      const patience = this.writer.used ? performance.now() + MAX_NOISE : 0;
      for (let noisy = true; noisy && !last && performance.now() < patience;) {
        noisy = await new Promise<boolean>((resolve) => {
          const timer = setTimeout(resolve, QUIET, false);
          arrived = () => {
            clearTimeout(timer);
            resolve(true);
          };
        });
      }
    } finally {
      stop();
    }
    if (last) return this.destroy();
    arrived = () => last && this.destroy();
    this.#lingerFor(timeout);
  }

  /**
   * A slow peer may yet talk, and waiting for that does not hold up the caller. It holds up the end
   * of the process only if output could be lost by it.
   */
  #lingerFor(timeout: number): void {
    const limit = performance.now() + MAX_RENEWALS * timeout;
    const check = (): void => {
      const patience = Math.min(this.readingTime, timeout);
      const left = Math.min(this.activeAt + patience, limit) - performance.now();
      if (left > 0) return void (this.#linger = setTimeout(check, Math.min(left, MAX_DELAY)));
      if (this.readingTime === Infinity) return this.destroy();
      this.channel.unref();
      unrefTimer(this.#linger = setTimeout(() => this.destroy(), CLOSE_TIMEOUT));
    };
    check();
  }

  #moved(): void {
    if (this.#clocked) this.activeAt = performance.now();
  }

  #break(action: "read" | "write", thrown: unknown): unknown {
    const { name, code = "" } = thrown as { name: string; code?: string };
    const tls = name === "InvalidData" || code.startsWith("ERR_SSL");
    const error = translate(
      action,
      thrown,
      name === "UnexpectedEof" ? "ECONNRESET" : tls ? "ETLS" : "EIO",
    );
    if (this.isReleased) return error;
    if (!this.#broken) this.#events.emit(this.#events.failed, error);
    this.#broken = true;
    // The peer may have said why it left.
    if (action === "write") this.reader.salvage(() => this.#release(error));
    else this.#release(error);
    return error;
  }

  #release(reason: unknown): void {
    if (this.isReleased) return;
    this.isReleased = true;
    clearTimeout(this.#linger);
    this.channel.close();
    this.writer.fail(reason);
    this.reader.fail(reason);
    this.released.emit();
  }
}

function unrefTimer(timer: ReturnType<typeof setTimeout> | number): void {
  if (typeof timer !== "number") timer.unref();
  // dnt-shim-ignore
  else (globalThis as unknown as { Deno: { unrefTimer(id: number): void } }).Deno.unrefTimer(timer);
}
