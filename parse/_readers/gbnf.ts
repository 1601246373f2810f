/** Reads GBNF, the notation of llama.cpp. */

import { ANY_CHAR, choice, type Expr } from "../_core/ir.ts";
import { type Cursor, type Notation, UNLIKELY } from "./cursor.ts";
import {
  classOf,
  counted,
  doubtEmptyAlternative,
  literalOf,
  sequenceOf,
  takeSign,
  unescape,
  weighClass,
} from "./elements.ts";
import type { RuleParts } from "./written.ts";

const NAME = /[\w-]+/y;
const HEAD = /(?<name>[\w-]+)\s*::=/y;
const STRING = /"((?:[^"\\\r\n]|\\.)*)"/y;
const CLASS = /\[(\^?)((?:[^\]\\\r\n]|\\.)*)\]/y;
const COUNT = /\{\s*(?=[\d,])(\d*)\s*(?:(,)\s*(\d*)\s*)?\}/y;
/** A "-" alone is the operator of the W3C, and no name. */
const ELEMENT_START = /[\w"[(.<!]/y;

export const GBNF: Notation = {
  title: "GBNF",
  family: "ebnf",
  head: HEAD,
  // Or a faulty text of the W3C would read, with its code points as comments.
  comment: /#(?!x[\dA-Fa-f]+\b)[^\r\n]*/y,
  start: "root",
  readRule: rule,
};

function rule(cursor: Cursor): RuleParts {
  const head = cursor.take(HEAD);
  if (!head) {
    throw cursor.unexpected(
      cursor.rule ? 'an element, "|" or the next rule' : "a rule, as in name ::= elements",
    );
  }
  const name = cursor.rule = head.groups!.name;
  try {
    return { name, body: alternation(cursor) };
  } finally {
    // Without a root, a text is GBNF only if it has a sign of that, and nothing else can read it.
    const hasSign = cursor.confidence !== 0 && cursor.confidence !== UNLIKELY;
    if (!cursor.headOf("root")) cursor.confidence = hasSign ? -1 : UNLIKELY;
  }
}

function alternation(cursor: Cursor): Expr {
  const alternatives: Expr[] = [];
  do {
    const items: Expr[] = [];
    while (cursor.peek(ELEMENT_START) && !cursor.peek(HEAD)) items.push(repeated(cursor));
    // Within a line, a "|" in front is how GBNF writes an empty alternative.
    const leads = cursor.peek(/\|/y) && cursor.source.indentAt(cursor.offset) !== undefined;
    if (items.length === 0 && leads) doubtEmptyAlternative(cursor, '""');
    alternatives.push(sequenceOf(items));
  } while (cursor.take(/\|/y));
  return choice(alternatives);
}

function repeated(cursor: Cursor): Expr {
  const item = element(cursor);
  const { offset } = cursor;
  if (item.kind === "literal" && cursor.peek(/\.{2,3}\s*"(?:[^"\\]|\\\w+)"/uy)) {
    cursor.doubt("each dot matches any character; a range is a class, as in [a-z]");
  }
  const count = cursor.take(COUNT);
  if (!count) return takeSign(cursor, item);
  cursor.vouch(1);
  const [, least, comma, most] = count;
  const repeats = counted(
    cursor,
    item,
    Number(least),
    Number(comma ? most || Infinity : least),
    offset,
  );
  return takeSign(cursor, repeats);
}

function element(cursor: Cursor): Expr {
  const { offset } = cursor;
  let match: RegExpExecArray | null;
  if ((match = cursor.take(NAME))) return cursor.reference(match[0], offset);
  if (cursor.take(/\./y)) return ANY_CHAR;
  if ((match = cursor.take(STRING))) {
    if (/\\[xuU]/.test(match[1].replaceAll("\\\\", ""))) cursor.vouch(1);
    return literalOf(unescape(cursor, match[1], offset + 1).map(({ code }) => code));
  }
  if ((match = cursor.peek(CLASS))) {
    const [, caret, inside] = match;
    weighClass(cursor, inside, !!caret);
    cursor.take(CLASS);
    return classOf(cursor, unescape(cursor, inside, offset + 1 + caret.length), !!caret, offset);
  }
  if (cursor.peek(/\[/y)) throw cursor.fail('the class is not closed by "]" on its line');
  if (cursor.peek(/!?<[^>\s]+>/y)) {
    throw cursor.fail("this is a token of a model, which has no meaning without its vocabulary");
  }
  const group = cursor.bracketed("(", ")", () => alternation(cursor));
  if (group) return group;
  throw cursor.unexpected('a rule name, a string, a class or "("');
}
