/** Bytes as input. The engines read them as text, with one character for each byte. */

import { textOfUtf8 } from "../../_internal/text.ts";

const CHUNK = 8192;

/** The length of the character at `at`, or of the malformed part that becomes one U+FFFD. */
function lengthAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let i = 1; i < length; i++) {
    const low = i > 1 ? 0x80 : lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const high = i > 1 ? 0xbf : lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (!(bytes[at + i] >= low && bytes[at + i] <= high)) return i;
  }
  return length;
}

export class ByteText {
  /** A character for each byte. */
  readonly octets: string;
  /** The bytes read as UTF-8. */
  readonly decoded: string;
  readonly #bytes: Uint8Array;
  readonly #isAscii: boolean;
  /** For each offset, that in `decoded`, or -1 inside a character. */
  #offsets: Int32Array | undefined;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.octets = this.decoded = textOfUtf8(bytes);
    this.#isAscii = this.decoded.length === bytes.length && !this.decoded.includes("\ufffd");
    if (this.#isAscii) return;
    const chunks: string[] = [];
    for (let at = 0; at < bytes.length; at += CHUNK) {
      chunks.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK)));
    }
    this.octets = chunks.join("");
  }

  /** The bytes between two offsets, read as UTF-8. The input is decoded once, however deep a tree. */
  slice(start: number, end: number): string {
    if (this.#isAscii) return this.decoded.slice(start, end);
    const offsets = this.#offsets ??= this.#mapOffsets();
    let from = start, to = end;
    while (from < to && offsets[from] < 0) from++;
    while (from < to && offsets[to] < 0) to--;
    const whole = from < to ? this.decoded.slice(offsets[from], offsets[to]) : "";
    return "\ufffd".repeat(from - start) + whole + (to < end ? "\ufffd" : "");
  }

  /** The offset in `decoded` of the character that holds a byte. */
  decodedOffset(at: number): number {
    if (this.#isAscii) return at;
    const offsets = this.#offsets ??= this.#mapOffsets();
    while (offsets[at] < 0) at--;
    return offsets[at];
  }

  #mapOffsets(): Int32Array {
    const bytes = this.#bytes;
    const offsets = new Int32Array(bytes.length + 1).fill(-1);
    let units = 0;
    for (let at = 0, length; at < bytes.length; at += length) {
      offsets[at] = units;
      length = lengthAt(bytes, at);
      units += length === 4 ? 2 : 1;
    }
    offsets[bytes.length] = units;
    return offsets;
  }
}
