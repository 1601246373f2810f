/** The members that protocols and policies give a socket. */

import type { CallbackView } from "../callback/mod.ts";
import type {
  PeerCertificate,
  TlsClientOptions,
  TlsServerOptions,
} from "./_runtime/tls_options.ts";
import type { IpAddress } from "./address.ts";
import type { AddressLike } from "./families.ts";
import type { Bytes, Codec, Datagram, Fitting, MessageOptions, WaitOptions } from "./types.ts";

/** What every socket has. `using` starts a graceful close, and `await using` waits for it. */
export interface Socket<A> extends Disposable, AsyncDisposable {
  /** The address of this end. It throws until the socket is open. */
  readonly localAddress: A;
  /** Whether the socket is closed or closing, by this side or by a fault. */
  readonly closed: boolean;
  /**
   * Fails whatever waits to read or accept, delivers what was written, and closes. It rejects if
   * queued bytes cannot be delivered. The default timeout is 30 seconds. After a long output, the
   * process stays alive until the peer closes too, or has been silent for that long.
   */
  close(options?: WaitOptions): Promise<void>;
  /** Closes at once. Bytes on their way may be lost. */
  destroy(): void;
}

/** A connected stream. Reads take turns, and one that fails for a timeout or a limit takes nothing. */
export interface Stream<A> extends Secure {
  /** The address of the peer. It throws until the socket is connected. */
  readonly remoteAddress: A;
  /** The bytes that were written and that the operating system has not taken. */
  readonly queuedLength: number;
  /** The input as a web stream. */
  readonly readable: ReadableStream<Bytes>;
  /** The output as a web stream. Closing it half-closes the socket. */
  readonly writable: WritableStream<Uint8Array>;
  /** Reads one value. */
  read<T>(codec: Codec<T>, options?: WaitOptions): Promise<T>;
  /** Reads at least one byte, or gives `null` at the end of the stream. */
  read(options?: WaitOptions): Promise<Bytes | null>;
  /**
   * Reads at least one byte into `buffer`, and gives their number, or `null` at the end. If the
   * socket is closed meanwhile, discarded input may still land there.
   */
  readInto(buffer: Uint8Array, options?: WaitOptions): Promise<number | null>;
  /** Reads exactly `count` bytes. */
  readExactly(count: number, options?: WaitOptions): Promise<Bytes>;
  /** Reads up to a delimiter, which it consumes and leaves out. Gives `null` at the end. */
  readUntil(delimiter: Uint8Array | string, options?: WaitOptions): Promise<Bytes | null>;
  /** Reads a line of UTF-8, without its LF or CRLF. Gives `null` at the end. */
  readLine(options?: WaitOptions): Promise<string | null>;
  /** Reads a message that holds one value. Gives `null` at the end. */
  readMessage<T>(codec: Codec<T>, options?: MessageOptions): Promise<T | null>;
  /** Reads a message, by default after its length. Gives `null` at the end. */
  readMessage(options?: MessageOptions): Promise<Bytes | null>;
  /** Yields lines until the end. A timeout applies to each. */
  lines(options?: WaitOptions): AsyncIterableIterator<string>;
  /** Yields the values of messages until the end. A timeout applies to each. */
  messages<T>(codec: Codec<T>, options?: MessageOptions): AsyncIterableIterator<T>;
  /** Yields messages until the end. A timeout applies to each. */
  messages(options?: MessageOptions): AsyncIterableIterator<Bytes>;
  /** Sends one value. If it does not fit the codec, nothing is sent. */
  write<T>(codec: Codec<T>, value: Fitting<T>, options?: WaitOptions): Promise<void>;
  /** Sends every byte, or a string as UTF-8. Leave the bytes unchanged until it settles. */
  write(data: Uint8Array | string, options?: WaitOptions): Promise<void>;
  /** Sends one value as a message, by default after its length. */
  writeMessage<T>(
    codec: Codec<T>,
    value: Fitting<T>,
    options?: MessageOptions,
  ): Promise<void>;
  /** Sends bytes, or a string as UTF-8, as a message, by default after its length. */
  writeMessage(data: Uint8Array | string, options?: MessageOptions): Promise<void>;
  /** Ends the output after what was written. Reading goes on. */
  closeWrite(): Promise<void>;
  /**
   * Secures an open TCP stream: as the server if it was accepted, and otherwise as the client.
   * Earlier writes go out in the clear, and later reads and writes wait for the handshake. Plain
   * text that has not been read is `ETLS`. A failure closes the socket.
   */
  startTls(options?: (TlsClientOptions | TlsServerOptions) & WaitOptions): Promise<void>;
}

/** A UDP socket. Iterating over it yields datagrams until it is closed. */
export interface DatagramSocket extends AsyncIterable<Datagram> {
  /** The datagrams that found the queue at `maxQueuedLength`. Those that the system drops are not known. */
  readonly dropped: number;
  /** Sends one value. A connected socket takes no address. */
  send<T>(
    codec: Codec<T>,
    value: Fitting<T>,
    to?: AddressLike<IpAddress>,
  ): Promise<void>;
  /** Sends one datagram. An unbound socket first takes a free port, on every interface. */
  send(data: Uint8Array | string, to?: AddressLike<IpAddress>): Promise<void>;
  /** Waits for a datagram that holds one value. */
  receive<T>(codec: Codec<T>, options?: WaitOptions): Promise<Datagram<T>>;
  /** Waits for a datagram. */
  receive(options?: WaitOptions): Promise<Datagram>;
}

/** The members of `connectable`. */
export interface Connectable<A> {
  /** The address of the peer. It throws until the socket is connected. */
  readonly remoteAddress: A;
  /** Connects to the first address of a host name to answer. After a failure it may be called again. */
  connect(address: AddressLike<A>, options?: WaitOptions): Promise<void>;
}

/** The members of `bindable`. */
export interface Bindable<A> {
  /** Sets the local address. A stream claims it when it listens or connects. */
  bind(address: AddressLike<A>): Promise<void>;
}

/** Options for {@linkcode Listening.listen}. */
export interface ListenOptions {
  /** How many connections the operating system holds for `accept`. The default is 511. */
  readonly backlog?: number;
  /** Replaces the file of a Unix socket at which nothing listens any more. Any other file stays. */
  readonly replaceStale?: boolean;
}

/** The members of `listening`. Iterating yields connections until the socket is closed. */
export interface Listening<Accepted> extends AsyncIterable<Accepted> {
  /** Begins to listen at the bound address. */
  listen(options?: ListenOptions): Promise<void>;
  /** Waits for a connection, which has the other policies, the options and the limits of this socket. */
  accept(options?: WaitOptions): Promise<Accepted>;
}

/** The members of `selectable`. */
export interface Selectable<Data> {
  /** Input, for as long as there is a receiver. Reading pauses while an async receiver runs. */
  readonly onData: CallbackView<(data: Data) => unknown>;
  /** The stream that `onData` reads has ended. With no receiver here, the socket then closes. */
  readonly onEnd: CallbackView<() => unknown>;
  /** All that was written is with the operating system. */
  readonly onDrain: CallbackView<() => void>;
  /** The socket failed, a receiver threw, or a listener lost a connection before accepting it. */
  readonly onError: CallbackView<(error: Error) => void>;
  /** The socket has closed. It happens once. */
  readonly onClose: CallbackView<() => void>;
}

/** The members of `socketOptions`. */
export interface SocketOptions {
  /** Whether to probe an idle peer, at the operating system's intervals. */
  setKeepAlive(enabled: boolean): void;
}

/** The members of `tcpOptions`. */
export interface TcpOptions {
  /** Whether to send small writes without waiting for earlier ones to be acknowledged. */
  setNoDelay(enabled: boolean): void;
}

/** The members of `ipOptions`. */
export interface IpOptions {
  /** Sets the most hops of a datagram, from 1 to 255. Neither runtime can for TCP. */
  setTtl(hops: number): void;
}

/** The members of `udpOptions`. */
export interface UdpOptions {
  /** The bytes that the system holds for `receive`, as it reports them. The socket must be bound. */
  readonly receiveBufferSize: number;
  /** The bytes that the system holds for sending, likewise. */
  readonly sendBufferSize: number;
  /** Asks the system to hold this many bytes of a burst. It may grant fewer. Deno cannot. */
  setReceiveBufferSize(bytes: number): void;
  /** Asks the system to hold this many bytes for sending. It may grant fewer. Deno cannot. */
  setSendBufferSize(bytes: number): void;
  /** Whether sockets that all set this may bind one address, as for multicast. Set it before `bind`. */
  setReuseAddress(enabled: boolean): void;
  /** Whether sending to a broadcast address is allowed. */
  setBroadcast(enabled: boolean): void;
  /** Sets the most hops of a multicast datagram, from 0 to 255. */
  setMulticastTtl(hops: number): void;
  /** Whether this machine receives its own multicast datagrams. */
  setMulticastLoopback(enabled: boolean): void;
  /** Chooses the interface for sending multicast datagrams, by its address. */
  setMulticastInterface(address: string): void;
  /** Joins a multicast group, on the interface with the given address. The socket must be bound. */
  joinGroup(group: string, interfaceAddress?: string): void;
  /** Leaves a multicast group. */
  leaveGroup(group: string, interfaceAddress?: string): void;
}

/** What a stream knows from its TLS handshake. */
export interface Secure {
  /** The application protocol on which the handshake agreed, if any. */
  readonly alpnProtocol: string | undefined;
  /** The certificate of the server, or with `requestCert` that of the client. */
  readonly peerCertificate?: PeerCertificate | undefined;
}
