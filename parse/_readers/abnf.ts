/** Reads ABNF: RFC 5234, the strings of RFC 7405, the lists of RFC 9110, and older spellings. */

import { MAX_CODE_POINT } from "../_core/char_set.ts";
import {
  caselessLiteral,
  charIn,
  choice,
  EMPTY,
  type Expr,
  repetition,
  sequence,
} from "../_core/ir.ts";
import type { Cursor, Misread, Notation } from "./cursor.ts";
import { checkRange, counted, literalOf, sequenceOf, takeRawString } from "./elements.ts";
import { takeProse } from "./prose.ts";
import type { RuleParts } from "./written.ts";

const NAME = /[A-Za-z][\w-]*/y;
const HEAD = /([A-Za-z][\w-]*)\s*(?:;[^\r\n]*[\r\n]\s*)*(:{0,2})=(\/)?/y;
const ANY_HEAD =
  /<?(?<name>(?<=<)[^<>\r\n]+(?=>)|\d*[A-Za-z][\w.-]*)>?[^\S\r\n]*(?:(?:\r\n?|\n)[^\S\r\n]*)?:{0,2}=(?![=>])\/?/y;
const COMMENT = /;[^\r\n]*/y;
const REPEAT = /(\d*)([*#])(\d*)|\d+/y;
const STRING = /"[^"\r\n]*"/y;
const NUMBER = /%([bdx])([\w.-]*)/iy;
/** A number as C writes it, which would be zero of a rule. */
const C_NUMBER = /0(x[\da-f]+|b[01]+|d\d+)(?![\w])/iy;
const ELEMENT_START = /[A-Za-z\d*#([%"<]/y;
const LEGACY = "older RFCs that have this spelling load with the option legacy";

const BASES: Record<string, [radix: number, digits: RegExp]> = {
  b: [2, /^[01]+$/],
  d: [10, /^\d+$/],
  x: [16, /^[\da-f]+$/i],
};

/** What may stand around the commas of a list, which HTTP calls OWS. */
export const LIST_BLANKS: Expr = /* @__PURE__ */ repetition(
  /* @__PURE__ */ charIn([0x09, 0x09, 0x20, 0x20]),
  0,
  Infinity,
);

export const ABNF: Notation = {
  title: "ABNF",
  family: "abnf",
  head: ANY_HEAD,
  comment: COMMENT,
  readRule: (cursor) => rule(cursor, false),
};

/** ABNF with "|" for "/", and "::=" or ":=" for "=". */
export const LEGACY_ABNF: Notation = {
  title: "ABNF",
  family: "abnf",
  head: ANY_HEAD,
  comment: COMMENT,
  readRule: (cursor) => rule(cursor, true),
};

/** A cursor within one rule. */
interface Context {
  readonly cursor: Cursor;
  readonly legacy: boolean;
  /** What stands before the "=" of the head. */
  readonly colons: string;
}

function rule(cursor: Cursor, legacy: boolean): RuleParts {
  const indent = cursor.source.indentAt(cursor.offset);
  const head = cursor.peek(HEAD);
  if (!head || indent === undefined || (head[2] && !legacy)) throw misplaced(cursor, legacy);
  cursor.take(HEAD);
  // Whatever is standard ABNF is that, though ISO's reader may take its comments for terminators.
  if (!legacy) cursor.vouch(Infinity);
  const name = cursor.rule = head[1];
  const body = alternation({ cursor, legacy, colons: head[2] }, indent);
  return { name, body, incremental: head[3] !== undefined };
}

function misplaced(cursor: Cursor, legacy: boolean): Misread {
  const afterRule = cursor.rule !== undefined;
  if (cursor.peek(legacy ? /<[^>\r\n]*>\s*::?=/y : /(?:<[^>\r\n]*>|[\w-]+)?\s*::?=/y)) {
    const reason = '"::=" and ":=" are BNF; ABNF has name = elements';
    return cursor.fail(reason, cursor.offset, cursor.peek(NAME) ? LEGACY : undefined);
  }
  if (cursor.peek(HEAD)) return cursor.fail("a rule must begin on a line of its own");
  if (cursor.peek(NAME)) {
    return cursor.fail(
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
function alternation(context: Context, indent?: number): Expr {
  const { cursor, legacy } = context;
  const alternatives: Expr[] = [];
  do {
    const items = [repeated(context, false)];
    while (continues(cursor, indent)) items.push(repeated(context, true));
    alternatives.push(sequenceOf(items));
    if (cursor.peek(/\//y)) cursor.vouch(1);
  } while (cursor.take(legacy ? /[/|]/y : /\//y));
  if (cursor.peek(/\|/y)) {
    throw cursor.fail(
      'ABNF separates alternatives with "/", and not with "|"',
      cursor.offset,
      LEGACY,
    );
  }
  return choice(alternatives);
}

/** A name that is no deeper than its rule is a rule that lacks its "=", or text that is no ABNF. */
function continues(cursor: Cursor, indent: number | undefined): boolean {
  if (!cursor.peek(ELEMENT_START) || cursor.peek(HEAD)) return false;
  return indent === undefined || !cursor.peek(NAME) ||
    (cursor.source.indentAt(cursor.offset) ?? Infinity) > indent;
}

function repeated(context: Context, afterElement: boolean): Expr {
  const { cursor } = context;
  const { offset } = cursor;
  const number = cursor.peek(C_NUMBER);
  if (number) {
    throw cursor.refuse(
      `${number[0]} would be zero of a rule ${number[1]}; ABNF writes the value as %${number[1]}`,
    );
  }
  const touches = afterElement && cursor.gap === "";
  const repeat = cursor.take(REPEAT);
  if (!repeat) return element(context);
  const [whole, least, sign, most] = repeat;
  // "1* a" is plain. "a* b", "a * b" and "a 32 b" are not.
  if (
    cursor.gap !== "" && cursor.peek(ELEMENT_START) && (!sign || afterElement && whole === sign)
  ) {
    const reason = `in ABNF, "${whole}" repeats what comes after it; put it right before that`;
    if (touches) throw cursor.refuse(reason, offset);
    cursor.doubt(reason, offset);
  }
  if (cursor.gap === "" && !touches) cursor.vouch(1);
  const min = Number(sign ? least : whole);
  const max = sign ? Number(most || Infinity) : min;
  const item = element(context);
  const repeats = counted(cursor, item, min, max, offset);
  // Zero of anything is the empty string, as in 0<pchar>, and what is repeated need not exist.
  if (max === 0) return EMPTY;
  if (sign !== "#") return repeats;
  if (context.colons === "::") {
    cursor.doubt('"#" is read as a list with commas, but early IMAP means one with spaces', offset);
  }
  return commaList(item, min, max);
}

/** The list that RFC 9110, section 5.6.1.1, has senders write. */
function commaList(item: Expr, min: number, max: number): Expr {
  const next = sequence([LIST_BLANKS, { kind: "literal", text: "," }, LIST_BLANKS, item]);
  const list = sequence([item, repetition(next, Math.max(min - 1, 0), max - 1)]);
  return min === 0 ? repetition(list, 0, 1) : list;
}

function element(context: Context): Expr {
  const { cursor } = context;
  const { offset } = cursor;
  if (cursor.peek(HEAD)) throw cursor.fail("expected an element, found the next rule");
  const name = cursor.take(NAME);
  if (name) return cursor.reference(name[0], offset);
  const inside = (): Expr => alternation(context);
  const option = cursor.bracketed("[", "]", inside);
  if (option) return repetition(option, 0, 1);
  const group = cursor.bracketed("(", ")", inside) ?? takeProse(cursor, context.legacy);
  if (group) return group;
  const number = cursor.take(NUMBER);
  if (number) return numeric(cursor, number[1].toLowerCase(), number[2], offset);
  const mode = cursor.take(/%[si](?=")/iy)?.[0].toLowerCase();
  const text = takeRawString(cursor, STRING);
  if (text !== undefined) return mode === "%s" ? { kind: "literal", text } : caselessLiteral(text);
  if (cursor.peek(/'[^'\r\n]*'/y)) throw cursor.fail("ABNF strings take double quotes");
  if (cursor.peek(/%[si]\s/iy)) throw cursor.fail("%s and %i stand right before their string");
  cursor.take(/%[si]/iy);
  throw cursor.unexpected("a rule name, a string, a %x value, or a bracket");
}

function numeric(cursor: Cursor, base: string, digits: string, offset: number): Expr {
  const [radix, valid] = BASES[base];
  const isRange = digits.includes("-");
  const parts = digits.split(isRange ? "-" : ".");
  if (!parts.every((part) => valid.test(part)) || (isRange && parts.length > 2)) {
    throw cursor.fail(
      `%${base}${digits} is not a value, a range or a series in base ${radix}`,
      offset,
    );
  }
  const codes = parts.map((part) => parseInt(part, radix));
  if (isRange) checkRange(cursor, codes[0], codes[1], offset);
  if ((isRange ? [codes[0]] : codes).some((code) => code > MAX_CODE_POINT)) {
    throw cursor.fail("the value is above the last code point, %x10FFFF", offset);
  }
  return isRange ? charIn([codes[0], Math.min(codes[1], MAX_CODE_POINT)]) : literalOf(codes);
}
