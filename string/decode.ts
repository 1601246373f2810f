/** From bytes to text, at once or piece by piece. */

import { OPAQUE } from "../_internal/contents.ts";
import { findCodec } from "./_encoding/by_name.ts";
import type { Codec, DecodePart } from "./_encoding/codec.ts";
import { findMark, type Mark, MARKS, marksFor, needsMark } from "./_encoding/marks.ts";
import { EncodingError } from "./errors.ts";

/** Options for {@linkcode decode} and {@linkcode Decoder}. */
export interface DecodeOptions {
  /** Whether bytes that are not valid become U+FFFD. By default they are an error. */
  readonly replace?: boolean;
  /**
   * What a byte-order mark does. With `"detect"`, the default, it is dropped and decides among the
   * Unicode encodings. With `"override"` it overrides any encoding, as in a browser. With `"keep"`
   * it is text like any other.
   */
  readonly bom?: "detect" | "override" | "keep";
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/**
 * Decodes bytes. With no encoding named they are UTF-8, or what their byte-order mark says.
 *
 * @example
 * ```ts
 * import { decode } from "@xtl/xtl/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(decode(Uint8Array.of(0xfe, 0xff, 0x00, 0x41)), "A");
 * assert.equal(decode(Uint8Array.of(0x93, 0xfa), "shift_jis"), "日");
 * assert.equal(decode(Uint8Array.of(0x41, 0xff), "ascii", { replace: true }), "A\ufffd");
 * ```
 *
 * @throws {EncodingError} If the bytes are not valid in the encoding.
 * @throws {RangeError} If the encoding is unknown.
 */
export function decode(
  bytes: ArrayBufferView | ArrayBufferLike,
  encoding: string = "utf-8",
  options: DecodeOptions = {},
): string {
  return new Decoder(encoding, options).end(viewOf(bytes));
}

/**
 * Decodes a stream of bytes that may be split anywhere. The text and the faults are those that
 * {@linkcode decode} gives for the whole. After `end` or an error, it begins a new stream.
 *
 * @example
 * ```ts
 * import { Decoder } from "@xtl/xtl/string";
 * import assert from "node:assert/strict";
 *
 * const decoder = new Decoder();
 * assert.equal(decoder.write(Uint8Array.of(0x35, 0xe2, 0x82)), "5");
 * assert.equal(decoder.write(Uint8Array.of(0xac)), "€");
 * assert.equal(decoder.end(), "");
 * ```
 */
export class Decoder {
  readonly #named: Codec;
  readonly #marks: readonly Mark[];
  readonly #keepMark: boolean;
  readonly #replace: boolean;
  #codec: Codec;
  /** Absent until it is known whether the stream has a mark. */
  #decodePart: DecodePart | undefined;
  #pending: Uint8Array = NO_BYTES;
  /** The place of the pending bytes in the stream. */
  #offset = 0;

  /**
   * Makes a decoder. With no encoding named the stream is UTF-8, or what its byte-order mark says.
   *
   * @throws {RangeError} If the encoding is unknown.
   */
  constructor(encoding: string = "utf-8", options: DecodeOptions = {}) {
    const { replace = false, bom = "detect" } = options;
    if (bom !== "detect" && bom !== "override" && bom !== "keep") {
      throw new RangeError('Cannot decode: option bom must be "detect", "override" or "keep"');
    }
    const { name } = this.#codec = this.#named = findCodec("decode", encoding);
    this.#keepMark = bom === "keep";
    this.#replace = replace;
    if (this.#keepMark && !needsMark(name)) this.#marks = [];
    else this.#marks = bom === "override" ? MARKS : marksFor(name);
  }

  /**
   * Returns the text that these bytes complete. The caller may reuse their memory.
   *
   * @throws {EncodingError} If the bytes are not valid in the encoding.
   */
  write(bytes: ArrayBufferView | ArrayBufferLike): string {
    return this.#decode(viewOf(bytes), false);
  }

  /**
   * Ends the stream, after any last bytes, and returns the rest of the text.
   *
   * @throws {EncodingError} If the bytes are not valid, or end within a character.
   */
  end(bytes: ArrayBufferView | ArrayBufferLike = NO_BYTES): string {
    return this.#decode(viewOf(bytes), true);
  }

  #decode(next: Uint8Array, last: boolean): string {
    let bytes = this.#pending.length === 0 ? next : concat(this.#pending, next);
    if (!this.#decodePart) {
      const mark = findMark(this.#marks, bytes, last);
      if (mark && mark.bytes.length > bytes.length) {
        this.#pending = new Uint8Array(bytes);
        return "";
      }
      this.#codec = mark ? findCodec("decode", mark.encoding) : this.#named;
      this.#decodePart = this.#codec.decoder();
      this.#offset = mark && !this.#keepMark ? mark.bytes.length : 0;
      if (this.#offset > 0) bytes = bytes.subarray(this.#offset);
    }
    const { text, read, fault } = this.#decodePart(bytes, last, this.#replace);
    const offset = this.#offset += read;
    const over = last || fault;
    this.#pending = over || read === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(read));
    if (over) this.#decodePart = undefined;
    if (!fault) return text;
    const encoding = this.#codec.name;
    const byte = bytes[read].toString(16).toUpperCase().padStart(2, "0");
    throw new EncodingError(
      `Cannot decode ${encoding}: byte 0x${byte} at offset ${offset} begins no valid character`,
      { encoding, offset, partial: text },
    );
  }

  /** Keeps `Var.clone` from copying this. */
  private [OPAQUE](): void {}
}

function viewOf(bytes: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  if (ArrayBuffer.isView(bytes)) {
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }
  // The tag, unlike the class, is the same in every realm.
  if (bytes?.[Symbol.toStringTag]?.endsWith("ArrayBuffer")) return new Uint8Array(bytes);
  throw new TypeError(`Cannot decode: the input must be bytes, not ${typeof bytes}`);
}

function concat(front: Uint8Array, back: Uint8Array): Uint8Array {
  const whole = new Uint8Array(front.length + back.length);
  whole.set(front);
  whole.set(back, front.length);
  return whole;
}
