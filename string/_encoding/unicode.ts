/** UTF-8, UTF-16 and UTF-32, both ways. */

import { textDecoder, utf8Of } from "../../_internal/text.ts";
import type { Bytes, Codec, DecodePart } from "./codec.ts";
import { CUT_SHORT, decodeWith, INVALID, sequence } from "./sequences.ts";

const LONE_SURROGATE = /\p{Cs}/gu;

/** Adds the handling of lone surrogates, which no Unicode encoding can write. */
function wellFormed(write: (text: string) => Bytes): Codec["encode"] {
  return (text, replace) => {
    if ((text as { isWellFormed?(): boolean }).isWellFormed?.()) return write(text);
    const fault = replace ? -1 : text.search(LONE_SURROGATE);
    return fault < 0 ? write(text.replace(LONE_SURROGATE, "\ufffd")) : fault;
  };
}

export function utf8(): Codec {
  const native = textDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const exact = decodeWith(readUtf8);
  const decode: DecodePart = (bytes, last, replace) => {
    const read = last ? bytes.length : wholeLength(bytes);
    try {
      const text = native.decode(read === bytes.length ? bytes : bytes.subarray(0, read));
      return { text, read, fault: false };
    } catch {
      return exact(bytes, last, replace);
    }
  };
  return {
    name: "utf-8",
    decoder: () => decode,
    encode: wellFormed(utf8Of),
  };
}

/** The length of some UTF-8, without a character that its end cuts short. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = Math.max(0, bytes.length - 3); at < bytes.length; at++) {
    if (readUtf8(bytes, at) === CUT_SHORT) return at;
  }
  return bytes.length;
}

function readUtf8(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return sequence(lead, 1);
  if (lead < 0xc2 || lead > 0xf4) return sequence(INVALID, 1);
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The range of the second byte excludes overlong forms, surrogates and all above U+10FFFF.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  let code = lead & 0x7f >> length;
  for (let i = 1; i < length; i++, low = 0x80, high = 0xbf) {
    if (at + i === bytes.length) return CUT_SHORT;
    const byte = bytes[at + i];
    if (byte < low || byte > high) return sequence(INVALID, i);
    code = code << 6 | byte & 0x3f;
  }
  return sequence(code, length);
}

export function utf16(littleEndian: boolean): Codec {
  const [low, high] = littleEndian ? [0, 1] : [1, 0];
  const decode = decodeWith((bytes, at) => {
    if (at + 2 > bytes.length) return CUT_SHORT;
    const first = bytes[at + high] << 8 | bytes[at + low];
    if (first < 0xd800 || first > 0xdfff) return sequence(first, 2);
    if (first > 0xdbff) return sequence(INVALID, 2);
    if (at + 4 > bytes.length) return CUT_SHORT;
    const second = bytes[at + 2 + high] << 8 | bytes[at + 2 + low];
    if (second < 0xdc00 || second > 0xdfff) return sequence(INVALID, 2);
    return sequence(first - 0xd7c0 << 10 | second & 0x3ff, 4);
  });
  return {
    name: littleEndian ? "utf-16le" : "utf-16be",
    decoder: () => decode,
    encode: wellFormed((text) => {
      const view = new DataView(new ArrayBuffer(2 * text.length));
      for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
      return new Uint8Array(view.buffer);
    }),
  };
}

export function utf32(littleEndian: boolean): Codec {
  const [a, b, c, d] = littleEndian ? [3, 2, 1, 0] : [0, 1, 2, 3];
  const decode = decodeWith((bytes, at) => {
    if (at + 4 > bytes.length) return CUT_SHORT;
    const code = bytes[at + b] << 16 | bytes[at + c] << 8 | bytes[at + d];
    const valid = bytes[at + a] === 0 && code < INVALID && (code < 0xd800 || code > 0xdfff);
    return sequence(valid ? code : INVALID, 4);
  });
  return {
    name: littleEndian ? "utf-32le" : "utf-32be",
    decoder: () => decode,
    encode: wellFormed((text) => {
      const view = new DataView(new ArrayBuffer(4 * text.length));
      let size = 0;
      for (let i = 0; i < text.length; i++, size += 4) {
        const code = text.codePointAt(i)!;
        if (code > 0xffff) i++;
        view.setUint32(size, code, littleEndian);
      }
      return new Uint8Array(size === view.byteLength ? view.buffer : view.buffer.slice(0, size));
    }),
  };
}
