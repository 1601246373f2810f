/** Single-byte code pages, both ways. */

import { UPPER_HALVES } from "./code_page_tables.ts";
import { type Bytes, type Codec, type DecodePart, REPLACEMENT } from "./codec.ts";
import { BLOCK, takeText, unitsOf, workArea } from "./units.ts";

const QUESTION_MARK = 0x3f;
/** Stands in a table of bytes for a character that the page lacks. */
const MISSING = 0x100;
/** Below this length, setting up a view costs more than it saves. */
const MIN_FOR_WORDS = 256;

export function codePage(name: string): Codec {
  const chars = charsOf(UPPER_HALVES[name]);
  const complete = !chars.includes(REPLACEMENT);
  let bytesOf: Uint16Array | undefined;
  const decode: DecodePart = (bytes, _last, replace) => {
    const text = translate(bytes, chars);
    const fault = replace || complete ? -1 : text.indexOf("\ufffd");
    return fault < 0
      ? { text, read: bytes.length, fault: false }
      : { text: text.slice(0, fault), read: fault, fault: true };
  };
  return {
    name,
    decoder: () => decode,
    encode(text, replace) {
      bytesOf ??= invert(chars);
      return encodeAll(text, bytesOf) ?? encodeSome(text, bytesOf, replace);
    },
  };
}

function charsOf(upperHalf: string): Uint16Array {
  const chars = new Uint16Array(256).map((_, byte) => byte < 0x80 ? byte : REPLACEMENT);
  let byte = 0x80;
  for (const [, first, last = first] of upperHalf.matchAll(/(.)(?:-(.))?/gs)) {
    for (let code = first.charCodeAt(0); code <= last.charCodeAt(0); code++) {
      chars[byte++] = code === QUESTION_MARK ? REPLACEMENT : code;
    }
  }
  return chars;
}

function invert(chars: Uint16Array): Uint16Array {
  const bytesOf = new Uint16Array(0x10000).fill(MISSING);
  chars.forEach((char, byte) => bytesOf[char] = byte);
  bytesOf[REPLACEMENT] = MISSING;
  return bytesOf;
}

function translate(bytes: Uint8Array, chars: Uint16Array): string {
  const units = workArea();
  let text = "";
  for (let from = 0; from < bytes.length; from += BLOCK) {
    const count = Math.min(BLOCK, bytes.length - from);
    for (let i = 0; i < count; i++) units[i] = chars[bytes[from + i]];
    text += takeText(count);
  }
  return text;
}

/** The fast way, four bytes at a time, for a text whose characters the page all has. */
function encodeAll(text: string, bytesOf: Uint16Array): Bytes | undefined {
  const { length } = text;
  const bytes = new Uint8Array(length);
  const whole = length < MIN_FOR_WORDS ? 0 : length - length % 4;
  // The bits of every byte are gathered, so that no loop tests for a missing character.
  let seen = 0;
  for (let from = 0; from < whole && seen < MISSING; from += BLOCK) {
    const count = Math.min(BLOCK, whole - from);
    const target = new DataView(bytes.buffer, from, count);
    const units = unitsOf(text, from, count);
    seen |= units ? packUnits(units, bytesOf, target) : packText(text, from, bytesOf, target);
  }
  for (let i = whole; i < length; i++) seen |= bytes[i] = bytesOf[text.charCodeAt(i)];
  return seen < MISSING ? bytes : undefined;
}

function packUnits(units: Uint16Array, bytesOf: Uint16Array, target: DataView): number {
  let seen = 0;
  for (let i = 0, count = target.byteLength; i < count; i += 4) {
    const a = bytesOf[units[i]];
    const b = bytesOf[units[i + 1]];
    const c = bytesOf[units[i + 2]];
    const d = bytesOf[units[i + 3]];
    seen |= a | b | c | d;
    target.setInt32(i, a | b << 8 | c << 16 | d << 24, true);
  }
  return seen;
}

function packText(text: string, from: number, bytesOf: Uint16Array, target: DataView): number {
  let seen = 0;
  for (let i = 0, count = target.byteLength; i < count; i += 4, from += 4) {
    const a = bytesOf[text.charCodeAt(from)];
    const b = bytesOf[text.charCodeAt(from + 1)];
    const c = bytesOf[text.charCodeAt(from + 2)];
    const d = bytesOf[text.charCodeAt(from + 3)];
    seen |= a | b | c | d;
    target.setInt32(i, a | b << 8 | c << 16 | d << 24, true);
  }
  return seen;
}

function encodeSome(text: string, bytesOf: Uint16Array, replace: boolean): Bytes | number {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    const byte = bytesOf[text.charCodeAt(i)];
    if (byte === MISSING) {
      if (!replace) return i;
      if (text.codePointAt(i)! > 0xffff) i++;
    }
    bytes[count++] = byte === MISSING ? QUESTION_MARK : byte;
  }
  return count === bytes.length ? bytes : bytes.slice(0, count);
}
