/** Where to go on after a mistake in a Lua statement. None of this runs for valid input. */

import {
  and,
  anyChar,
  endOfInput,
  followedBy,
  keyword,
  lazy,
  notFollowedBy,
  oneOf,
  optional,
  or,
  type Pattern,
  token,
  zeroOrMore,
} from "../../parse/mod.ts";
import { literalString, name } from "./tokens.ts";

const words = (all: string): Pattern => or(...all.split(" ").map(keyword));

const firstWord = or(name, words("break do for function goto if local repeat return while"));

export const blockEnd: Pattern = followedBy(or(words("end else elseif until"), endOfInput));

/** The end of the block, or a line that looks like a statement. */
export const nextStatement: Pattern = or(blockEnd, followedBy(and(oneOf("\r\n"), firstWord)));

/** Any text before `stop`, in which whatever opens also closes. */
function before(stop: Pattern): Pattern {
  return zeroOrMore(and(notFollowedBy(stop), or(lazy(() => nested), /\w+/, anyChar)));
}

const closer = words("end until");
const inBlock = before(closer);
const inBrackets = before(or(closer, oneOf(")]}")));

const nested: Pattern = or(
  literalString,
  and("(", inBrackets, ")"),
  and("[", inBrackets, "]"),
  and("{", inBrackets, "}"),
  and(words("function if do"), inBlock, closer),
  and(words("for while"), before(words("do end until")), optional(keyword("do")), inBlock, closer),
  and(keyword("repeat"), inBlock, closer),
);

/** What is discarded whole: brackets, blocks, and a line break that a statement goes on after. */
export const group: Pattern = or(
  nested,
  token(and(or(/[-+*/%^&|~<>=,.]/, words("and or not")), /\s*/)),
);
