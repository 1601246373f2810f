/** One call for a client, and one for a server. */

import { throwIfAborted } from "../_internal/abort.ts";
import { watch } from "../_internal/wait.ts";
import { timedOut } from "./_base/waiters.ts";
import type { IpAddress, UnixAddress } from "./address.ts";
import { compose } from "./compose.ts";
import { SocketError } from "./errors.ts";
import { type AddressLike, ip, tcp, unix } from "./families.ts";
import type {
  ListenOptions,
  Secure,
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
  & (A extends IpAddress ? SocketOptions & TcpOptions & Partial<Secure> : unknown);

/** Options for {@linkcode connect}. */
export interface ConnectOptions extends WaitOptions, Limits {
  /** Secures the stream, and verifies the server. */
  readonly tls?: boolean | TlsClientOptions;
}

/** Options for {@linkcode serve}. */
export interface ServeOptions extends ListenOptions, Limits {
  /** Secures every connection. */
  readonly tls?: TlsServerOptions;
  /** Gets what a handler throws, and failed handshakes. The default prints all but peers' faults. */
  readonly onError?: (error: unknown) => void;
}

/** A running server. */
export interface Server<A = IpAddress> extends Disposable, AsyncDisposable {
  /** The address at which it listens. */
  readonly localAddress: A;
  /**
   * Stops listening, closes each connection gracefully, and waits for the handlers to return. After
   * a timeout or an abort it rejects, with every connection closed.
   */
  close(options?: WaitOptions): Promise<void>;
}

/** Handles one connection, which is closed gracefully when it returns. */
export type Handler<A = IpAddress> = (connection: Connection<A>) => Promise<unknown>;

/** What any client can cause, and so says nothing of the server. */
const PEER_FAULTS = ["ECONNRESET", "EEOF", "ETLS", "ETIMEDOUT", "EMSGSIZE", "EBADMSG"];

/** The family of an address, and the policies that go with it. The types are those for IP. */
function partsFor(address: unknown): [typeof ip, (typeof socketOptions | typeof tcpOptions)[]] {
  return typeof address === "object" && address !== null && "path" in address
    ? [unix as never, []]
    : [ip, [socketOptions, tcpOptions]];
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
  const secure = options.tls ? [tlsServer(options.tls)] : [];
  const [family, tuning] = partsFor(address);
  const listener =
    new (compose(family, tcp, bindable, listening, selectable, ...tuning, ...secure))(options);
  const report = (error: unknown): void => {
    const code = error instanceof SocketError ? error.code : "";
    if (listener.closed && code === "ECLOSED") return;
    try {
      if (options.onError) options.onError(error);
      else if (!PEER_FAULTS.includes(code)) console.error(error);
    } catch (thrown) {
      console.error(thrown);
    }
  };
  listener.onError.connect(report);
  await listener.bind(address as IpAddress);
  await listener.listen(options);

  const running = new Map<Connection, Promise<void>>();
  const handle = async (connection: Connection): Promise<void> => {
    try {
      await handler(connection as never);
    } catch (error) {
      report(error);
    }
    await connection.close().catch(report);
    running.delete(connection);
  };
  const accepting = (async () => {
    for await (const connection of listener) running.set(connection, handle(connection));
  })();

  const close = async (wait: WaitOptions = {}): Promise<void> => {
    listener.destroy();
    await accepting;
    const finished = Promise.all(
      [...running].flatMap(([connection, done]) => [connection.close(wait).catch(report), done]),
    );
    await new Promise((resolve, reject) => {
      throwIfAborted(wait.signal);
      finished.then(resolve).finally(watch(wait, timedOut("close the server"), reject));
    });
  };
  return {
    localAddress: listener.localAddress,
    close,
    [Symbol.dispose]: () => void close(),
    [Symbol.asyncDispose]: () => close(),
  };
}
