/**
 * Decoders for Chinese, Japanese and Korean, as the Encoding Standard defines them. The runtime's
 * `TextDecoder` supplies the characters. It does not read the bytes, because Node's accepts and
 * rejects other sequences than the standard, and none says where a fault is.
 */

import { textDecoder } from "../../_internal/text.ts";
import { BIG5_SUPPLEMENT } from "./big5_table.ts";
import type { Codec } from "./codec.ts";
import { CUT_SHORT, decodeWith, INVALID, type Reader, sequence, SILENT } from "./sequences.ts";

/** Gives the code point, or `INVALID`, of a sequence whose bytes are the digits of a number. */
type Index = (bytes: number) => number;

const ESCAPE = 0x1b;
const HALFWIDTH_KATAKANA = 0xff61;

function within(value: number, low: number, high: number): boolean {
  return value >= low && value <= high;
}

/** Asks the runtime once for each sequence that `known` lacks. */
function indexOf(label: string, known = new Map<number, number>()): Index {
  const native = textDecoder(label, { fatal: true });
  const ask = (key: number): number => {
    const bytes = Uint8Array.of(key >>> 24, key >>> 16, key >>> 8, key);
    try {
      return native.decode(bytes.subarray(Math.clz32(key) >> 3)).codePointAt(0)!;
    } catch {
      return INVALID;
    }
  };
  return (key) => known.get(key) ?? known.set(key, ask(key)).get(key)!;
}

/** Node gives private-use characters for pairs that the standard leaves unassigned. */
function withoutPrivateUse(code: number): number {
  return within(code, 0xe000, 0xf8ff) ? INVALID : code;
}

/** An ASCII byte that ends a bad sequence is read again, so that a fault never hides a delimiter. */
function ending(code: number, lastByte: number, length: number): number {
  return sequence(code, code === INVALID && lastByte < 0x80 ? length - 1 : length);
}

function stateless(name: string, reader: Reader): Codec {
  const decode = decodeWith(reader);
  return { name, decoder: () => decode };
}

export function gb18030(name: string): Codec {
  const index = indexOf("gb18030");
  return stateless(name, (bytes, at) => {
    const lead = bytes[at];
    if (lead <= 0x80) return sequence(lead === 0x80 ? 0x20ac : lead, 1);
    if (lead === 0xff) return sequence(INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const second = bytes[at + 1];
    if (!within(second, 0x30, 0x39)) {
      const valid = within(second, 0x40, 0xfe) && second !== 0x7f;
      return ending(valid ? index(lead << 8 | second) : INVALID, second, 2);
    }
    if (at + 2 === bytes.length) return CUT_SHORT;
    const third = bytes[at + 2];
    if (!within(third, 0x81, 0xfe)) return sequence(INVALID, 1);
    if (at + 3 === bytes.length) return CUT_SHORT;
    const fourth = bytes[at + 3];
    if (!within(fourth, 0x30, 0x39)) return sequence(INVALID, 1);
    const rank = (((lead - 0x81) * 10 + second - 0x30) * 126 + third - 0x81) * 10 + fourth - 0x30;
    // The first ranks fill the gaps of the basic plane. The other planes follow in order.
    if (rank < 39420) return sequence(index(lead << 24 | second << 16 | third << 8 | fourth), 4);
    return sequence(within(rank, 189000, 1237575) ? rank - 189000 + 0x10000 : INVALID, 4);
  });
}

export function big5(): Codec {
  const supplement = new Map<number, number>();
  for (let [pair, chars] of BIG5_SUPPLEMENT) {
    for (const char of chars) {
      if (char !== "?") supplement.set(pair, char.codePointAt(0)!);
      pair += (pair & 0xff) === 0x7e ? 0xa1 - 0x7e : 1;
    }
  }
  const index = indexOf("big5", supplement);
  const accented = new Map([
    [0x8862, [0xca, 0x304]],
    [0x8864, [0xca, 0x30c]],
    [0x88a3, [0xea, 0x304]],
    [0x88a5, [0xea, 0x30c]],
  ]);
  // A pair that stands for a letter and an accent is read twice.
  let accentIsNext = false;
  return stateless("big5", (bytes, at) => {
    const lead = bytes[at];
    if (!within(lead, 0x81, 0xfe)) return sequence(lead < 0x80 ? lead : INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const trail = bytes[at + 1];
    const two = lead === 0x88 && accented.get(lead << 8 | trail);
    if (two) {
      accentIsNext = !accentIsNext;
      return accentIsNext ? sequence(two[0], 0) : sequence(two[1], 2);
    }
    const valid = within(trail, 0x40, 0x7e) || within(trail, 0xa1, 0xfe);
    return ending(valid ? withoutPrivateUse(index(lead << 8 | trail)) : INVALID, trail, 2);
  });
}

export function eucKr(): Codec {
  const known = new Map([[0xa2e6, 0x20ac], [0xa2e7, 0xae]]);
  const index = indexOf("euc-kr", known);
  // Windows gives the syllables that KS X 1001 lacks, in order, to the pairs that it leaves free.
  const standard = new Set<number>();
  for (let lead = 0xb0; lead <= 0xc8; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) standard.add(index(lead << 8 | trail));
  }
  for (let syllable = 0xac00, pair = 0x8141; syllable <= 0xd7a3; syllable++) {
    if (standard.has(syllable)) continue;
    while (!isWindowsPair(pair >> 8, pair & 0xff)) pair++;
    known.set(pair++, syllable);
  }
  return stateless("euc-kr", (bytes, at) => {
    const lead = bytes[at];
    if (!within(lead, 0x81, 0xfe)) return sequence(lead < 0x80 ? lead : INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const trail = bytes[at + 1];
    const pair = lead << 8 | trail;
    const code = lead >= 0xa1 && within(trail, 0xa1, 0xfe) ? index(pair) : known.get(pair);
    return ending(withoutPrivateUse(code ?? INVALID), trail, 2);
  });
}

function isWindowsPair(lead: number, trail: number): boolean {
  return within(trail, 0x41, 0x5a) || within(trail, 0x61, 0x7a) ||
    within(trail, 0x81, lead < 0xa1 ? 0xfe : 0xa0);
}

export function shiftJis(): Codec {
  const index = indexOf("shift_jis");
  return stateless("shift_jis", (bytes, at) => {
    const lead = bytes[at];
    if (lead <= 0x80) return sequence(lead, 1);
    if (within(lead, 0xa1, 0xdf)) return sequence(HALFWIDTH_KATAKANA + lead - 0xa1, 1);
    if (lead === 0xa0 || lead > 0xfc) return sequence(INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const trail = bytes[at + 1];
    const valid = within(trail, 0x40, 0xfc) && trail !== 0x7f;
    return ending(valid ? index(lead << 8 | trail) : INVALID, trail, 2);
  });
}

export function eucJp(): Codec {
  const index = indexOf("euc-jp");
  return stateless("euc-jp", (bytes, at) => {
    const lead = bytes[at];
    if (lead < 0x80) return sequence(lead, 1);
    if (!within(lead, 0xa1, 0xfe) && !within(lead, 0x8e, 0x8f)) return sequence(INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const second = bytes[at + 1];
    if (!within(second, 0xa1, lead === 0x8e ? 0xdf : 0xfe)) return ending(INVALID, second, 2);
    if (lead === 0x8e) return sequence(HALFWIDTH_KATAKANA + second - 0xa1, 2);
    if (lead !== 0x8f) return sequence(index(lead << 8 | second), 2);
    if (at + 2 === bytes.length) return CUT_SHORT;
    const third = bytes[at + 2];
    // JIS X 0212 ends at row 0xED. Node has a vendor's additions after it.
    const valid = second <= 0xed && within(third, 0xa1, 0xfe);
    return ending(valid ? index(lead << 16 | second << 8 | third) : INVALID, third, 3);
  });
}

type JisSet = "ascii" | "roman" | "katakana" | "kanji";

const JIS_ESCAPES: Record<string, JisSet | undefined> = {
  "(B": "ascii",
  "(J": "roman",
  "(I": "katakana",
  "$@": "kanji",
  "$B": "kanji",
};

export function iso2022Jp(): Codec {
  const index = indexOf("euc-jp");
  const readIn = (set: JisSet, bytes: Uint8Array, at: number): number => {
    const lead = bytes[at];
    if (set === "katakana") {
      return sequence(within(lead, 0x21, 0x5f) ? HALFWIDTH_KATAKANA + lead - 0x21 : INVALID, 1);
    }
    if (set === "roman" && lead === 0x5c) return sequence(0xa5, 1);
    if (set === "roman" && lead === 0x7e) return sequence(0x203e, 1);
    if (set !== "kanji") return sequence(lead > 0x7f || within(lead, 0xe, 0xf) ? INVALID : lead, 1);
    if (!within(lead, 0x21, 0x7e)) return sequence(INVALID, 1);
    if (at + 1 === bytes.length) return CUT_SHORT;
    const trail = bytes[at + 1];
    if (!within(trail, 0x21, 0x7e)) return sequence(INVALID, trail === ESCAPE ? 1 : 2);
    return sequence(index(lead << 8 | trail | 0x8080), 2);
  };
  const reader = (): Reader => {
    let set: JisSet = "ascii";
    // Two escapes in a row are a fault, since they could hide text from a filter.
    let justEscaped = false;
    return (bytes, at, last) => {
      if (bytes[at] !== ESCAPE) {
        justEscaped = false;
        return readIn(set, bytes, at);
      }
      if (at + 3 > bytes.length && !last) return CUT_SHORT;
      const next = JIS_ESCAPES[String.fromCharCode(bytes[at + 1], bytes[at + 2])];
      const code = next && !justEscaped ? SILENT : INVALID;
      justEscaped = next !== undefined;
      set = next ?? set;
      return sequence(code, next ? 3 : 1);
    };
  };
  return { name: "iso-2022-jp", decoder: () => decodeWith(reader()) };
}
