/** Decoding one sequence of bytes at a time, which finds the exact place of a fault. */

import { type DecodePart, REPLACEMENT } from "./codec.ts";
import { BLOCK, takeText, workArea } from "./units.ts";

/** Stands for the code point of a sequence that is not valid. */
export const INVALID = 0x110000;
/** Stands for the code point of a sequence that only changes the decoder's state. */
export const SILENT = 0x110001;
/** What a reader returns if the bytes end within the sequence. */
export const CUT_SHORT = 0;

/** Reads the sequence at an offset, and returns a {@linkcode sequence} or `CUT_SHORT`. */
export type Reader = (bytes: Uint8Array, at: number, last: boolean) => number;

/** Packs a code point with the number of its bytes. A sequence of no bytes is allowed. */
export function sequence(code: number, length: number): number {
  return code << 3 | length;
}

export function decodeWith(reader: Reader): DecodePart {
  return (bytes, last, replace) => {
    const units = workArea();
    let text = "";
    let count = 0;
    let at = 0;
    let fault = false;
    while (at < bytes.length) {
      let next = reader(bytes, at, last);
      if (next === CUT_SHORT) {
        if (!last) break;
        next = sequence(INVALID, bytes.length - at);
      }
      const code = next >> 3;
      if (code <= 0xffff) {
        units[count++] = code;
      } else if (code < INVALID) {
        units[count++] = 0xd7c0 + (code >> 10);
        units[count++] = 0xdc00 + (code & 0x3ff);
      } else if (code === INVALID) {
        if ((fault = !replace)) break;
        units[count++] = REPLACEMENT;
      }
      at += next & 7;
      if (count >= BLOCK) {
        text += takeText(count);
        count = 0;
      }
    }
    return { text: text + takeText(count), read: at, fault };
  };
}
