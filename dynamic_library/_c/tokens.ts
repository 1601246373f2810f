/** The tokens of C. */

import { Fault } from "./fault.ts";

export interface Token {
  text: string;
  /** Whether white space came before it, which the operator `#` preserves. */
  spaced: boolean;
  /** The macros that it came out of, and that therefore leave it alone. */
  hidden?: readonly string[];
}

export const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/;
const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/.*/;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.])*/;
const OPERATOR = /\.\.\.|##|->|<<|>>|\+\+|--|[<>=!]=|&&|\|\|/;

/** Joins continued lines, and replaces each comment with a space. */
export function withoutComments(text: string): string {
  const pattern = new RegExp(`(${QUOTED.source})|${COMMENT.source}`, "g");
  return text.replace(/\r\n?/g, "\n").replace(/\\[ \t]*\n/g, "").replace(
    pattern,
    (match, quoted) => {
      if (match.startsWith("/*") && !match.endsWith("*/")) throw new Fault("a comment has no end");
      return quoted ?? " ";
    },
  );
}

let pattern: RegExp | undefined;

export function tokenize(text: string): Token[] {
  pattern ??= new RegExp(
    `(?:u8|[LuU])?(?:${QUOTED.source})|@?[A-Za-z_]\\w*|${NUMBER.source}|${OPERATOR.source}|\\S`,
    "gu",
  );
  const tokens: Token[] = [];
  let end = -1;
  for (let match; (match = pattern.exec(text)); end = pattern.lastIndex) {
    tokens.push({ text: match[0], spaced: match.index !== end });
  }
  return tokens;
}

/** The text of tokens, with the spaces that they had, and those that keep them apart. */
export function textOf(tokens: readonly Token[]): string {
  const isLoose = (text: string) => "()[]{},;*".includes(text);
  return tokens.map(({ text, spaced }, i) => {
    const joins = i === 0 || (!spaced && (isLoose(text) || isLoose(tokens[i - 1].text)));
    return joins ? text : ` ${text}`;
  }).join("");
}

export function isName(text: string | undefined): text is string {
  return text !== undefined && /^[A-Za-z_]\w*$/.test(text);
}

/** 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
export function nestingOf({ text }: Token): number {
  if (text === "(" || text === "[" || text === "{") return 1;
  return text === ")" || text === "]" || text === "}" ? -1 : 0;
}

/** The index of the bracket that closes the one at `open`. */
export function closing(tokens: readonly Token[], open: number): number {
  for (let i = open, depth = 0; i < tokens.length; i++) {
    if ((depth += nestingOf(tokens[i])) === 0) return i;
  }
  const start = textOf(tokens.slice(Math.max(0, open - 3), open + 1));
  throw new Fault(`the bracket at the end of "${start}" is never closed`);
}

/** The parts between the commas that are outside all brackets. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nestingOf(token);
    if (depth === 0 && token.text === ",") parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}
