/**
 * Reads Wirth's EBNF, as the reports on Modula-2 and Oberon and the specification of Go have it.
 */

import { childrenOf, choice, EMPTY, type Expr, mapChildren, reachable } from "../_core/ir.ts";
import type { Cursor, Notation } from "./cursor.ts";
import {
  literalOf,
  sequenceOf,
  takeBracketed,
  takeElided,
  takeRange,
  unescape,
} from "./elements.ts";
import { reference, type RuleParts, soleReference, type WrittenRule } from "./written.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*/uy;
const HEAD = /(?<name>[\p{L}_][\p{L}\p{N}_-]*)\s*=(?!=)/uy;
/**
 * Wirth writes a quote as """" or """, and a backslash as "\". Go has `raw` strings and escapes.
 */
const RAW_STRING = /"(")""?|"(\\)"(?=[\s|)\]}.])|`([^`]*)`|'([^'\r\n]*)'/y;
const STRING = /"((?:[^"\\\r\n]|\\.)*)"/y;
const ELEMENT_START = /[\p{L}_"'`([{]/uy;

export const WIRTH: Notation = {
  title: "Wirth EBNF",
  family: "ebnf",
  head: HEAD,
  comment: /\/\*[^]*?\*\/|\(\*[^]*?\*\)|\/\/[^\r\n]*/y,
  readRule: rule,
  review: findKeywords,
};

function rule(cursor: Cursor): RuleParts {
  const head = cursor.take(HEAD);
  if (!head) throw cursor.unexpected('a rule, as in "name = elements ."');
  const name = cursor.rule = head.groups!.name;
  const body = cursor.peek(/[.;]/y) ? cursor.commentAsProse() ?? EMPTY : alternation(cursor);
  if (!cursor.take(/[.;]/y)) {
    throw cursor.unexpected('an element, "|" or the "." that ends the rule');
  }
  return { name, body };
}

/** In a text that quotes no word, a name in capitals that nothing defines is a keyword. */
function findKeywords(rules: readonly WrittenRule[]): readonly WrittenRule[] {
  const quotesWords = reachable(rules.map(({ body }) => body), childrenOf)
    .some((expr) => expr.kind === "literal" && /^\p{L}{2}/u.test(expr.text));
  const mark = (expr: Expr): Expr => {
    const used = soleReference(expr);
    if (!used || used.prose || !/^[A-Z]{2,}$/.test(used.name)) return mapChildren(expr, mark);
    return reference({ ...used, meaning: { kind: "literal", text: used.name } });
  };
  return quotesWords ? rules : rules.map((each) => ({ ...each, body: mark(each.body) }));
}

function alternation(cursor: Cursor): Expr {
  const alternatives: Expr[] = [];
  const next = (): Expr => element(cursor);
  do {
    if (takeElided(cursor, alternatives, next)) continue;
    const items: Expr[] = [];
    while (cursor.peek(ELEMENT_START) && !cursor.peek(HEAD)) {
      items.push(takeRange(cursor, next(), next));
    }
    const body = items.length > 0 ? sequenceOf(items) : cursor.commentAsProse();
    if (!body) throw cursor.unexpected("a rule name, a string or a bracket");
    alternatives.push(body);
  } while (cursor.take(/\|/y));
  return choice(alternatives);
}

function element(cursor: Cursor): Expr {
  const { offset } = cursor;
  let match: RegExpExecArray | null;
  if ((match = cursor.take(NAME))) return cursor.reference(match[0], offset);
  if ((match = cursor.take(RAW_STRING))) return { kind: "literal", text: match.slice(1).join("") };
  if ((match = cursor.take(STRING))) {
    return literalOf(unescape(cursor, match[1], offset + 1).map(({ code }) => code));
  }
  if (cursor.peek(/\(\*/y)) throw cursor.fail('the comment is not closed by "*)"');
  const bracketed = takeBracketed(cursor, () => alternation(cursor));
  if (bracketed) return bracketed;
  throw cursor.unexpected("a rule name, a string or a bracket");
}
