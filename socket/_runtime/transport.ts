/** The little that streams need from a runtime. Errors pass through as the runtime throws them. */

import type { IpAddress, UnixAddress } from "../address.ts";
import type { TlsClientOptions, TlsServerOptions } from "./tls_options.ts";

export type Address = IpAddress | UnixAddress;

/** Reading and writing are the hot path, so they call back, and make no promise of their own. */
export interface Inlet {
  /** `null` is the end of the stream. */
  readonly arrive: (chunk: Uint8Array | null) => void;
  readonly broke: (thrown: unknown) => void;
}

export interface Outlet {
  readonly done: () => void;
  readonly broke: (thrown: unknown) => void;
}

/** A connected stream. At most one read and one write are under way at a time. */
export interface Channel {
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  readonly alpnProtocol: string | undefined;
  /**
   * Gives `inlet` the next bytes, later, in memory that is never written again. It may put them in
   * `target`, if there is one.
   */
  read(inlet: Inlet, target: Uint8Array | undefined): void;
  /** Hands every byte to the operating system, and tells `outlet` later. */
  write(bytes: Uint8Array, outlet: Outlet): void;
  closeWrite(): Promise<void>;
  /** Closes at once. A second call does nothing. */
  close(): void;
  /** Stops a waiting read from keeping the process alive. */
  unref(): void;
  setNoDelay(enabled: boolean): void;
  setKeepAlive(enabled: boolean): void;
}

/** A channel whose TLS handshake is yet to come. Closing it abandons the handshake. */
export interface Opening {
  readonly channel: Channel;
  handshake?(): Promise<void>;
}

export interface Acceptor {
  readonly localAddress: Address;
  accept(): Promise<Opening>;
  close(): void;
}

export interface Transport {
  /** Whether a name may be resolved apart from connecting, and the result then used. */
  canResolve(): boolean;
  connect(remote: Address, local: IpAddress | undefined, signal: AbortSignal): Promise<Channel>;
  /** Takes over a channel from `connect`. */
  startTls(channel: Channel, options: TlsClientOptions & { serverName: string }): Promise<Opening>;
  listen(
    local: Address,
    backlog: number | undefined,
    tls: TlsServerOptions | undefined,
  ): Promise<Acceptor>;
}
