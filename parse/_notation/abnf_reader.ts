/** Reads ABNF: RFC 5234, the strings of RFC 7405 and the lists of RFC 9110. */

import { fromCodes, MAX_CODE_POINT } from "../_core/char_set.ts";
import {
  caselessLiteral,
  charIn,
  choice,
  EMPTY,
  type Expr,
  repetition,
  sequence,
} from "../_core/ir.ts";
import { Cursor, reference, type WrittenRule } from "./cursor.ts";

const NAME = /[A-Za-z][\w-]*/y;
const HEAD = /([A-Za-z][\w-]*)\s*(?:;[^\r\n]*[\r\n]\s*)*=(\/)?/y;
const REPEAT = /(\d*)([*#])(\d*)|\d+/y;
const STRING = /(?:%([si]))?"([^"\r\n]*)"/iy;
const NUMBER = /%([bdx])([\w.-]*)/iy;
/** Old RFCs write a quote as <"> within prose, and let prose run over several lines. */
const PROSE = /<((?:<">|(?!\n[ \t]*[\w-]+[ \t]*=)[^>])*)>/y;
const ELEMENT_START = /[A-Za-z\d*#([%"<]/y;

const BASES: Record<string, [radix: number, digits: RegExp]> = {
  b: [2, /^[01]+$/],
  d: [10, /^\d+$/],
  x: [16, /^[\da-f]+$/i],
};

export function readAbnf(text: string): { cursor: Cursor; rules: WrittenRule[] } {
  const cursor = new Cursor(text, "ABNF", /;[^\r\n]*/);
  const rules: WrittenRule[] = [];
  do {
    const { offset } = cursor;
    const head = cursor.indentAt(offset) === undefined ? null : cursor.take(HEAD);
    if (!head) throw misplaced(cursor, rules.length > 0);
    cursor.rule = head[1];
    const body = alternation(cursor, cursor.indentAt(offset));
    rules.push({ name: head[1], body, offset, incremental: head[2] !== undefined });
  } while (!cursor.done);
  return { cursor, rules };
}

function misplaced(cursor: Cursor, afterRule: boolean): Error {
  if (cursor.peek(/(?:<[^>\r\n]*>|[\w-]+)?\s*::?=/y)) {
    return cursor.error('"::=" and ":=" are BNF; ABNF has name = elements');
  }
  if (cursor.peek(/\|/y)) {
    return cursor.error('ABNF separates alternatives with "/", and not with "|"');
  }
  if (cursor.peek(HEAD)) return cursor.error("a rule must begin on a line of its own");
  if (cursor.peek(NAME)) {
    return cursor.error(
      `expected "=" after the rule name${
        afterRule ? ", or a deeper indent to continue the rule above" : ""
      }`,
    );
  }
  return cursor.unexpected(
    afterRule ? 'an element, "/" or the next rule' : "a rule, as in name = elements",
  );
}

/** `indent` is that of the rule. Within brackets there is none, and layout does not matter. */
function alternation(cursor: Cursor, indent?: number): Expr {
  const alternatives: Expr[] = [];
  do {
    const items = [repeated(cursor)];
    while (continues(cursor, indent)) items.push(repeated(cursor));
    alternatives.push(items.length === 1 ? items[0] : sequence(items));
  } while (cursor.take(/\//y));
  return choice(alternatives);
}

/** A name that is no deeper than its rule is a rule that lacks its "=", or text that is no ABNF. */
function continues(cursor: Cursor, indent: number | undefined): boolean {
  if (!cursor.peek(ELEMENT_START) || cursor.peek(HEAD)) return false;
  return indent === undefined || !cursor.peek(NAME) ||
    (cursor.indentAt(cursor.offset) ?? Infinity) > indent;
}

function repeated(cursor: Cursor): Expr {
  const { offset } = cursor;
  const repeat = cursor.take(REPEAT);
  const item = element(cursor);
  if (!repeat) return item;
  const [exact, least, sign, most] = repeat;
  const min = Number(sign ? least : exact);
  const max = sign ? Number(most || Infinity) : min;
  if (min > max) throw cursor.error(`the minimum ${min} is above the maximum ${max}`, offset);
  // Zero of anything is the empty string, as in 0<pchar>, and what is repeated need not exist.
  if (max === 0) return EMPTY;
  return sign === "#" ? commaList(item, min, max) : repetition(item, min, max);
}

/** The list that RFC 9110, section 5.6.1.1, has senders write. */
function commaList(item: Expr, min: number, max: number): Expr {
  const blanks = repetition(charIn(fromCodes([0x09, 0x20])), 0, Infinity);
  const next = sequence([blanks, { kind: "literal", text: "," }, blanks, item]);
  const list = sequence([item, repetition(next, Math.max(min - 1, 0), max - 1)]);
  return min === 0 ? repetition(list, 0, 1) : list;
}

function element(cursor: Cursor): Expr {
  const { offset } = cursor;
  let match: RegExpExecArray | null;
  if (cursor.peek(HEAD)) throw cursor.error("expected an element, found the next rule");
  if ((match = cursor.take(NAME))) return reference(match[0], offset);
  if ((match = cursor.take(PROSE))) {
    return reference(match[1].trim().replace(/\s+/g, " "), offset, true);
  }
  if (cursor.take(/\(/y)) return cursor.bracketed(offset, ")", () => alternation(cursor));
  if (cursor.take(/\[/y)) {
    return repetition(cursor.bracketed(offset, "]", () => alternation(cursor)), 0, 1);
  }
  if ((match = cursor.take(STRING))) {
    return match[1]?.toLowerCase() === "s"
      ? { kind: "literal", text: match[2] }
      : caselessLiteral(match[2]);
  }
  if ((match = cursor.take(NUMBER))) {
    return numeric(cursor, match[1].toLowerCase(), match[2], offset);
  }
  if (cursor.peek(/'[^'\r\n]*'/y)) throw cursor.error("ABNF strings take double quotes");
  cursor.take(/%[si]/iy);
  throw cursor.unexpected("a rule name, a string, a %x value, or a bracket");
}

function numeric(cursor: Cursor, base: string, digits: string, offset: number): Expr {
  const [radix, valid] = BASES[base];
  const isRange = digits.includes("-");
  const parts = digits.split(isRange ? "-" : ".");
  if (!parts.every((part) => valid.test(part)) || (isRange && parts.length > 2)) {
    throw cursor.error(
      `%${base}${digits} is not a value, a range or a series in base ${radix}`,
      offset,
    );
  }
  const codes = parts.map((part) => parseInt(part, radix));
  if (isRange && codes[0] > codes[1]) throw cursor.error("the range ends before it begins", offset);
  if ((isRange ? [codes[0]] : codes).some((code) => code > MAX_CODE_POINT)) {
    throw cursor.error("the value is above the last code point, %x10FFFF", offset);
  }
  if (isRange) return charIn([codes[0], Math.min(codes[1], MAX_CODE_POINT)]);
  // In a string, two surrogates would join into another code point.
  if (codes.some((code) => code >= 0xd800 && code <= 0xdfff)) {
    return sequence(codes.map((code) => charIn([code, code])));
  }
  return { kind: "literal", text: codes.map((code) => String.fromCodePoint(code)).join("") };
}
