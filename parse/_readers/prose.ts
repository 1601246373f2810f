/** The prose of ABNF that has a meaning: what cites a rule, and what excludes from one. */

import { MAX_CODE_POINT } from "../_core/char_set.ts";
import { caselessLiteral, charIn, choice, type Expr } from "../_core/ir.ts";
import type { Cursor } from "./cursor.ts";

/**
 * Prose that says where a rule is defined, and perhaps names it: "host, see [URI], Section 3.2".
 */
const CITATION =
  /^(?:([a-z][\w-]*?)(?:[,;]\s*|\s+|\s*(?=[[(])))??\(?(?:(?:see|(?:as )?(?:defined|specified) (?:in|by)|from) )?(?:\[|RFC ?\d|(?:section|appendix) \w)/i;
/** Prose that narrows a rule does not stand for the rule. */
const RESTRICTION = /\b(?:except|excluding|but|without|not|only|other than)\b/i;
/** "any CHAR except CR and LF", and "any OCTET except CTLs, but including LWS". */
const EXCLUSION =
  /^(?:any )?(?:\(US-ASCII\) )?([a-z][\w-]*),? (?:except(?:ing| for)?|excluding|other than|but(?: not)?) (.+?)(?:,? (?:but|and|&) including (.+))?$/i;
/** One entry of a list, and what parts it from the next. */
const ENTRY =
  /(?:(<">)|"([^"]+)"|%x([\da-f]+)(?:-([\da-f]+))?|([a-z][\w-]*))(?:$|(?:,? (?:and|or|nor|&) |, ?| \/ )(?!$))/giy;

/** The pieces of prose. Old RFCs put <">, ">" and comments in it, and run it over several lines. */
const PIECE =
  /<">|"[^"\s]"|"[^">\r\n]*"|(?<= {2}); [^\r\n]*(?=[\r\n])|(?!\n[ \t]*[\w-]+[ \t]*:*=)[^>]/y;

/** Takes <prose>, if that is next. `comments` is whether a ";" in it begins one. */
export function takeProse(cursor: Cursor, comments: boolean): Expr | undefined {
  const { offset, text } = cursor;
  if (text[offset] !== "<") return undefined;
  let [words, at] = ["", offset + 1];
  for (let piece; (PIECE.lastIndex = at, piece = PIECE.exec(text)?.[0]);) {
    const isComment = piece.length > 1 && piece[0] === ";";
    if (isComment && !comments) piece = ";";
    if (!isComment || !comments) words += piece;
    at += piece.length;
  }
  if (text[at] !== ">") {
    const reason = `the prose on line ${cursor.source.lineOf(offset)} is not closed by ">"`;
    throw cursor.fail(reason, at === text.length ? at : offset);
  }
  cursor.advance(at + 1 - offset);
  words = words.trim().replace(/\s+/g, " ");
  const citation = RESTRICTION.test(words) ? null : CITATION.exec(words);
  return cursor.reference(words, offset, {
    prose: true,
    cites: citation ? citation[1] ?? cursor.rule : undefined,
    meaning: words === '"' ? caselessLiteral('"') : exclusion(cursor, words, offset),
  });
}

/** All of the prose must fit, so that no word of it is passed over. */
function exclusion(cursor: Cursor, words: string, offset: number): Expr | undefined {
  const [, name, excluded, included] = EXCLUSION.exec(words) ?? [];
  if (!name) return undefined;
  // No one character is a CRLF, so such prose speaks of what may not stand in a run of them.
  if (/char|octet/i.test(name) && /\bCRLF\b|(?:^| )"[^" ]{2,}"/.test(excluded)) return undefined;
  const without = listed(cursor, excluded, offset);
  if (!without) return undefined;
  const rest: Expr = { kind: "except", item: cursor.reference(name, offset), without };
  if (!included) return rest;
  const besides = listed(cursor, included, offset);
  return besides && choice([rest, besides]);
}

function listed(cursor: Cursor, list: string, offset: number): Expr | undefined {
  const entries = [...list.matchAll(ENTRY)];
  if (entries.map(([whole]) => whole).join("") !== list) return undefined;
  const items = entries.map(([, quote, string, low, high = low, name]) => {
    if (quote || string) return caselessLiteral(string ?? '"');
    if (low) {
      const range = [parseInt(low, 16), parseInt(high, 16)];
      return range[0] <= range[1] && range[1] <= MAX_CODE_POINT ? charIn(range) : undefined;
    }
    const singular = /[A-Z]s$/.test(name) ? cursor.reference(name.slice(0, -1), offset) : undefined;
    return cursor.reference(name, offset, { meaning: singular });
  });
  return items.includes(undefined) ? undefined : choice(items as Expr[]);
}
