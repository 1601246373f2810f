/** Reads the EBNF of the W3C: section 6 of XML 1.0, with what SPARQL, Turtle and XPath add. */

import { quote } from "../_core/display.ts";
import { charIn, choice, type Expr } from "../_core/ir.ts";
import type { Cursor, Notation } from "./cursor.ts";
import {
  checkCode,
  classOf,
  exception,
  sequenceOf,
  takeRawString,
  takeSign,
  unquotedSign,
  weighClass,
} from "./elements.ts";
import {
  referencesIn,
  type RuleParts,
  SKIP_RULE,
  soleReference,
  type WrittenRule,
} from "./written.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*(?:[-.][\p{L}\p{N}_]+)*/uy;
/** Any brackets that begin the line of a head are its number, such as [4.5] or [4½]. */
const HEAD =
  /(?<terminals>@terminals\s+)?(?<number>\[[A-Z]?\d+[a-z]*\]\s*|(?=\[)(?<=(?:^|[\r\n])[^\S\r\n]*)\[[^\]\s]{1,12}\][^\S\r\n]*)?(?<name>[\p{L}_][\p{L}\p{N}_.-]*)\s*::=/uy;
/** Comments, and the constraints that XML notes beside its rules. */
const COMMENT =
  /\/\*[^]*?\*\/|(?:\/\/|#(?!x[\da-f]|\d))[^\r\n]*|\[\s*(?:wfc|vc|nsc)\s*:\s[^\]]+\]/iy;
const STRING = /"[^"\r\n]*"|'[^'\r\n]*'/y;
const CLASS = /\[(\^?)([^\]\r\n]*)\]/y;
/** A rule of another specification, and the name of that, which XPath sets as a superscript. */
const LINK = /\[(https?:\/\/[^\]\s]*#(?:NT-|prod-\w+-)?([\w.-]+))\](?:XML|Names)?/y;
const ELEMENT_START = /[\p{L}_"'([#]/uy;
/** No other notation has rule numbers, #x or "-". */
const CERTAIN = 3;

export const W3C: Notation = {
  title: "W3C EBNF",
  family: "ebnf",
  head: HEAD,
  comment: COMMENT,
  readRule: rule,
  review: markTokens,
};

function rule(cursor: Cursor): RuleParts {
  const { offset } = cursor;
  const terminals = cursor.take(/@terminals\b/y);
  const head = cursor.take(HEAD)?.groups ??
    (cursor.take(/@pass\b(?:\s*::=)?/y) && { name: SKIP_RULE });
  if (!head) {
    throw cursor.unexpected(
      cursor.rule && !terminals
        ? 'an element, "|" or the next rule'
        : "a rule, as in name ::= elements",
    );
  }
  const numbered = "number" in head && head.number !== undefined;
  if (terminals || numbered) cursor.vouch(CERTAIN);
  const name = cursor.rule = head.name;
  const body = alternation(cursor, numbered);
  refuseSubtraction(cursor, body);
  const explicit = /\/\*\s*ws:\s*explicit\w*\s*\*\//.exec(cursor.text.slice(offset, cursor.offset));
  if (explicit) cursor.end = Math.max(cursor.end, offset + explicit.index + explicit[0].length);
  return { name, body, token: terminals ? "onward" : explicit ? "this" : undefined };
}

/** As a whole alternative, E - T would add nothing to the rule E. */
function refuseSubtraction(cursor: Cursor, body: Expr): void {
  for (const each of body.kind === "choice" ? body.items : [body]) {
    const left = each.kind === "except" ? soleReference(each.item) : undefined;
    if (!left || left.name !== cursor.rule) continue;
    const reason = '"-" would take away from the rule itself; quote it if it is a literal';
    throw cursor.refuse(reason, cursor.text.indexOf("-", left.offset + left.name.length));
  }
}

/**
 * The rules after "@terminals" are tokens. So are those that XPath marks "ws: explicit", unless
 * they hold the rules around them, as the element constructors of XQuery hold expressions.
 */
function markTokens(rules: readonly WrittenRule[]): readonly WrittenRule[] {
  const first = rules.findIndex((each) => each.token === "onward");
  const byName = new Map(rules.map((each) => [each.name, each]));
  const usedBy = (user: WrittenRule): WrittenRule[] =>
    referencesIn(user.body).flatMap(({ name }) => byName.get(name) ?? []);
  const below = (top: WrittenRule): Set<WrittenRule> => {
    const found = new Set(usedBy(top));
    for (const each of found) for (const used of usedBy(each)) found.add(used);
    return found;
  };
  return rules.map((each, index) => {
    if (first >= 0 && index >= first) return { ...each, token: "this" };
    const inner = each.token &&
      [...below(each)].find((other) => !other.token && below(other).has(other));
    if (!inner) return each;
    const reason = `"ws: explicit" is not applied, since the rule holds ${
      quote(inner.name)
    }, in which text is skipped`;
    return { ...each, token: undefined, doubts: [...each.doubts, { reason, offset: each.offset }] };
  });
}

/** `numbered` is whether the rule has a number, and so whether [12] before a head is the next. */
function alternation(cursor: Cursor, numbered: boolean): Expr {
  const alternatives: Expr[] = [];
  do {
    const items: Expr[] = [];
    let minus: number | undefined;
    while (startsElement(cursor, numbered)) {
      const item = repeated(cursor, numbered);
      if (cursor.peek(/-/y)) minus = cursor.offset;
      items.push(difference(cursor, item, numbered));
    }
    if (minus !== undefined && items.length > 1) {
      cursor.doubt('"-" takes one element on each side; add parentheses to say so', minus);
    }
    const body = items.length > 0 ? sequenceOf(items) : cursor.commentAsProse();
    if (!body) throw cursor.unexpected('a rule name, a string, a class or "("');
    alternatives.push(body);
  } while (cursor.take(/\|/y));
  return choice(alternatives);
}

function startsElement(cursor: Cursor, numbered: boolean): boolean {
  const head = cursor.peek(HEAD)?.groups;
  if (!head) return cursor.peek(ELEMENT_START) !== null;
  if (head.terminals || !head.number) return false;
  // In "bit ::= [01]", the class is followed by the next rule.
  const first = cursor.source.indentAt(cursor.offset) !== undefined && !/::=\s*$/.test(
    cursor.text.slice(Math.max(cursor.end - 3, 0), cursor.end),
  );
  return /[\r\n]/.test(head.number) ? !(first && numbered) : !(first || numbered);
}

function difference(cursor: Cursor, item: Expr, numbered: boolean): Expr {
  const excluded: Expr[] = [];
  const { offset } = cursor;
  while (cursor.take(/-/y)) {
    if (!startsElement(cursor, numbered)) throw cursor.unexpected('an element after "-"');
    excluded.push(repeated(cursor, numbered));
    cursor.vouch(CERTAIN);
  }
  return excluded.length === 0 ? item : exception(cursor, item, choice(excluded), offset);
}

function repeated(cursor: Cursor, numbered: boolean): Expr {
  const item = element(cursor, numbered);
  if (item.kind === "call" && cursor.gap !== "" && cursor.peek(/[?*+][ \t]*[\p{L}_]/uy)) {
    cursor.doubt(unquotedSign(cursor));
  }
  return takeSign(cursor, item);
}

function element(cursor: Cursor, numbered: boolean): Expr {
  const { offset } = cursor;
  let match: RegExpExecArray | null;
  if ((match = cursor.take(NAME))) return cursor.reference(match[0], offset);
  if ((match = cursor.take(LINK))) {
    return cursor.reference(match[1], offset, { prose: true, cites: match[2] });
  }
  if ((match = cursor.take(/#x([\da-f]+)/iy))) {
    const code = codeOf(cursor, match[1], offset);
    return charIn([code, code]);
  }
  if (cursor.peek(/#/y)) throw cursor.fail("a code point is written in hexadecimal, as in #x20");
  if ((match = cursor.peek(CLASS))) return characterClass(cursor, match[2], match[1] !== "");
  if (cursor.peek(/\[/y)) throw cursor.fail('the class is not closed by "]" on its line');
  const text = takeRawString(cursor, STRING);
  if (text !== undefined) return { kind: "literal", text };
  const group = cursor.bracketed("(", ")", () => alternation(cursor, numbered));
  if (group) return group;
  throw cursor.unexpected('a rule name, a string, a class or "("');
}

function characterClass(cursor: Cursor, inside: string, negated: boolean): Expr {
  const { offset } = cursor;
  weighClass(cursor, inside, negated);
  const escape = /\\(?:[nrt\\]|x[\da-f]{2}|u[\da-f]{4}|[dsw](?![a-z])|[pu]\{)/i.exec(inside)?.[0];
  if (escape) {
    cursor.doubt(`a backslash is an ordinary character here, so ${escape} is no escape`);
  }
  const chars = Array.from(inside.matchAll(/#x([\da-fA-F]+)|[^]/gu), ([char, digits]) => ({
    code: digits ? codeOf(cursor, digits, offset) : char.codePointAt(0)!,
    plain: !digits,
  }));
  cursor.take(CLASS);
  return classOf(cursor, chars, negated, offset);
}

function codeOf(cursor: Cursor, digits: string, offset: number): number {
  cursor.vouch(CERTAIN);
  return checkCode(cursor, parseInt(digits, 16), offset);
}
