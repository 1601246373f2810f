/** Buffers that codecs write to and read from, and strict UTF-8. */

import { isBytes } from "../../_internal/kind_of.ts";
import { textDecoder, utf8Of } from "../../_internal/text.ts";
import { fault } from "../_base/faults.ts";
import type { Bytes } from "../types.ts";

const INITIAL = 1024;
/** A buffer that has grown past this is let go once it is empty. */
const RETAINED = 1 << 18;

let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Collects bytes to send. What `take` returned stays as it is until `recycle`. */
export class ByteSink {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** The size after a value that takes all the bytes, where its place did not rule out more. */
  openEnd: number | undefined = undefined;
  #start = 0;
  #end = 0;

  /** The number of bytes since the last `take`. Setting it drops the later ones. */
  get size(): number {
    return this.#end - this.#start;
  }

  set size(size: number) {
    this.#end = this.#start + size;
  }

  /** Adds `count` bytes, and returns their index. `bytes` and `view` may change. */
  reserve(count: number): number {
    if (this.#end + count > this.bytes.length) {
      const larger = new Uint8Array(Math.max(INITIAL, 2 * this.size + count));
      larger.set(this.bytes.subarray(this.#start, this.#end));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
      this.#end = this.size;
      this.#start = 0;
    }
    return (this.#end += count) - count;
  }

  append(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
  }

  /** The index in `bytes` of what was added when the size was `size`. */
  indexOf(size: number): number {
    return this.#start + size;
  }

  /** What was added since the size was `size`. */
  since(size: number): Uint8Array {
    return this.bytes.subarray(this.#start + size, this.#end);
  }

  take(): Uint8Array {
    return this.bytes.subarray(this.#start, this.#start = this.#end);
  }

  recycle(): void {
    this.#start = this.#end = 0;
    if (this.bytes.length > RETAINED) {
      this.view = new DataView((this.bytes = new Uint8Array(0)).buffer);
    }
  }
}

/** A position in bytes that are known to hold a whole value. */
export class ByteSource {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  at = 0;
  /** How many values that may hold themselves are being read. */
  depth: number;

  constructor(bytes: Uint8Array, depth = 0) {
    this.depth = depth;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(count: number): Bytes {
    return this.bytes.subarray(this.at, this.at += count) as Bytes;
  }
}

/** UTF-8 for a string, or `undefined` if it has a lone surrogate, which UTF-8 cannot hold. */
export function toUtf8(text: string): Bytes | undefined {
  return /\p{Cs}/u.test(text) ? undefined : utf8Of(text) as Bytes;
}

export function fromUtf8(action: string, bytes: Uint8Array): string {
  decoder ??= textDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    throw fault("EBADMSG", action, "the bytes are not valid UTF-8", cause);
  }
}

/** The bytes of what a user gave to send or to look for. */
export function toBytes(action: string, data: Uint8Array | string): Uint8Array {
  if (isBytes(data)) return data;
  if (typeof data !== "string") {
    throw new TypeError(`Cannot ${action}: expected a Uint8Array or a string`);
  }
  const bytes = toUtf8(data);
  if (!bytes) throw new RangeError(`Cannot ${action}: the string has a lone surrogate`);
  return bytes;
}

export function startsAt(bytes: Uint8Array, mark: Uint8Array, at: number): boolean {
  let same = 0;
  while (same < mark.length && bytes[at + same] === mark[same]) same++;
  return same === mark.length;
}

/** The index of `mark` in `bytes`, at `from` or later, or -1. */
export function find(bytes: Uint8Array, mark: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(mark[0], at)) >= 0; at++) {
    if (startsAt(bytes, mark, at)) return at;
  }
  return -1;
}
