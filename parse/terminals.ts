/** Rules that match characters. Strings and regular expressions are rules as they are. */

import { checkString } from "./_core/arguments.ts";
import { codePointsOf, fromCodes, NO_CHARS } from "./_core/char_set.ts";
import { quote } from "./_core/display.ts";
import { dropped, kept } from "./_rules/rule_data.ts";
import type { Dropped, Rule } from "./types.ts";

/** Matches any one code point, and yields it. */
export const anyChar: Rule<string> = kept({ kind: "set", set: NO_CHARS, negated: true });

/** Matches at the end of the input, and nowhere else. */
export const endOfInput: Dropped = dropped({ kind: "end" });

/**
 * Matches one code point from `first` to `last`, both included, and yields it.
 *
 * @example
 * ```ts
 * import { parser, range } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert(parser(range("😀", "😏")).matches("😄"));
 * ```
 */
export function range(first: string, last: string): Rule<string> {
  const set = [first, last].map((bound) => {
    const codes = codePointsOf(checkString("build range()", bound));
    if (codes.length === 1) return codes[0];
    throw new RangeError(`Cannot build range(): ${quote(bound)} is not one code point`);
  });
  if (set[0] > set[1]) {
    throw new RangeError(`Cannot build range(): ${quote(first)} comes after ${quote(last)}`);
  }
  return kept({ kind: "set", set, negated: false });
}

/**
 * Matches one of the code points in `chars`, and yields it.
 *
 * @example
 * ```ts
 * import { oneOf, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert(parser(oneOf("+-")).matches("-"));
 * ```
 */
export function oneOf(chars: string): Rule<string> {
  const set = fromCodes(codePointsOf(checkString("build oneOf()", chars)));
  if (chars === "") throw new RangeError("Cannot build oneOf(): the set is empty");
  return kept({ kind: "set", set, negated: false });
}

/**
 * Matches one code point that is not in `chars`, and yields it.
 *
 * @example
 * ```ts
 * import { noneOf, oneOrMore, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert(!parser(oneOrMore(noneOf(",\n"))).matches("a,b"));
 * ```
 */
export function noneOf(chars: string): Rule<string> {
  const set = fromCodes(codePointsOf(checkString("build noneOf()", chars)));
  return kept({ kind: "set", set, negated: true });
}

/**
 * Matches a word that is not the front of a longer one, and yields it. The parser's `wordChar`
 * option says what continues a word.
 *
 * @example
 * ```ts
 * import { and, keyword, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const declaration = parser(and(keyword("let"), /[a-z]+/), { skip: /\s+/ });
 * assert(declaration.matches("let ter"));
 * assert(!declaration.matches("letter"));
 * ```
 */
export function keyword<const Word extends string>(word: Word): Rule<Word> {
  if (checkString("build keyword()", word) === "") {
    throw new RangeError("Cannot build keyword(): the word is empty");
  }
  return kept({ kind: "keyword", word });
}
