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

// A word counts as one end of a block only where it looks meant so: not in `local end = 1`.
const afterOperator = /(?<=(?:[^.]\.|[(,])[ \t]*end)/;
const beforeMore = /[ \t]*(?:[=.:"']|(?!(?:end|else|elseif|until|return)\b)\w)/;
const end = token(and(keyword("end"), notFollowedBy(or(afterOperator, beforeMore))));

const firstOnLine = /(?<=^[ \t]*if)(?![ \t]*(?:end|if)\b)/m;
const beforeThen = /(?:(?!\b(?:if|end)\b).)*\bthen\b/;
const ifWord = token(and(keyword("if"), followedBy(or(firstOnLine, beforeThen))));
const then = token(
  and(keyword("then"), followedBy(/(?<!^[ \t]*then)(?:[ \t]*(?:--|$)|.*\bend\b)/m)),
);

export const blockEnd: Pattern = followedBy(or(end, words("else elseif until"), endOfInput));

/** The end of the block, or a line that looks like a statement. */
export const nextStatement: Pattern = or(blockEnd, followedBy(and(oneOf("\r\n"), firstWord)));

/** A group, or else a word or a character that is not `stop`. */
function piece(stop: Pattern): Pattern {
  return or(lazy(() => nested), and(notFollowedBy(stop), or(/\w+/, anyChar)));
}

// Around a group that never closes, no group of its kind closes either, so the search stops there.
const blockWord = or(ifWord, end, words("function do for while repeat until"));
const inBlock = zeroOrMore(piece(blockWord));
const inBrackets = zeroOrMore(piece(or(blockWord, oneOf("()[]{}"))));
const loopHead = and(
  zeroOrMore(and(notFollowedBy(keyword("do")), piece(blockWord))),
  optional(keyword("do")),
);

const nested: Pattern = or(
  literalString,
  and("(", inBrackets, ")"),
  and("[", inBrackets, "]"),
  and("{", inBrackets, "}"),
  and(
    or(ifWord, words("function do repeat"), and(words("for while"), loopHead)),
    inBlock,
    or(end, keyword("until")),
  ),
);

/** What is discarded whole: brackets, blocks, and a line break that a statement goes on after. */
export const group: Pattern = or(
  nested,
  // The rest of an `if` statement that lacks its front.
  and(or(then, words("else elseif")), inBlock, end),
  token(and(or(/[-+*/%^&|~<>=,.]/, words("and or not")), /\s*/)),
);
