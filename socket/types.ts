/** The options and values that sockets share. */

import type { IpAddress } from "./address.ts";

/** Bytes that web APIs accept: `Uint8Array<ArrayBuffer>`, in a form that older compilers know too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/**
 * What a codec of `T` can encode: `Encodable<Bytes[]>` takes a readonly array of any bytes.
 *
 * @internal
 */
export type Encodable<T> = T extends Uint8Array ? Uint8Array
  : T extends (...args: never[]) => unknown ? T
  : T | { readonly [K in keyof T]: Encodable<T[K]> };

/**
 * A value for a codec of `T`, from which `T` is not inferred. dnt's compiler has no `NoInfer`.
 *
 * @internal
 */
export type Fitting<T> = [T | Encodable<T>][T extends unknown ? 0 : never];

/** How long to wait. */
export interface WaitOptions {
  /** Milliseconds, after which the operation fails with `ETIMEDOUT`. */
  readonly timeout?: number;
  /** Makes the operation fail with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Bounds on the memory that one socket takes. An accepted socket has those of its listener. */
export interface Limits {
  /** The bytes of one message or value that is read. The default is 16 MiB. */
  readonly maxMessageLength?: number;
  /** The bytes of one line, or before a delimiter. The default is 1 MiB. */
  readonly maxLineLength?: number;
  /** The bytes that may wait to be sent, or for UDP to be received. The default is 64 MiB. */
  readonly maxQueuedLength?: number;
}

/** How values of type `T` are laid out as bytes. The `codec` namespace makes them, and so can you. */
export interface Codec<T> {
  /**
   * The bytes of a value.
   *
   * @throws {TypeError | RangeError} If the value does not fit.
   */
  readonly encode: (value: Fitting<T>) => Bytes;
  /**
   * The value that is all of `bytes`.
   *
   * @throws {SocketError} With code `EBADMSG`, if they are not exactly one value.
   */
  readonly decode: (bytes: Uint8Array) => T;
  /**
   * For a codec of your own: the size of the value with which `bytes` begin, which may be more than
   * they hold, or `undefined` if they do not yet tell. Without it, a value takes all the bytes.
   */
  readonly measure?: (bytes: Uint8Array) => number | undefined;
}

/** An end that no number marks, from `codec.rest`, `codec.until` or `codec.padded`. */
export interface Extent {
  /** Which of them it is. */
  readonly extent: "rest" | "until" | "padded";
}

/** Where something ends: at an exact length, at one that a codec writes first, or by an extent. */
export type Framing = number | Codec<number> | Extent;

/** Options for reading and writing messages. */
export interface MessageOptions extends WaitOptions {
  /**
   * Where a message ends. The default is `codec.u32be`, its length in bytes. With `"none"`, each
   * value of the codec is a message as it stands.
   */
  readonly framing?: Framing | "none";
}

/** A datagram that has arrived. */
export interface Datagram<T = Bytes> {
  /** All that it holds. */
  readonly data: T;
  /** Its sender. */
  readonly address: IpAddress;
}
