/** UTF-8 strings that end in NUL. */

import { textEncoder, textOfUtf8 } from "../../_internal/text.ts";

/** Up to this length a loop beats the fixed cost of `encodeInto`. */
const SHORT = 32;

/** The bytes of the text, with the final NUL. */
export function encode(text: string): Uint8Array {
  return textEncoder().encode(`${text}\0`);
}

/** Writes the text and the final NUL. Returns false if they do not fit, or the text has a NUL. */
export function encodeInto(text: string, bytes: Uint8Array): boolean {
  const { length } = text;
  if (length >= bytes.length) return false;
  if (length <= SHORT) {
    let i = 0;
    for (; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code === 0 || code > 0x7f) break;
      bytes[i] = code;
    }
    bytes[i] = 0;
    if (i === length) return true;
  }
  if (text.includes("\0")) return false;
  const { read, written } = textEncoder().encodeInto(text, bytes);
  if (read < length || written === bytes.length) return false;
  bytes[written] = 0;
  return true;
}

/** The text before the first NUL, or all of it. */
export function decodeTerminated(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return textOfUtf8(end < 0 ? bytes : bytes.subarray(0, end));
}
