/** The words, numerals, strings and comments of Lua 5.4. */

import {
  and,
  anyChar,
  capture,
  drop,
  type Dropped,
  keyword,
  label,
  noneOf,
  notFollowedBy,
  oneOf,
  or,
  type Pattern,
  refine,
  type Rule,
  rule,
  text,
  token,
  zeroOrMore,
} from "../../parse/mod.ts";
import type { LiteralString, Name, Numeral } from "./tree.ts";

const RESERVED = new Set(
  `and break do else elseif end false for function goto if in local nil not or repeat return then
  true until while`.split(/\s+/),
);

/** A reserved word, which the tree leaves out. */
export function word(spelling: string): Dropped {
  return drop(keyword(spelling));
}

/** A symbol, unless one of the characters in `longer` makes another token of it. */
export function symbol(spelling: string, longer: string): Rule<string> {
  return token(text(and(spelling, notFollowedBy(oneOf(longer)))));
}

export const name: Rule<Name> = rule(
  "Name",
  refine(/[A-Za-z_]\w*/, (spelling) => !RESERVED.has(spelling), "a name"),
);

const hexadecimal = /0[xX](?:[\da-fA-F]+(?:\.[\da-fA-F]*)?|\.[\da-fA-F]+)(?:[pP][+-]?\d+)?/;
const decimal = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;
const touching = label("a letter, digit or dot", /[\w.]/);

export const numeral: Rule<Numeral> = rule(
  "Numeral",
  token(text(and(or(hexadecimal, decimal), notFollowedBy(touching)))),
);

const escape = label(
  "an escape",
  or(
    /[abfnrtv\\"']|\r\n?|\n\r?|z[ \t-\r]*|x[\da-fA-F]{2}/,
    refine(/\d{1,3}/, (digits) => Number(digits) < 256, "a byte"),
    and(
      "u{",
      refine(/[\da-fA-F]+/, (hex) => parseInt(hex, 16) < 2 ** 31, "a code below 2^31"),
      "}",
    ),
  ),
);

function quoted(quote: string): Pattern {
  const plain = label("a character", noneOf(`${quote}\\\r\n`));
  return and(quote, zeroOrMore(or(plain, and("\\", escape))), quote);
}

/** `[==[` ends at the first `]==]` with as many signs. */
const longBracket = and(
  "[",
  capture(/=*/, (level) => {
    const close = label("a long bracket of the same level", and("]", level, "]"));
    const content = zeroOrMore(or(noneOf("]"), and(notFollowedBy(close), anyChar)));
    return and("[", content, close);
  }),
);

export const literalString: Rule<LiteralString> = rule(
  "LiteralString",
  token(text(or(quoted('"'), quoted("'"), longBracket))),
);

const comment = and("--", or(longBracket, and(notFollowedBy(/\[=*\[/), /[^\r\n]*/)));

export const blank: Pattern = or(/[ \t-\r]+/, comment);

/** A file may begin with a byte-order mark, and with a line such as `#!/usr/bin/lua`. */
export const preamble: Pattern = refine(
  /\ufeff(?:#[^\n]*)?|#[^\n]*/,
  (_, { start }) => start === 0,
  "a statement",
);
