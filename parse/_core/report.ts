/** Turning offsets into errors with a line, a column and an excerpt. */

import { ParseError } from "../errors.ts";
import { blank, describeFound, escapeControls, listOf } from "./display.ts";
import type { Failure } from "./ir.ts";
import { LimitExceeded } from "./limit.ts";
import { LineIndex } from "./line_index.ts";

/** Code points shown on each side of the caret. */
const CONTEXT = 60;
/** Alternatives named in a message. `expected` has them all. */
const MAX_NAMED = 12;

/** Makes the errors for one text. However many there are, they cost one pass over it in all. */
export class Reporter {
  readonly lines: LineIndex;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
    this.lines = LineIndex.of(text);
  }

  mismatch(failure: Failure): ParseError {
    const expected = [...new Set(failure.expected)].sort();
    const named = expected.length <= MAX_NAMED
      ? expected
      : [...expected.slice(0, MAX_NAMED - 1), `one of ${expected.length - MAX_NAMED + 1} more`];
    const found = describeFound(this.#text, failure.offset);
    const opened = failure.opened === undefined ? undefined : this.lines.locate(failure.opened);
    const purpose = opened
      ? ` to close the comment at line ${opened.line}, column ${opened.column}`
      : "";
    const reason = named.length > 0
      ? `expected ${listOf(named)}${purpose}, found ${found}`
      : `unexpected ${found}`;
    return this.at(failure.offset, failure.reason ?? reason, expected);
  }

  at(offset: number, reason: string, expected: readonly string[] = [], limit?: string): ParseError {
    const { line, column, lineStart } = this.lines.locate(offset);
    return new ParseError({
      offset,
      line,
      column,
      expected,
      found: this.#charAt(offset),
      reason,
      excerpt: this.#excerpt(offset, lineStart),
      limit,
    });
  }

  #charAt(offset: number): string | undefined {
    const code = this.#text.codePointAt(offset);
    return code === undefined ? undefined : String.fromCodePoint(code);
  }

  #excerpt(offset: number, lineStart: number): string {
    const text = this.#text;
    // Each window is longer than what is shown, so a pair that it splits is always cut off.
    const window = 2 * CONTEXT + 2;
    const from = Math.max(lineStart, offset - window);
    const left = [...text.slice(from, offset).replace(/\r$/, "")];
    const right = [...text.slice(offset, offset + window).split(/[\r\n]/, 1)[0]];
    const show = (chars: string[]): string =>
      chars.map((char) => char === "\t" ? char : escapeControls(char)).join("");
    const before = (left.length > CONTEXT ? "…" : "") + show(left.slice(-CONTEXT));
    const after = show(right.slice(0, CONTEXT)) + (right.length > CONTEXT ? "…" : "");
    return `${before}${after}\n${blank(before)}^`;
  }
}

/** The error for a limit that an engine threw. Anything else is thrown on unchanged. */
export function limitError(text: string, thrown: unknown): ParseError {
  if (!(thrown instanceof LimitExceeded)) throw thrown;
  return new Reporter(text).at(thrown.offset, thrown.reason, [], thrown.limit);
}
