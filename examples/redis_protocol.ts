/**
 * Replies in version 2 of Redis's protocol: `counted` reads data that has its length in front.
 * Lengths count bytes, so give it one character for each byte, as `buffer.toString("latin1")` does.
 */

import {
  anyChar,
  between,
  counted,
  label,
  lazy,
  map,
  or,
  type ParseError,
  parser,
  type Rule,
  text,
} from "../parse/mod.ts";

export type Reply = string | bigint | null | { error: string } | Reply[];

const line = <T>(mark: string, content: Rule<T>): Rule<T> => between(mark, content, "\r\n");
const words = text(/[^\r\n]*/);
const length = label("a length", map(/\d+/, Number));

const reply: Rule<Reply> = lazy(() =>
  or(
    line("+", words),
    line("-", map(words, (error) => ({ error }))),
    line(":", map(label("an integer", /[+-]?\d+/), (digits) => BigInt(digits))),
    map(or("$-1\r\n", "*-1\r\n"), () => null),
    line("$", map(counted(line("", length), anyChar), (bytes) => bytes.join(""))),
    counted(line("*", length), reply),
  )
);

const { parseAt } = parser(reply);

/** The replies at the front of what has arrived, the rest, and why the rest is no reply yet. */
export function readReplies(input: string): { replies: Reply[]; rest: string; error?: ParseError } {
  const replies: Reply[] = [];
  for (let at = 0; at < input.length;) {
    const result = parseAt(input, at);
    if (!result.ok) return { replies, rest: input.slice(at), error: result.error };
    replies.push(result.value);
    at = result.end;
  }
  return { replies, rest: "" };
}

if (import.meta.main) console.log(readReplies("+OK\r\n*2\r\n$4\r\na\r\nb\r\n:7\r\n").replies);
