/** Showing untrusted text in messages and on terminals. */

import { type CharSet, complement, MAX_CODE_POINT, rangesOf } from "./char_set.ts";

/** Controls, line separators, lone surrogates, and marks that hide or reorder text. */
const UNPRINTABLE =
  /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}\u200b\ufeff]/gu;

/** Characters that terminals draw two cells wide. */
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** Characters that look like a space or like nothing, and that `quote` leaves as they are. */
const INVISIBLE = /(?! )[\p{Zs}\p{Cf}\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}\u2800]/u;

/** The code points of a word that a message shows. */
const MAX_WORD = 30;

/** Deeper levels are numbered, so that an outline grows linearly with what it shows. */
const MAX_INDENT = 40;

export const END_OF_INPUT = "end of input";

/** Replaces each unprintable character with escapes that are valid in JSON. */
export function escapeControls(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(UNPRINTABLE, (char) => char.split("").map(escape).join(""));
}

export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** Quotes the front of a text that may be long. */
export function quoteShort(text: string, limit = 60): string {
  const front = [...text.slice(0, 2 * limit)].slice(0, limit).join("");
  return front.length < text.length ? `${quote(front)}…` : quote(text);
}

/** A code point as Unicode writes it: `U+00A0`. */
export function codeOf(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Describes what stands at an offset: a word, one character, or the end. */
export function describeFound(text: string, offset: number): string {
  if (offset >= text.length) return END_OF_INPUT;
  const code = text.codePointAt(offset)!;
  const char = String.fromCodePoint(code);
  if (INVISIBLE.test(char) && escapeControls(char) === char) {
    return `the invisible character ${codeOf(code)}`;
  }
  const word = /^\p{ID_Continue}+/u.exec(text.slice(offset, offset + 2 * MAX_WORD + 2));
  return quoteShort(word?.[0] ?? char, MAX_WORD);
}

/** Blank space that is as wide as `text` on a terminal, wherever its tab stops are. */
export function blank(text: string): string {
  const cells = (char: string): string =>
    char === "\t" ? char : ZERO_WIDTH.test(char) ? "" : WIDE.test(char) ? "  " : " ";
  return Array.from(text, cells).join("");
}

/** The front of a line of an outline. */
export function indentFor(depth: number): string {
  return "  ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `[${depth}] ` : "");
}

/** Joins words as `a, b or c`. */
export function listOf(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Describes each range of a set: `"a"` or `"0" to "9"`. */
export function describeSet(set: CharSet): string[] {
  const show = (code: number): string => quote(String.fromCodePoint(code));
  if (set[0] === 0 && set.at(-1) === MAX_CODE_POINT) {
    const missing = describeSet(complement(set, MAX_CODE_POINT));
    return [missing.length === 0 ? "any character" : `any character but ${listOf(missing)}`];
  }
  return rangesOf(set).flatMap(([low, high]) => {
    if (high - low > 1) return `${show(low)} to ${show(high)}`;
    return low === high ? show(low) : [show(low), show(high)];
  });
}
