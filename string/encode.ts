/** From text to bytes. */

import { findCodec } from "./_encoding/by_name.ts";
import { needsMark } from "./_encoding/marks.ts";
import { EncodingError } from "./errors.ts";

/** Options for {@linkcode encode}. */
export interface EncodeOptions {
  /**
   * Whether a character that the encoding lacks becomes "?", or U+FFFD in Unicode. By default it is
   * an error.
   */
  readonly replace?: boolean;
  /** Whether to write a byte-order mark. By default only `"utf-16"` and `"utf-32"` have one. */
  readonly bom?: boolean;
}

/**
 * Encodes text as UTF-8, UTF-16, UTF-32 or a single-byte code page. The result is a `Uint8Array`
 * over an `ArrayBuffer` of its own.
 *
 * @example
 * ```ts
 * import { encode } from "@xtl/xtl/string";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...encode("A", "utf-16be", { bom: true })], [0xfe, 0xff, 0x00, 0x41]);
 * assert.deepEqual([...encode("é€", "latin1", { replace: true })], [0xe9, 0x3f]);
 * assert.throws(() => encode("é€", "latin1"), { name: "EncodingError", offset: 1 });
 * ```
 *
 * @throws {EncodingError} If the encoding lacks a character, or the text has a lone surrogate.
 * @throws {RangeError} If the encoding is unknown, or can only be decoded.
 */
export function encode(
  text: string,
  encoding: string = "utf-8",
  options: EncodeOptions = {},
): ReturnType<Uint8Array["slice"]> {
  if (typeof text !== "string") {
    throw new TypeError(`Cannot encode: the input must be a string, not ${typeof text}`);
  }
  const { name, encode } = findCodec("encode", encoding);
  if (!encode) throw new RangeError(`Cannot encode ${name}: only decoding is supported`);
  const { replace = false, bom = needsMark(name) } = options;
  if (bom && !name.startsWith("utf-")) {
    throw new RangeError(`Cannot encode ${name}: it has no byte-order mark`);
  }
  const result = encode(bom ? `\ufeff${text}` : text, replace);
  if (typeof result !== "number") return result;
  const offset = bom ? result - 1 : result;
  const code = text.codePointAt(offset)!;
  const hex = code.toString(16).toUpperCase().padStart(4, "0");
  const state = code >= 0xd800 && code <= 0xdfff ? "is a lone surrogate" : "is not in the encoding";
  throw new EncodingError(`Cannot encode ${name}: U+${hex} at offset ${offset} ${state}`, {
    encoding: name,
    offset,
  });
}
