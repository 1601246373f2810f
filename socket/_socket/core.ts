/** The state of one socket, which its policies share and its users never see. */

import { checkWait, watch } from "../../_internal/wait.ts";
import { Events } from "../_base/events.ts";
import { checkRuntime, closedFault, fault, translate } from "../_base/faults.ts";
import { refusePositional, refuseStray } from "../_base/stray_options.ts";
import { timedOut } from "../_base/waiters.ts";
import { Connection } from "../_io/connection.ts";
import { Datagrams } from "../_io/datagrams.ts";
import type { Listener } from "../_io/listener.ts";
import { agrees, checkAddress, type FamilyName, namesHost } from "../_runtime/addresses.ts";
import type { TlsClientOptions, TlsServerOptions } from "../_runtime/tls_options.ts";
import type { Address, Channel } from "../_runtime/transport.ts";
import type { Limits, WaitOptions } from "../types.ts";

/** What `compose` was given. */
export interface Blueprint {
  readonly family: FamilyName;
  readonly protocol: "tcp" | "udp";
  /** Makes the socket for an accepted connection. */
  accepted(limits: Limits): { readonly socket: object; readonly core: Core };
}

/** An option, as the call that sets it on an open socket. */
export type Setting = (core: Core, channel: Channel | undefined) => void;

export class Core {
  readonly blueprint: Blueprint;
  readonly limits: Required<Limits>;
  readonly events: Events = new Events();
  /** The options that are set, by name. They apply on opening, and to accepted sockets. */
  readonly settings: Map<string, Setting> = new Map();
  /** What no-delay is set to where the runtime can, before the settings. */
  defaultNoDelay: boolean | undefined;
  sharesAddress = false;
  /** Whether a listener accepted it, which makes it the server of a later handshake. */
  isAccepted = false;
  /** The host that it connected to, as that was given. */
  hostname: string | undefined;
  /** The name under which a server runs its handler, and so its receivers too. */
  task: string | undefined;
  /** The calls of `onClose.next` that wait. */
  awaitingClose = 0;
  tlsClient: TlsClientOptions | undefined;
  tlsServer: TlsServerOptions | undefined;
  /** The address that a stream is to listen at or connect from. */
  bound: Address | undefined;
  connection: Connection | undefined;
  listener: Listener | undefined;
  datagrams: Datagrams | undefined;
  /** The datagrams on their way out, which may yet have to bind the socket or resolve a name. */
  readonly sending: Set<Promise<void>> = new Set();
  closed = false;
  /** A host among the options of the constructor, which an address without one would belie. */
  readonly #strayHost: unknown;
  /** Whether the last address had a host, and did not get the default. */
  #hostNamed = false;
  #opening: AbortController | undefined;
  #closing: Promise<void> | undefined;
  #announced = false;

  constructor(blueprint: Blueprint, limits: Limits) {
    this.blueprint = blueprint;
    this.#strayHost = Object(limits).hostname ?? Object(limits).host;
    const { maxMessageLength = 16 << 20, maxLineLength = 1 << 20, maxQueuedLength = 64 << 20 } =
      limits;
    this.limits = { maxMessageLength, maxLineLength, maxQueuedLength };
    for (const [name, value] of Object.entries(this.limits)) {
      if (typeof value !== "number" || !(value >= 0)) {
        throw new RangeError(
          `Cannot create socket: ${name} must be a number of bytes, got ${value}`,
        );
      }
    }
  }

  get localAddress(): Address {
    const address = (this.connection ?? this.listener ?? this.datagrams)?.localAddress;
    if (address) return address;
    throw this.notOpen("get the local address");
  }

  /** Checks an address that a user gave, and the options that came with it. */
  address(action: string, given: unknown, options?: unknown): Address {
    const address = checkAddress(action, given, this.blueprint.family);
    this.#hostNamed = "path" in address || namesHost(given);
    if (typeof given === "object") this.checkOptions(action, given, address);
    this.checkOptions(action, options, address);
    if (!this.#hostNamed) this.checkOptions(action, { hostname: this.#strayHost }, address);
    return address;
  }

  /**
   * Refuses what would be ignored and matters. A program may pass one object in several places, so
   * whatever says the same as the socket's TLS options or `address` is fine.
   */
  checkOptions(action: string, options: unknown, address?: Address): void {
    if (options === undefined) return;
    refusePositional(action, options);
    const secured = [this.tlsClient, this.tlsServer].filter((tls) => tls !== undefined);
    refuseStray(action, options, address ? "address" : "other", {
      honours: (key, value) => {
        if (address && agrees(address, this.blueprint.protocol, key, value)) return true;
        if (["host", "hostname", "address", "port", "path"].includes(key)) return false;
        return secured.some((tls) =>
          key === "tls" ? typeof value !== "object" || value === tls : tls[key as never] === value
        );
      },
      has: (option) => {
        if (option === "hostname") return this.#hostNamed;
        if (option === "peer") return this.#hostNamed || action === "bind" || action === "listen";
        return secured.some((tls) => option === "tls" || tls[option as never]);
      },
    });
  }

  /** The error for an operation that needs an open socket. */
  notOpen(action: string, state = "open"): Error {
    return this.closed
      ? closedFault(action)
      : fault("ENOTCONN", action, `the socket is not ${state}`);
  }

  connected(action: string): Connection {
    if (this.connection) return this.connection;
    throw this.notOpen(action, "connected");
  }

  /** The UDP socket, which is made on first use. */
  udp(action: string): Datagrams {
    if (this.closed) throw closedFault(action);
    checkRuntime(action);
    return this.datagrams ??= new Datagrams(
      this.blueprint.family === "ipv6" ? 6 : 4,
      this.limits.maxQueuedLength,
      this.events,
    );
  }

  checkIdle(action: string): void {
    if (this.closed) throw closedFault(action);
    if (this.#opening || this.connection || this.listener) {
      throw fault("EISCONN", action, "the socket is already in use");
    }
  }

  /**
   * Runs the steps that open the socket. They must let go of what they hold when the signal aborts.
   * After a failure the socket can be opened again.
   */
  async open(
    action: string,
    options: WaitOptions,
    steps: (signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    checkWait(action, options);
    this.checkIdle(action);
    const opening = this.#opening = new AbortController();
    const { signal } = opening;
    const stop = watch(options, timedOut(action), (reason) => opening.abort(reason));
    const aborted = new Promise((_, reject) =>
      signal.addEventListener("abort", () => reject(signal.reason))
    );
    try {
      await Promise.race([aborted, steps(signal)]);
    } catch (thrown) {
      throw signal.aborted ? signal.reason : translate(action, thrown);
    } finally {
      stop();
      this.#opening = undefined;
    }
    this.events.emit(this.events.opened);
  }

  /** Sets an option now if the socket is open, and otherwise when it opens. */
  set(action: string, setting: Setting): void {
    if (this.closed) throw closedFault(action);
    const apply: Setting = (core, channel) => {
      try {
        setting(core, channel);
      } catch (thrown) {
        throw translate(action, thrown);
      }
    };
    if (this.connection || this.datagrams?.localAddress) apply(this, this.connection?.channel);
    this.settings.set(action, apply);
  }

  applySettings(channel?: Channel): void {
    try {
      if (this.defaultNoDelay !== undefined) channel?.setNoDelay(this.defaultNoDelay);
    } catch {
      // It is only a default.
    }
    for (const setting of this.settings.values()) setting(this, channel);
  }

  attach(channel: Channel): void {
    this.connection = new Connection(channel, this.limits, this.events);
    this.connection.released.connect(() => this.#announce());
  }

  close(options: WaitOptions = {}): Promise<void> {
    // Only the first caller hears of a failure, so closing twice is harmless.
    if (this.#closing) return this.#closing.catch(() => {});
    return this.#closing = this.#close(options);
  }

  destroy(): void {
    this.#stop();
    this.connection?.destroy();
    this.datagrams?.destroy();
    this.#announce();
  }

  async #close(options: WaitOptions): Promise<void> {
    if (this.sending.size > 0) await Promise.allSettled(this.sending);
    this.#stop();
    try {
      checkWait("close", options);
      await this.connection?.close(options);
      this.datagrams?.destroy();
    } catch (error) {
      this.destroy();
      throw error;
    } finally {
      const freed = (this.listener ?? this.datagrams)?.freed;
      if (freed) await freed;
    }
    this.#announce();
  }

  #stop(): void {
    this.closed = true;
    this.#opening?.abort(closedFault("open"));
    this.listener?.destroy();
  }

  #announce(): void {
    this.closed = true;
    if (this.#announced) return;
    this.#announced = true;
    this.events.emit(this.events.closed);
  }
}
