/** One call for a client, and one for a server. */

import { checkWait } from "../_internal/wait.ts";
import { coreOf } from "./_socket/base_socket.ts";
import { Service } from "./_socket/service.ts";
import type { IpAddress, UnixAddress } from "./address.ts";
import { compose } from "./compose.ts";
import { type AddressLike, ip, tcp, unix } from "./families.ts";
import type {
  ListenOptions,
  Selectable,
  Socket,
  SocketOptions,
  Stream,
  TcpOptions,
} from "./members.ts";
import {
  bindable,
  connectable,
  listening,
  selectable,
  socketOptions,
  tcpOptions,
} from "./policies.ts";
import { tlsClient, type TlsClientOptions, tlsServer, type TlsServerOptions } from "./tls.ts";
import type { Bytes, Limits, WaitOptions } from "./types.ts";

/** A stream from {@linkcode connect} or {@linkcode serve}. */
export type Connection<A = IpAddress> =
  & Socket<A>
  & Stream<A>
  & Selectable<Bytes>
  & (A extends IpAddress ? SocketOptions & TcpOptions : unknown);

/** Options of TCP, which are set before any handshake. A Unix socket has no use for them. */
export interface TuningOptions {
  /** Whether to send small writes without waiting for acknowledgements. The default is `true`. */
  readonly noDelay?: boolean;
  /** Whether to probe an idle peer, at the operating system's intervals. The default is `false`. */
  readonly keepAlive?: boolean;
}

/** Options for {@linkcode connect}. */
export interface ConnectOptions extends WaitOptions, Limits, TuningOptions {
  /** Secures the stream, and verifies the server. */
  readonly tls?: boolean | TlsClientOptions;
}

/** Options for {@linkcode serve}. */
export interface ServeOptions extends ListenOptions, Limits, TuningOptions {
  /** Secures every connection. */
  readonly tls?: TlsServerOptions;
  /** The most connections at once, handshakes included. One more is closed as it arrives. */
  readonly maxConnections?: number;
  /**
   * Closes a connection on which no bytes have moved for this many milliseconds, with `ETIMEDOUT`.
   * A handler that has read and is working on its answer is not idle.
   */
  readonly idleTimeout?: number;
  /** Closes the server, as `close()` does. */
  readonly signal?: AbortSignal;
  /** Gets what a handler throws, and connections lost before that. The default prints all but peers' faults. */
  readonly onError?: (error: unknown) => void;
}

/** A running server. */
export interface Server<A = IpAddress> extends Disposable, AsyncDisposable {
  /** The address at which it listens. */
  readonly localAddress: A;
  /** Resolves once the server has closed, and every connection with it. It never rejects. */
  readonly finished: Promise<void>;
  /**
   * Stops listening, ends idle connections, and waits for the handlers to return. A handler that
   * awaits this waits for the others. After a timeout or an abort it rejects, with every connection
   * closed. Without a timeout, a handler that only goes on pushing has its connection closed after
   * some seconds, and any other after 30.
   */
  close(options?: WaitOptions): Promise<void>;
}

/** Handles one connection, which is closed gracefully when it returns. */
export type Handler<A = IpAddress> = (connection: Connection<A>) => Promise<unknown>;

/** The family of an address, and the policies that go with it. The types are those for IP. */
function partsFor(address: unknown): [typeof ip, (typeof socketOptions | typeof tcpOptions)[]] {
  const { path, port } = Object(address);
  return path !== undefined && (port === undefined || path)
    ? [unix as never, []]
    : [ip, [socketOptions, tcpOptions]];
}

function tune(socket: Partial<SocketOptions & TcpOptions>, options: TuningOptions): void {
  const { noDelay, keepAlive } = options;
  for (const [name, value] of Object.entries({ noDelay, keepAlive })) {
    if (value === undefined || typeof value === "boolean") continue;
    throw new TypeError(`Cannot create socket: ${name} must be a boolean, got ${typeof value}`);
  }
  if (!noDelay && socket.setNoDelay) coreOf(socket).defaultNoDelay = noDelay ?? true;
  if (noDelay) socket.setNoDelay?.(true);
  if (keepAlive) socket.setKeepAlive?.(true);
}

/**
 * Connects over TCP.
 *
 * @example
 * ```ts
 * import { connect, serve } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * await using server = await serve({ port: 0 }, (client) => client.write("hello\n"));
 * await using socket = await connect(server.localAddress, { timeout: 5000 });
 * assert.equal(await socket.readLine(), "hello");
 * ```
 */
export function connect(
  address: AddressLike<IpAddress>,
  options?: ConnectOptions,
): Promise<Connection>;
/** Connects to a Unix socket. */
export function connect(
  address: UnixAddress,
  options?: Omit<ConnectOptions, "tls">,
): Promise<Connection<UnixAddress>>;
/** Connects to an address of either kind. */
export function connect(
  address: IpAddress | UnixAddress,
  options?: Omit<ConnectOptions, "tls">,
): Promise<Connection<IpAddress | UnixAddress>>;
export async function connect(address: unknown, options: ConnectOptions = {}): Promise<unknown> {
  const secure = options.tls ? [tlsClient(options.tls === true ? {} : options.tls)] : [];
  const [family, tuning] = partsFor(address);
  const socket = new (compose(family, tcp, connectable, selectable, ...tuning, ...secure))(options);
  tune(socket, options);
  await socket.connect(address as IpAddress, options);
  return socket;
}

/**
 * Listens over TCP, and runs `handler` for each connection. One that fails never stops the server.
 *
 * @example
 * ```ts
 * import { serve } from "@xtl/xtl/socket";
 *
 * await using echo = await serve("127.0.0.1:0", (client) => client.readable.pipeTo(client.writable));
 * ```
 */
export function serve(
  address: AddressLike<IpAddress>,
  handler: Handler,
  options?: ServeOptions,
): Promise<Server>;
/** Listens on a Unix socket, and runs `handler` for each connection. */
export function serve(
  address: UnixAddress,
  handler: Handler<UnixAddress>,
  options?: Omit<ServeOptions, "tls">,
): Promise<Server<UnixAddress>>;
/** Listens at an address of either kind. */
export function serve(
  address: IpAddress | UnixAddress,
  handler: Handler<IpAddress | UnixAddress>,
  options?: Omit<ServeOptions, "tls">,
): Promise<Server<IpAddress | UnixAddress>>;
export async function serve(
  address: unknown,
  handler: Handler<never>,
  options: ServeOptions = {},
): Promise<unknown> {
  if (typeof handler !== "function") {
    throw new TypeError("Cannot serve: the handler must be a function");
  }
  checkWait("serve", { signal: options.signal });
  const secure = options.tls ? [tlsServer(options.tls)] : [];
  const [family, tuning] = partsFor(address);
  const listener =
    new (compose(family, tcp, bindable, listening, selectable, ...tuning, ...secure))(options);
  tune(listener, options);
  const service = new Service(coreOf(listener), handler, options);
  await listener.bind(address as IpAddress);
  await listener.listen(options);
  service.start();
  return {
    localAddress: listener.localAddress,
    finished: service.finished,
    close: (wait?: WaitOptions) => service.close(wait),
    [Symbol.dispose]: () => void service.stop(),
    [Symbol.asyncDispose]: () => service.close(),
  };
}
