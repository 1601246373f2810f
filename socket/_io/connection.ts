/** A connected stream: its two halves, and how it ends. */

import { watch } from "../../_internal/wait.ts";
import type { Events } from "../_base/events.ts";
import { closedFault, fault, translate } from "../_base/faults.ts";
import { timedOut } from "../_base/waiters.ts";
import type { Address, Channel } from "../_runtime/transport.ts";
import type { Limits, WaitOptions } from "../types.ts";
import { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

/** The default timeout of a graceful close, and the longest that a socket lingers after one. */
const CLOSE_TIMEOUT = 30_000;
/** A caller of `close` stops waiting for the peer after this much silence, or this much talk. */
const QUIET = 100;
const MAX_NOISE = 2000;

export class Connection {
  readonly channel: Channel;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly #events: Events;
  readonly #released: () => void;
  #isReleased = false;
  #broken = false;
  #linger: ReturnType<typeof setTimeout> | undefined;

  /** `released` is called when the descriptor is closed, for whatever reason. */
  constructor(channel: Channel, limits: Required<Limits>, events: Events, released: () => void) {
    this.channel = channel;
    this.#events = events;
    this.#released = released;
    this.reader = new Reader(channel, limits, {
      received: (bytes) => events.received.size > 0 && events.emit(events.received, bytes),
      broke: (thrown) => this.#break("read", thrown),
    });
    this.writer = new Writer(channel, limits.maxQueuedLength, {
      sent: (bytes) => events.sent.size > 0 && events.emit(events.sent, bytes),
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

  destroy(): void {
    this.reader.close();
    this.#release(closedFault("write"));
  }

  /**
   * Closing a socket that has unread input, or that gets more, resets the connection, and the peer
   * loses what it has not yet read. So input is discarded until the peer ends its side too.
   */
  async close({ timeout = CLOSE_TIMEOUT, signal }: WaitOptions): Promise<void> {
    if (!this.writer.used || this.#broken || this.#isReleased) return this.destroy();
    let last = false;
    let arrived = (): void => {};
    this.reader.close((ended) => {
      last ||= ended;
      arrived();
    });
    const stop = watch({ timeout, signal }, timedOut("close"), (reason) => this.#release(reason));
    try {
      // With all delivered, a peer that is already gone is no fault.
      await this.writer.end().catch(() => {});
      if (this.writer.loss) throw this.writer.loss.error;
      const patience = performance.now() + MAX_NOISE;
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
    // A slow peer may yet answer. Waiting for it holds up neither the caller nor the process.
    arrived = () => last && this.destroy();
    this.channel.unref();
    unrefTimer(this.#linger = setTimeout(() => this.destroy(), CLOSE_TIMEOUT));
  }

  #break(action: "read" | "write", thrown: unknown): unknown {
    const { name, code = "" } = thrown as { name: string; code?: string };
    const tls = name === "InvalidData" || code.startsWith("ERR_SSL");
    const error = translate(
      action,
      thrown,
      name === "UnexpectedEof" ? "ECONNRESET" : tls ? "ETLS" : "EIO",
    );
    if (this.#isReleased) return error;
    if (!this.#broken) this.#events.emit(this.#events.failed, error);
    this.#broken = true;
    // The peer may have said why it left.
    if (action === "write") this.reader.salvage(() => this.#release(error));
    else this.#release(error);
    return error;
  }

  #release(reason: unknown): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    clearTimeout(this.#linger);
    this.channel.close();
    this.writer.fail(reason);
    this.reader.fail(reason);
    this.#released();
  }
}

function unrefTimer(timer: ReturnType<typeof setTimeout> | number): void {
  if (typeof timer !== "number") timer.unref();
  // dnt-shim-ignore
  else (globalThis as unknown as { Deno: { unrefTimer(id: number): void } }).Deno.unrefTimer(timer);
}
