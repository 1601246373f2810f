/** The error of every socket operation. */

/** Why an operation failed. A fault has the same code on Deno and Node. */
export type SocketErrorCode =
  /** Nothing listens at the address. */
  | "ECONNREFUSED"
  /** The peer reset the connection, or closed it before taking all that was written. */
  | "ECONNRESET"
  /** The stream ended inside a line, a value or a message. */
  | "EEOF"
  /** This side closed the socket, or its writing half. */
  | "ECLOSED"
  /** The timeout passed. */
  | "ETIMEDOUT"
  /** A line, value, message or datagram is over its limit. */
  | "EMSGSIZE"
  /** Too many bytes are waiting to be sent. */
  | "ENOBUFS"
  /** The bytes are not what the codec describes. */
  | "EBADMSG"
  /** The TLS handshake or the check of a certificate failed. */
  | "ETLS"
  /** Deno has not granted the permission. */
  | "EPERM"
  /** The operating system refused. */
  | "EACCES"
  /** The address is in use. */
  | "EADDRINUSE"
  /** The address is not one of this machine's. */
  | "EADDRNOTAVAIL"
  /** There is no route to the address. */
  | "EUNREACH"
  /** The host name has no address in the socket's family. */
  | "ENOTFOUND"
  /** The path of a Unix socket, or its folder, does not exist. */
  | "ENOENT"
  /** The process or the system is out of descriptors, or a server is at `maxConnections`. */
  | "EMFILE"
  /** The socket is not yet connected, bound or listening. */
  | "ENOTCONN"
  /** The socket is already connected, bound, listening or secured. */
  | "EISCONN"
  /** This runtime cannot do it. */
  | "ENOTSUP"
  /** Anything else. The cause says what. */
  | "EIO";

/**
 * A failed socket operation. An aborted one throws the reason of its signal instead, and a wrong
 * argument a `TypeError` or a `RangeError`.
 *
 * @example
 * ```ts
 * import { Ipv4TcpStream, SocketError } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * using socket = new Ipv4TcpStream();
 * await assert.rejects(socket.read(), (error) => error instanceof SocketError && error.code === "ENOTCONN");
 * ```
 */
export class SocketError extends Error {
  /** The name of the class. */
  override readonly name = "SocketError";
  /** Why the operation failed. */
  readonly code: SocketErrorCode;

  /** Makes an error, with the runtime's own as its `cause` if there is one. */
  constructor(code: SocketErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
