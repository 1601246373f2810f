/** The elements that several notations write alike: strings, classes, ranges and signs. */

import { codePointsOf, complement, fromRanges, MAX_CODE_POINT } from "../_core/char_set.ts";
import { quote } from "../_core/display.ts";
import { charIn, type Expr, repetition, sequence } from "../_core/ir.ts";
import type { Cursor } from "./cursor.ts";

/** One character of text that has the escapes of C. */
const ESCAPED_CHAR =
  /\\(?:x(?<byte>[\da-fA-F]{2})|u(?<unit>[\da-fA-F]{4})|U(?<point>[\da-fA-F]{8})|(?<octal>[0-7]{3})|(?<sign>[^]))|[^]/gu;
/** Each character of a string may become an expression of its own. */
const MAX_STRING = 1_000_000;
const ELLIPSIS = /…|\.\.\.?/y;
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
  if (text.length > MAX_STRING) throw cursor.tooLong(offset);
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
  if (!text) return text;
  if (text.length > MAX_STRING) throw cursor.tooLong(offset);
  const advice = /^(?:\\[nrt]|\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4})+$/.test(text)
    ? "give a control by its code"
    : /^\\\\[uUx]?$/.test(text) && "write one backslash for one";
  // A rule about escapes lists others too, as in "\\" / "\;" / "\n".
  const around = cursor.text.slice(Math.max(offset - 40, 0), offset + 40);
  const rivals = text[1] === "\\" ? /["']\\[^\\]/ : /["']\\[^nrtx]/;
  if (advice && !rivals.test(around)) {
    const reason = `a backslash is an ordinary character here, so the string has ${text.length}`;
    cursor.doubt(`${reason} characters; ${advice}`, offset);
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

/**
 * Tells a class from the option of BNF, which has the same brackets, and from the classes of other
 * notations. It is the next token, and `inside` is what follows any "^".
 */
export function weighClass(cursor: Cursor, inside: string, negated: boolean): void {
  // Two ranges with a sign between them, a list, a range with spaces, or a code point of C.
  const [, separator] = /^\w-\w([|, ])\w-\w(?:\1\w-\w)*$/.exec(inside) ??
    /^\w([|,]) ?\w(?:\1 ?\w)+$/.exec(inside) ?? /\w( )- [\w#\\]/.exec(inside) ??
    /(0x|U\+)[\da-fA-F]{2}/.exec(inside) ?? [];
  if (separator) {
    cursor.doubt(
      `this class also matches each character of ${quote(separator)}, which is no operator in it`,
    );
  }
  if (negated) return cursor.vouch(1);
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
function looksLikeClass(inside: string): boolean {
  return /^_?(?:(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)_?)+$/.test(inside);
}

/** If an ellipsis is next, the range from `first` to the element after that. */
export function takeRange(cursor: Cursor, first: Expr, element: () => Expr): Expr {
  return cursor.take(ELLIPSIS) ? range(cursor, first, element) : first;
}

/** If the next alternative is an ellipsis, as in "a" | … | "z", makes a range of the last one. */
export function takeElided(cursor: Cursor, alternatives: Expr[], element: () => Expr): boolean {
  if (alternatives.length === 0 || !cursor.take(/(?:…|\.\.\.?)\s*\|/y)) return false;
  alternatives.push(range(cursor, alternatives.pop()!, element));
  return true;
}

function range(cursor: Cursor, first: Expr, element: () => Expr): Expr {
  const { offset } = cursor;
  const low = soleCode(first);
  const high = low === undefined ? undefined : soleCode(element());
  if (high !== undefined) return charIn(checkRange(cursor, low!, high, offset));
  throw cursor.fail(
    "an ellipsis makes a range, which needs a string of one character at each end",
    offset,
  );
}

/** The code point of an expression that is written as one character. */
function soleCode(expr: Expr): number | undefined {
  if (expr.kind === "set" && expr.set.length === 2 && expr.set[0] === expr.set[1]) {
    return expr.set[0];
  }
  const codes = expr.kind === "literal" && expr.text.length <= 2 ? codePointsOf(expr.text) : [];
  return codes.length === 1 ? codes[0] : undefined;
}

/** `item - without`, whose "-" stands at `offset`. */
export function exception(cursor: Cursor, item: Expr, without: Expr, offset: number): Expr {
  const [low, high] = [soleCode(item), soleCode(without)];
  const spans = low !== undefined && high !== undefined && high - low > 2 &&
    (item.kind === "set" && without.kind === "set" ||
      /^(?:\d+|\p{Ll}+|\p{Lu}+)$/u.test(String.fromCodePoint(low, high)));
  if (!spans) return { kind: "except", item, without };
  throw cursor.refuse(
    '"-" would take one character away from another, and makes no range here',
    offset,
  );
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
