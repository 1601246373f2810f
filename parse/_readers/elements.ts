/** The elements that several notations write alike: strings, classes, ranges and signs. */

import { complement, fromRanges, MAX_CODE_POINT } from "../_core/char_set.ts";
import { quote } from "../_core/display.ts";
import { charIn, type Expr, repetition, sequence } from "../_core/ir.ts";
import type { Cursor } from "./cursor.ts";

/** One character of text that has the escapes of C. */
const ESCAPED_CHAR =
  /\\(?:x(?<byte>[\da-fA-F]{2})|u(?<unit>[\da-fA-F]{4})|U(?<point>[\da-fA-F]{8})|(?<octal>[0-7]{3})|(?<sign>[^]))|[^]/gu;
const CONTROLS = "abfnrtv";
const CONTROL_CODES = [7, 8, 12, 10, 13, 9, 11];

/** A character of a string or a class. */
export interface Char {
  readonly code: number;
  /** Whether it stands for itself, and so may be the "-" of a range. */
  readonly plain: boolean;
}

export function sequenceOf(items: readonly Expr[]): Expr {
  return items.length === 1 ? items[0] : sequence(items);
}

export function literalOf(codes: readonly number[]): Expr {
  // In a string, two surrogates would join into another code point.
  if (codes.some((code) => code >= 0xd800 && code <= 0xdfff)) {
    return sequence(codes.map((code) => charIn([code, code])));
  }
  return { kind: "literal", text: codes.map((code) => String.fromCodePoint(code)).join("") };
}

export function checkCode(cursor: Cursor, code: number, offset: number): number {
  if (code <= MAX_CODE_POINT) return code;
  throw cursor.refuse("the value is above the last code point, U+10FFFF", offset);
}

export function checkRange(
  cursor: Cursor,
  low: number,
  high: number,
  at: number,
): [number, number] {
  if (low > high) throw cursor.fail("the range ends before it begins", at);
  return [low, high];
}

export function counted(cursor: Cursor, item: Expr, min: number, max: number, at: number): Expr {
  if (min > max) throw cursor.refuse(`the minimum ${min} is above the maximum ${max}`, at);
  return repetition(item, min, max);
}

/** Reads the escapes of C in `text`, which stands at `offset`. */
export function unescape(cursor: Cursor, text: string, offset: number): Char[] {
  return Array.from(text.matchAll(ESCAPED_CHAR), ({ 0: whole, index, groups }) => {
    const { byte, unit, point, octal, sign } = groups!;
    if (whole[0] !== "\\") return { code: whole.codePointAt(0)!, plain: true };
    if (sign === undefined) {
      const code = octal ? parseInt(octal, 8) : parseInt(byte ?? unit ?? point, 16);
      return { code: checkCode(cursor, code, offset + index), plain: false };
    }
    if (/[\p{L}\p{N}]/u.test(sign) && !CONTROLS.includes(sign)) {
      const reason = `${whole} is no whole escape; write \\\\ for a backslash`;
      throw cursor.refuse(reason, offset + index);
    }
    return { code: CONTROL_CODES[CONTROLS.indexOf(sign)] ?? sign.codePointAt(0)!, plain: false };
  });
}

/** Takes a string in which a backslash is an ordinary character, and gives its text. */
export function takeRawString(cursor: Cursor, string: RegExp): string | undefined {
  const { offset } = cursor;
  refuseDoubledQuote(cursor);
  const text = cursor.take(string)?.[0].slice(1, -1);
  // A rule about escapes lists others too, as in "\\" / "\;" / "\n".
  const rivals = /["']\\[^nrtx]/.test(cursor.text.slice(Math.max(offset - 40, 0), offset + 40));
  if (text && /^(?:\\[nrt]|\\x[\da-f]{2}|\\u[\da-f]{4})+$/.test(text.replace(/[A-F]/g, "a"))) {
    const reason = `a backslash is an ordinary character here, so the string has ${text.length}`;
    if (!rivals) cursor.doubt(`${reason} characters; give a control by its code`, offset);
  }
  return text;
}

export function refuseDoubledQuote(cursor: Cursor): void {
  if (!cursor.peek(/""""|''''/y)) return;
  throw cursor.refuse("this is two empty strings, since doubling a quote does not escape it");
}

/** The class that lists `chars`, where a plain "-" between two of them makes a range. */
export function classOf(cursor: Cursor, chars: Char[], negated: boolean, offset: number): Expr {
  if (chars.length === 0) throw cursor.fail("the class lists no character", offset);
  const ranges: [number, number][] = [];
  for (let i = 0; i < chars.length; i++) {
    const isRange = i + 2 < chars.length && chars[i + 1].plain && chars[i + 1].code === 0x2d;
    ranges.push(checkRange(cursor, chars[i].code, chars[isRange ? i += 2 : i].code, offset));
  }
  const set = fromRanges(ranges);
  return charIn(negated ? complement(set, MAX_CODE_POINT) : set);
}

/** Tells a class from the option of BNF, which has the same brackets. It is the next token. */
export function weighClass(cursor: Cursor, inside: string): void {
  const words = inside.match(/[\p{L}_][\p{L}\p{N}_-]*/gu) ?? [];
  const rule = words.find((word) =>
    cursor.headOf(word) && (word.length > 2 || word === inside.trim())
  );
  const repeated = /[+*]/.test(cursor.text[cursor.offset + inside.length + 2] ?? "");
  if (
    rule && (rule.length > 1 || !repeated) ||
    /^\s*("[^"]+"|'[^']+')(?:\s|$)|^ .*\w.* $/.test(inside)
  ) {
    cursor.doubt(
      `these brackets are a class, which matches one of the characters in them; an option is ${
        rule ? `${rule}?` : "(...)?"
      }`,
    );
  } else if (looksLikeClass(inside) || (repeated && /^\w+$/.test(inside))) cursor.vouch(1);
}

/** Whether what is between brackets is made of ranges, as in [a-zA-Z_]. */
export function looksLikeClass(inside: string): boolean {
  return /^_?(?:(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)_?)+$/.test(inside);
}

/** Takes a (group), an [option] or a {repetition} of what `inside` reads, if one is next. */
export function takeBracketed(cursor: Cursor, inside: () => Expr): Expr | undefined {
  const option = cursor.bracketed("[", "]", inside);
  if (option) return repetition(option, 0, 1);
  const round = cursor.bracketed("{", "}", inside);
  return round ? repetition(round, 0, Infinity) : cursor.bracketed("(", ")", inside);
}

/** Applies the "?", "*" or "+" that is next, if one is. */
export function takeSign(cursor: Cursor, item: Expr): Expr {
  const sign = cursor.take(/[?*+]/y)?.[0];
  return sign ? repetition(item, Number(sign === "+"), sign === "?" ? 1 : Infinity) : item;
}

/** Why a sign that is next may be a terminal that lacks its quotes. */
export function unquotedSign(cursor: Cursor): string {
  return `${
    quote(cursor.text[cursor.offset])
  } repeats what is before it; quote this sign if it is a literal, or put it right after what it repeats, with a space behind`;
}

/** Notes a "|" that is next, with no alternative before it. */
export function doubtEmptyAlternative(cursor: Cursor, empty: string): void {
  cursor.doubt(
    `nothing stands before this "|", so the empty string is an alternative; remove the "|", or write ${empty} if that is meant`,
  );
}
