/** Reads BNF, with the usual EBNF operators. Textbooks leave terminals unquoted, so it is wary. */

import { quote } from "../_core/display.ts";
import { choice, EMPTY, type Expr } from "../_core/ir.ts";
import type { Cursor, Notation } from "./cursor.ts";
import {
  doubtEmptyAlternative,
  refuseDoubledQuote,
  sequenceOf,
  takeBracketed,
  takeElided,
  takeRange,
  takeSign,
  unquotedSign,
} from "./elements.ts";
import { type RuleParts, soleReference, type WrittenRule } from "./written.ts";

const NAME = /<([^<>\r\n]+)>|[\p{L}_][\p{L}\p{N}_-]*/uy;
const HEAD = /<?(?<name>(?<=<)[^<>\r\n]+(?=>)|(?<!<)[\p{L}_][\p{L}\p{N}_-]*(?!>))>?\s*::?=/uy;
/** A backslash escapes the quote, unless it is the whole string, as in "\" before a blank or a sign. */
const STRING =
  /(["'])(\\(?=\1(?!\1)(?:[\s|()[\]{}<?*+;/"']|(?:(?!\1).)*(?!.)))|(?:(?!\1)[^\\\r\n]|\\.)*)\1/y;
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|U[\da-fA-F]{8}|.)/g;
const ELEMENT_START = /[\p{L}_<"'([{]/uy;
/** A sign with another element after it on its line. */
const INFIX = /[?*+][ \t]*(?!(?:<[^<>\r\n]+>|[\p{L}\p{N}_-]+)\s*::?=)[\p{L}_<"'([{]/uy;

const ESCAPES: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  '"': '"',
  "'": "'",
};

export const BNF: Notation = {
  title: "BNF",
  family: "bnf",
  head: HEAD,
  comment: /\/\/[^\r\n]*/y,
  accumulates: true,
  readRule: rule,
  review: doubtStraySemicolons,
};

function rule(cursor: Cursor): RuleParts {
  const head = cursor.take(HEAD);
  if (!head) {
    throw cursor.unexpected(
      cursor.rule ? 'an element, "|" or the next rule' : "a rule, as in <name> ::= elements",
    );
  }
  const name = cursor.rule = head.groups!.name.trim();
  const body = alternation(cursor);
  cursor.take(/;/y);
  return { name, body };
}

function doubtStraySemicolons(rules: readonly WrittenRule[]): readonly WrittenRule[] {
  const isClosed = ({ source, end }: WrittenRule): boolean => source.text[end - 1] === ";";
  // The last rule of a text that closes its rules often goes without.
  if (rules.slice(0, -1).every(isClosed) || 2 * rules.filter(isClosed).length > rules.length) {
    return rules;
  }
  const reason = 'this ";" ends the rule, though most rules have none; quote it if it is a literal';
  return rules.map((each) =>
    isClosed(each) ? { ...each, doubts: [...each.doubts, { reason, offset: each.end - 1 }] } : each
  );
}

function alternation(cursor: Cursor): Expr {
  const alternatives: Expr[] = [];
  do {
    if (takeElided(cursor, alternatives, () => element(cursor))) continue;
    const items: Expr[] = [];
    while (cursor.peek(ELEMENT_START) && !cursor.peek(HEAD)) items.push(repeated(cursor));
    // Among several alternatives one may be empty. A body with nothing at all is a mistake.
    if (items.length === 0 && cursor.peek(/\|/y)) doubtEmptyAlternative(cursor, '""');
    else if (items.length === 0 && alternatives.length === 0) {
      throw cursor.unexpected('a rule name, a string or a bracket (write "" for the empty string)');
    }
    alternatives.push(sequenceOf(items));
  } while (cursor.take(/\|/y));
  return choice(alternatives);
}

function repeated(cursor: Cursor): Expr {
  const { offset, text } = cursor;
  const item = takeRange(cursor, element(cursor), () => element(cursor));
  const written = text.slice(offset, cursor.end);
  const sign = cursor.peek(/[?*+]/y)?.[0];
  if (!sign) {
    if (/^\([^|"']*$/.test(written)) {
      cursor.doubt(
        "these parentheses only group, and need not; quote them if they are literals",
        offset,
      );
    }
    return item;
  }
  if (/^[{[]\+|^\{\?/.test(written[0] + sign)) {
    const meaning = written[0] === "{" ? "braces mean any number" : "brackets mean an option";
    throw cursor.refuse(
      `${meaning}, even of none, so "${sign}" cannot count what is in them; write (...)${sign}`,
    );
  }
  const isName = !/^["'([{]/.test(written);
  const infix = cursor.gap !== "" && cursor.peek(INFIX);
  if (infix && !mayRepeat(cursor, item)) throw cursor.refuse(unquotedSign(cursor));
  if (infix || isName && (cursor.gap !== "" || cursor.peek(/.[\p{L}_<]/uy))) {
    cursor.doubt(unquotedSign(cursor));
  }
  return takeSign(cursor, item);
}

/**
 * Whether someone could mean the sign that is next, between two elements, to repeat `item`. Some
 * space all signs out, as in ( "," a ) * b. No one does so in E + T, or beside <names> and strings.
 */
function mayRepeat(cursor: Cursor, item: Expr): boolean {
  const after = cursor.peek(/.[ \t]+(?:[([{]|([\p{L}_][\p{L}\p{N}_-]*))/uy);
  const before = soleReference(item)?.name;
  return after !== null && (before === undefined || ![before, after[1]].includes(cursor.rule!));
}

function element(cursor: Cursor): Expr {
  const { offset } = cursor;
  const name = cursor.take(NAME);
  if (name) {
    return name[1] ? cursor.reference(name[1].trim(), offset) : bare(cursor, name[0], offset);
  }
  refuseDoubledQuote(cursor);
  const string = cursor.take(STRING);
  if (string) return { kind: "literal", text: unescape(cursor, string[2], offset + 1) };
  const bracketed = takeBracketed(cursor, () => alternation(cursor));
  if (bracketed) return bracketed;
  if (cursor.peek(/["']/y)) throw cursor.unexpected("a string whose last quote is not escaped");
  throw cursor.fail('the rule name is not closed by ">"');
}

/** A name without angle brackets. */
function bare(cursor: Cursor, name: string, offset: number): Expr {
  if (name === "ε") return EMPTY;
  if (cursor.headOf(name)?.[0] === "<") {
    cursor.doubt(`${name} is read as the rule <${name}>; quote it if it is a literal`, offset);
  }
  const alone = cursor.text[offset - 1] === "[" && cursor.text[offset + name.length] === "]";
  return cursor.reference(name, offset, {
    advice: alone
      ? `brackets are an option in BNF; if ${
        quote(`[${name}]`)
      } is a class, load the text with ebnf()`
      : undefined,
  });
}

function unescape(cursor: Cursor, text: string, offset: number): string {
  return text.replace(ESCAPE, (whole, escape: string, index: number) => {
    if (escape.length > 1) {
      throw cursor.refuse(
        `BNF has no escape ${whole}; write the character itself, or \\${whole} for this very text`,
        offset + index,
      );
    }
    if (/[0-7abdefsvw]/.test(escape)) {
      const reason = `${whole} is no escape in BNF, and is read as two characters`;
      cursor.doubt(`${reason}; write \\${whole} if that is meant`, offset + index);
    }
    return ESCAPES[escape] ?? whole;
  });
}
