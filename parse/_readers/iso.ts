/** Reads the EBNF of ISO/IEC 14977. */

import { choice, EMPTY, type Expr, repetition } from "../_core/ir.ts";
import type { Cursor, Notation } from "./cursor.ts";
import { doubtEmptyAlternative, exception, sequenceOf, takeRawString } from "./elements.ts";
import type { RuleParts } from "./written.ts";

/** A name may have several words. The standard has no "_" or "-" in one, but grammars do. */
const NAME = /[\p{L}_][\p{L}\p{N}_]*(?:(?:\s+|-)[\p{L}\p{N}_]+){0,50}/uy;
const NAME_ON_LINE = /[\p{L}_][\p{L}\p{N}_]*(?:(?:[ \t]+|-)[\p{L}\p{N}_]+){0,50}/uy;
const HEAD = /(?<name>[\p{L}_][\p{L}\p{N}_]*(?:(?:[ \t]+|-)[\p{L}\p{N}_]+){0,50})\s*=(?!=)/uy;
const STRING = /"[^"\r\n]*"|'[^'\r\n]*'/y;
const SEPARATOR = /[|!]|\/(?!\))/y;
const BRACKETS = [
  ["(/", "/)", 0, 1],
  ["(:", ":)", 0, Infinity],
  ["[", "]", 0, 1],
  ["{", "}", 0, Infinity],
] as const;

export const ISO: Notation = {
  title: "ISO EBNF",
  family: "ebnf",
  head: HEAD,
  comment: commentLength,
  accumulates: true,
  readRule: rule,
};

/** Comments nest. */
function commentLength(text: string, offset: number): number {
  if (!text.startsWith("(*", offset)) return 0;
  const marks = /\(\*|\*\)/g;
  marks.lastIndex = offset;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    if ((depth += mark[0] === "(*" ? 1 : -1) === 0) return marks.lastIndex - offset;
  }
  return 0;
}

function rule(cursor: Cursor): RuleParts {
  const words = cursor.take(NAME_ON_LINE)?.[0];
  if (!words) throw cursor.unexpected("a rule, as in name = elements;");
  if (!cursor.take(/=/y)) throw cursor.unexpected('"=" after the rule name');
  const name = cursor.rule = oneLine(words);
  const body = cursor.peek(/[;.]/y) && cursor.commentAsProse() || alternation(cursor);
  const terminator = cursor.take(/[;.]/y)?.[0];
  if (!terminator) throw cursor.unexpected('",", "|" or the ";" that ends the rule');
  if (terminator === ";" && cursor.confidence === 0) cursor.vouch(1);
  return { name, body };
}

function alternation(cursor: Cursor): Expr {
  const alternatives: Expr[] = [];
  do {
    if (cursor.peek(SEPARATOR)) doubtEmptyAlternative(cursor, "it last");
    const items = [term(cursor)];
    while (cursor.take(/,/y)) items.push(term(cursor));
    alternatives.push(sequenceOf(items));
  } while (cursor.take(SEPARATOR));
  return choice(alternatives);
}

/** What is excepted may be empty: {a}- is one or more. */
function term(cursor: Cursor): Expr {
  const item = factor(cursor);
  const { offset } = cursor;
  return cursor.take(/-/y) ? exception(cursor, item, factor(cursor), offset) : item;
}

function factor(cursor: Cursor): Expr {
  const count = cursor.take(/\d+/y)?.[0];
  if (count === undefined) return primary(cursor);
  if (!cursor.take(/\*/y)) throw cursor.unexpected('"*" after the count');
  return repetition(primary(cursor), Number(count), Number(count));
}

function primary(cursor: Cursor): Expr {
  const { offset } = cursor;
  if (cursor.peek(NAME)) return named(cursor);
  const text = takeRawString(cursor, STRING);
  if (text !== undefined) return { kind: "literal", text };
  const special = cursor.take(/\?([^?]*)\?/y);
  if (special) return cursor.reference(oneLine(special[1]), offset, { prose: true });
  if (cursor.peek(/\?/y)) throw cursor.fail('the special sequence is not closed by "?"');
  if (cursor.peek(/\(\*/y)) throw cursor.fail('the comment is not closed by "*)"');
  const inside = (): Expr => alternation(cursor);
  for (const [open, close, min, max] of BRACKETS) {
    const item = cursor.bracketed(open, close, inside);
    if (item) return repetition(item, min, max);
  }
  return cursor.bracketed("(", ")", inside) ?? EMPTY;
}

function named(cursor: Cursor): Expr {
  const { offset } = cursor;
  const whole = cursor.peek(NAME)![0];
  const [front] = whole.split("-", 1);
  // "a-b" is an exception, unless the text defines that name.
  const words = !cursor.headOf(oneLine(whole)) && cursor.headOf(oneLine(front)) ? front : whole;
  cursor.advance(words.length);
  if (cursor.peek(/=/y)) throw cursor.fail('expected ";" before the next rule', offset);
  const name = oneLine(words);
  if (!name.includes(" ") || cursor.headOf(name)) return cursor.reference(name, offset);
  // Wirth's notation has no commas, and reads the words as a sequence.
  if (name.split(" ").some((word) => cursor.headOf(word))) cursor.confidence = -1;
  return cursor.reference(name, offset, { advice: 'ISO EBNF joins elements with ","' });
}

function oneLine(words: string): string {
  return words.trim().replace(/\s+/g, " ");
}
