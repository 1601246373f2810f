/** The reading half of a stream. It asks for bytes only while an operation waits for them. */

import { closedFault, fault } from "../_base/faults.ts";
import { PENDING, Waiters } from "../_base/waiters.ts";
import { ByteSource, find, fromUtf8 } from "../_codec/buffers.ts";
import { endless, Gauge, isOpen } from "../_codec/layout.ts";
import type { WireCodec } from "../_codec/wire_codec.ts";
import type { Channel, Inlet } from "../_runtime/transport.ts";
import type { Bytes, Limits, WaitOptions } from "../types.ts";

const LF = 0x0a;
const CR = 0x0d;
const PREFIX = 4;
const READ_MESSAGE = "read a message";

export interface ReaderOwner {
  received(bytes: Uint8Array): void;
  /** Takes an error of the channel, and returns the one to report. */
  broke(thrown: unknown): unknown;
}

export class Reader implements Inlet {
  /** Set whenever bytes arrive or are read. The owner clears it as bytes go out. */
  unanswered = false;
  /** Unset while TLS takes over. */
  #channel: Channel | undefined;
  readonly #limits: Required<Limits>;
  readonly #owner: ReaderOwner;
  readonly #waiters = new Waiters(() => this.#pull());
  /** The unread bytes lie from `#start` to `#end`. Results are views, so none is written twice. */
  #bytes: Bytes = new Uint8Array(0);
  #buffer: ArrayBuffer | undefined = undefined;
  #start = 0;
  #end = 0;
  #pulling = false;
  /** The caller's buffer, for the next read from the channel. */
  #target: Uint8Array | undefined = undefined;
  #ended = false;
  #salvaged: (() => void) | undefined = undefined;
  #failure: { readonly error: unknown } | undefined = undefined;
  /** Set once the socket is closing. It is told of each arrival, and whether that was the last. */
  #discard: ((last: boolean) => void) | undefined = undefined;
  #windingDown = false;

  constructor(channel: Channel, limits: Required<Limits>, owner: ReaderOwner) {
    this.#channel = channel;
    this.#limits = limits;
    this.#owner = owner;
  }

  get waiting(): boolean {
    return this.#waiters.size > 0;
  }

  /** Whatever has arrived. Once `wanted` says no, it takes nothing and gives `undefined`. */
  some(options?: WaitOptions): Promise<Bytes | null>;
  some(options: undefined, wanted: () => boolean): Promise<Bytes | null | undefined>;
  some(options?: WaitOptions, wanted?: () => boolean): Promise<Bytes | null | undefined> {
    return this.#waiters.wait(
      "read",
      wanted ? () => wanted() ? this.#trySome() : undefined : this.#trySome,
      options,
    );
  }

  into(buffer: Uint8Array, options?: WaitOptions): Promise<number | null> {
    return this.#waiters.wait("read", () => {
      if (this.#end === this.#start) {
        // A read that can be cancelled must not leave the runtime holding the buffer.
        if (options === undefined && !this.#pulling) this.#target = buffer;
        return this.#starved("read", true);
      }
      const bytes = this.#take(Math.min(buffer.length, this.#end - this.#start));
      if (bytes.buffer !== buffer.buffer || bytes.byteOffset !== buffer.byteOffset) {
        buffer.set(bytes);
      }
      return bytes.length;
    }, options);
  }

  exactly(count: number, options?: WaitOptions): Promise<Bytes> {
    const action = `read ${count} bytes`;
    return this.#waiters.wait(action, () => {
      if (!Number.isSafeInteger(count) || count < 0) {
        throw new RangeError(`Cannot ${action}: the count must be a whole number`);
      }
      this.#checkLength(action, count, "maxMessageLength");
      return this.#end - this.#start >= count ? this.#take(count) : this.#starved(action, false);
    }, options);
  }

  until(delimiter: Uint8Array, options?: WaitOptions): Promise<Bytes | null> {
    return this.#delimited("read up to a delimiter", delimiter, (bytes) => bytes, options);
  }

  line(options?: WaitOptions): Promise<string | null> {
    const action = "read a line";
    const decode = (bytes: Uint8Array): string =>
      fromUtf8(action, bytes[bytes.length - 1] === CR ? bytes.subarray(0, -1) : bytes);
    return this.#delimited(action, NEWLINE, decode, options);
  }

  value<T>(codec: WireCodec<T>, options?: WaitOptions): Promise<T> {
    const action = "read a value";
    if (isOpen(codec.layout)) throw endless();
    const gauge = new Gauge(codec.layout, false);
    return this.#waiters.wait(action, () => {
      const whole = gauge.advance(this.#bytes.subarray(this.#start, this.#end));
      this.#checkLength(action, gauge.size, "maxMessageLength");
      return whole
        ? codec.get(new ByteSource(this.#take(gauge.size)))
        : this.#starved(action, false);
    }, options);
  }

  message<T>(
    codec: WireCodec<T> | undefined,
    options?: WaitOptions,
  ): Promise<T | Bytes | null> {
    const decoding = codec && (() => {
      const bytes = this.#tryMessage();
      return bytes === null || bytes === PENDING ? bytes : codec.decode(bytes);
    });
    return this.#waiters.wait<T | Bytes | null>(
      READ_MESSAGE,
      decoding ?? this.#tryMessage,
      options,
    );
  }

  /** A message in any framing. The limit leaves out the `overhead` of that. */
  frame<T>(codec: WireCodec<T>, overhead: number, options?: WaitOptions): Promise<[T] | null> {
    const gauge = new Gauge(codec.layout, false);
    return this.#waiters.wait<[T] | null>(READ_MESSAGE, () => {
      const whole = gauge.advance(this.#bytes.subarray(this.#start, this.#end));
      this.#checkLength(READ_MESSAGE, gauge.size - overhead, "maxMessageLength");
      if (!whole) return this.#starved(READ_MESSAGE, true);
      return [codec.get(new ByteSource(this.#take(gauge.size)))];
    }, options);
  }

  /** Makes later operations wait for `resume`, and leaves the channel alone until then. */
  suspend(): void {
    this.#channel = undefined;
    this.#waiters.wait("read", () => this.#channel || this.#failure ? null : PENDING).catch(
      () => {},
    );
  }

  /** Takes out what has arrived and has not been read. */
  takeUnread(): Uint8Array {
    return this.#take(this.#end - this.#start);
  }

  resume(channel: Channel): void {
    this.#channel = channel;
    this.#pulling = false;
    this.#waiters.poll();
    if (this.#discard) this.#pull();
  }

  /** From now on an operation that would wait for a new request fails instead. */
  windDown(): void {
    this.#windingDown = true;
    this.#waiters.poll();
  }

  /** Fails the operations that need more bytes than have arrived. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#waiters.poll();
    this.#discard?.(true);
  }

  /** Takes in what arrived before the connection broke, and then calls `done`. */
  salvage(done: () => void): void {
    if (this.#ended || this.#failure || !this.#channel) return done();
    this.#salvaged = done;
    this.#pull();
  }

  /** Fails every operation, and throws away whatever still arrives. */
  close(discard?: (last: boolean) => void): void {
    this.#waiters.fail(closedFault);
    this.#bytes = new Uint8Array(this.#start = this.#end = 0);
    this.#buffer = this.#target = undefined;
    if (!discard) return;
    this.#discard = discard;
    if (this.#ended || this.#failure) discard(true);
    else this.#pull();
  }

  readonly #trySome = (): Bytes | null | typeof PENDING =>
    this.#end > this.#start ? this.#take(this.#end - this.#start) : this.#starved("read", true);

  readonly #tryMessage = (): Bytes | null | typeof PENDING => {
    const bytes = this.#bytes, at = this.#start;
    if (this.#end - at < PREFIX) return this.#starved(READ_MESSAGE, true);
    const length = (bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3]) >>>
      0;
    this.#checkLength(READ_MESSAGE, length, "maxMessageLength");
    if (this.#end - at < PREFIX + length) return this.#starved(READ_MESSAGE, true);
    this.#start += PREFIX;
    return this.#take(length);
  };

  #delimited<T>(
    action: string,
    delimiter: Uint8Array,
    convert: (bytes: Bytes) => T,
    options?: WaitOptions,
  ): Promise<T | null> {
    let searched = 0;
    return this.#waiters.wait(action, () => {
      const unread = this.#bytes.subarray(this.#start, this.#end);
      const found = find(unread, delimiter, searched);
      searched = found >= 0 ? found : Math.max(0, unread.length - delimiter.length + 1);
      this.#checkLength(action, searched, "maxLineLength");
      if (found < 0) return this.#starved(action, true);
      this.#start += found + delimiter.length;
      this.unanswered = true;
      return convert(unread.subarray(0, found));
    }, options);
  }

  #take(count: number): Bytes {
    const start = this.#start;
    this.#start += count;
    this.unanswered = true;
    if (count === this.#bytes.length) return this.#bytes;
    // Several times as fast as subarray, which looks up the buffer and the species each time.
    return new Uint8Array(
      this.#buffer ??= this.#bytes.buffer,
      this.#bytes.byteOffset + start,
      count,
    );
  }

  #checkLength(action: string, length: number, option: keyof Limits): void {
    const limit = this.#limits[option];
    if (length > limit) {
      throw fault(
        "EMSGSIZE",
        action,
        `length ${length} exceeds the limit of ${limit} (option ${option})`,
      );
    }
  }

  /** What an operation gives when the bytes do not suffice. With `mayEnd`, none at all is `null`. */
  #starved(action: string, mayEnd: true): typeof PENDING | null;
  #starved(action: string, mayEnd: false): typeof PENDING;
  #starved(action: string, mayEnd: boolean): typeof PENDING | null {
    if (!this.#ended && this.#failure) throw this.#failure.error;
    const left = this.#end - this.#start;
    if (!this.#ended) {
      if (!this.#windingDown || left > 0 || (!mayEnd && this.unanswered)) return PENDING;
      throw fault("ECLOSED", action, "the server is closing");
    }
    if (mayEnd && left === 0) return null;
    throw fault(
      "EEOF",
      action,
      `the stream ended after ${left} ${left === 1 ? "byte" : "bytes"} of it`,
    );
  }

  #pull(): void {
    if (this.#pulling || !this.#channel) return;
    this.#pulling = true;
    this.#channel.read(this, this.#target);
    this.#target = undefined;
  }

  readonly arrive = (chunk: Uint8Array | null): void => {
    this.#pulling = false;
    if (this.#salvaged && chunk === null) return this.#salvaged();
    this.#ended = chunk === null;
    if (this.#discard) {
      this.#discard(this.#ended);
      if (chunk) this.#pull();
      return;
    }
    if (chunk) {
      this.#append(chunk);
      this.unanswered = true;
      this.#owner.received(chunk);
    }
    this.#waiters.poll();
    if (this.#salvaged && !this.#failure) this.#pull();
  };

  readonly broke = (thrown: unknown): void => this.fail(this.#owner.broke(thrown));

  #append(chunk: Uint8Array): void {
    const unread = this.#end - this.#start;
    this.#buffer = undefined;
    if (unread === 0) {
      this.#bytes = chunk as Bytes;
      this.#start = 0;
      this.#end = chunk.length;
      return;
    }
    if (this.#end + chunk.length > this.#bytes.length) {
      const larger = new Uint8Array(2 * unread + chunk.length);
      larger.set(this.#bytes.subarray(this.#start, this.#end));
      this.#bytes = larger;
      this.#start = 0;
      this.#end = unread;
    }
    this.#bytes.set(chunk, this.#end);
    this.#end += chunk.length;
  }
}

const NEWLINE = /* @__PURE__ */ Uint8Array.of(LF);
