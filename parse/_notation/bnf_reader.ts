/** Reads BNF, with the usual EBNF operators. */

import { choice, EMPTY, type Expr, repetition, sequence } from "../_core/ir.ts";
import { Cursor, reference, type WrittenRule } from "./cursor.ts";

const NAME = /<([^<>\r\n]+)>|[\p{L}_][\p{L}\p{N}_-]*/uy;
const HEAD = new RegExp(`(?:${NAME.source})\\s*::?=`, "uy");
/** A backslash may escape the quote, unless it is the whole string, as in "\". */
const STRING = /(["'])(\\(?=\1(?!\1))|(?:(?!\1)[^\\\r\n]|\\.)*)\1/y;
const ELEMENT_START = /[\p{L}_<"'([{]/uy;

const ESCAPES: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  "\\": "\\",
  '"': '"',
  "'": "'",
};

export function readBnf(text: string): { cursor: Cursor; rules: WrittenRule[] } {
  const cursor = new Cursor(text, "BNF", /\/\/[^\r\n]*/);
  const rules: WrittenRule[] = [];
  do {
    const { offset } = cursor;
    const head = cursor.take(HEAD);
    if (!head) {
      throw cursor.unexpected(
        rules.length > 0 ? 'an element, "|" or the next rule' : "a rule, as in <name> ::= elements",
      );
    }
    const name = cursor.rule = head[1]?.trim() ?? head[0].replace(/\s*::?=$/, "");
    rules.push({ name, body: alternation(cursor), offset, incremental: false });
    cursor.take(/;/y);
  } while (!cursor.done);
  return { cursor, rules };
}

function alternation(cursor: Cursor): Expr {
  const alternatives: Expr[] = [];
  do {
    const items: Expr[] = [];
    while (cursor.peek(ELEMENT_START) && !cursor.peek(HEAD)) items.push(repeated(cursor));
    alternatives.push(items.length === 1 ? items[0] : sequence(items));
    // Among several alternatives one may be empty. A body with nothing at all is a mistake.
    if (items.length === 0 && alternatives.length === 1 && !cursor.peek(/\|/y)) {
      throw cursor.unexpected('a rule name, a string or a bracket (write "" for the empty string)');
    }
  } while (cursor.take(/\|/y));
  return choice(alternatives);
}

function repeated(cursor: Cursor): Expr {
  const item = element(cursor);
  // Textbooks leave terminals unquoted, and <a> + <b> would quietly mean another language.
  if (/\s/.test(cursor.text[cursor.offset - 1]) && cursor.peek(/[?*+][ \t]+[<"']/y)) {
    throw cursor.error("quote this sign if it is a literal, or put it right after what it repeats");
  }
  const sign = cursor.take(/[?*+]/y)?.[0];
  return sign ? repetition(item, Number(sign === "+"), sign === "?" ? 1 : Infinity) : item;
}

function element(cursor: Cursor): Expr {
  const { offset } = cursor;
  const inside = (close: string): Expr =>
    cursor.bracketed(offset, close, () => alternation(cursor));
  let match: RegExpExecArray | null;
  if ((match = cursor.take(NAME))) {
    return match[0] === "ε" ? EMPTY : reference(match[1]?.trim() ?? match[0], offset);
  }
  if ((match = cursor.take(STRING))) {
    return {
      kind: "literal",
      text: match[2].replace(/\\(.)/g, (whole, char) => ESCAPES[char] ?? whole),
    };
  }
  if (cursor.take(/\(/y)) return inside(")");
  if (cursor.take(/\[/y)) return repetition(inside("]"), 0, 1);
  if (cursor.take(/\{/y)) return repetition(inside("}"), 0, Infinity);
  if (cursor.peek(/["']/y)) throw cursor.unexpected("a string whose last quote is not escaped");
  throw cursor.error('the rule name is not closed by ">"');
}
