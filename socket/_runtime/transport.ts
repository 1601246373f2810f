/** The little that streams need from a runtime. Errors pass through as the runtime throws them. */

import type { IpAddress, UnixAddress } from "../address.ts";
import type { PeerCertificate, TlsClientOptions, TlsServerOptions } from "./tls_options.ts";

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

export interface Session {
  readonly alpnProtocol: string | undefined;
  peerCertificate(): PeerCertificate | undefined;
}

/** A connected stream. At most one read and one write are under way at a time. */
export interface Channel {
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  /** Set once a TLS handshake has succeeded. */
  readonly session: Session | undefined;
  /**
   * Gives `inlet` the next bytes, later, in memory that is never written again. It may put them in
   * `target`, if there is one.
   */
  read(inlet: Inlet, target: Uint8Array | undefined): void;
  /** Hands every byte to the operating system, and tells `outlet` later. */
  write(bytes: Uint8Array, outlet: Outlet): void;
  closeWrite(): Promise<void>;
  /** Stops reading ahead, so that TLS can take over, and gives the bytes that no read has had. */
  surrender(): Uint8Array[];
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
  /** Whether the options of TCP can be set on what it accepts. */
  readonly tunable: boolean;
  accept(): Promise<Opening>;
  /** Closes at once, and resolves when the address is free. */
  close(): Promise<unknown>;
}

export interface Listen {
  readonly backlog: number | undefined;
  readonly tls: TlsServerOptions | undefined;
  /** Gets each connection before its handshake. */
  prepare(plain: Channel): void;
}

export interface ClientTls extends TlsClientOptions {
  readonly serverName: string;
  /** Set after `NotPinned`: every certificate in `ca` is an authority. */
  readonly unpinned?: boolean;
}

/** The server did not show the certificate in `ca` that has its name. That may be an authority. */
export class NotPinned extends Error {}

export interface Transport {
  /** Whether a name may be resolved apart from connecting, and the result then used. */
  canResolve(): boolean;
  /** `tls` is what `secureClient` will be given next, if that is known. */
  connect(
    remote: Address,
    local: IpAddress | undefined,
    tls: ClientTls | undefined,
    signal: AbortSignal,
  ): Promise<Channel>;
  listen(local: Address, options: Listen): Promise<Acceptor>;
  /** Takes over a channel that has surrendered. */
  secureClient(plain: Channel, options: ClientTls): Promise<Opening>;
  /** The same for a server, with the start of the handshake if that has been read. */
  secureServer(plain: Channel, options: TlsServerOptions, early: Uint8Array[]): Opening;
}
