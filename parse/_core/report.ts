/** Turning offsets into errors with a line, a column and an excerpt. */

import { ParseError } from "../errors.ts";
import { unitCount } from "./char_set.ts";
import { blank, END_OF_INPUT, escapeControls, listOf, quote } from "./display.ts";
import type { Failure } from "./ir.ts";
import { LimitExceeded } from "./limit.ts";

/** Code points shown on each side of the caret. */
const CONTEXT = 60;
/** Alternatives named in a message. `expected` has them all. */
const MAX_NAMED = 12;

/** Makes the errors for one text. Errors in ascending order cost one pass over it in all. */
export class Reporter {
  readonly #text: string;
  #offset = 0;
  #line = 1;
  #column = 1;
  #lineStart = 0;

  constructor(text: string) {
    this.#text = text;
  }

  mismatch(failure: Failure): ParseError {
    const expected = [...new Set(failure.expected)].sort();
    const named = expected.length <= MAX_NAMED
      ? expected
      : [...expected.slice(0, MAX_NAMED - 1), `one of ${expected.length - MAX_NAMED + 1} more`];
    const char = this.#charAt(failure.offset);
    const found = char === undefined ? END_OF_INPUT : quote(char);
    const reason = named.length > 0
      ? `expected ${listOf(named)}, found ${found}`
      : `unexpected ${found}`;
    return this.at(failure.offset, reason, expected);
  }

  at(offset: number, reason: string, expected: readonly string[] = [], limit?: string): ParseError {
    this.#moveTo(offset);
    return new ParseError({
      offset,
      line: this.#line,
      column: this.#column,
      expected,
      found: this.#charAt(offset),
      reason,
      excerpt: this.#excerpt(offset),
      limit,
    });
  }

  #charAt(offset: number): string | undefined {
    const code = this.#text.codePointAt(offset);
    return code === undefined ? undefined : String.fromCodePoint(code);
  }

  #moveTo(offset: number): void {
    if (offset < this.#offset) {
      this.#offset = this.#lineStart = 0;
      this.#line = this.#column = 1;
    }
    const text = this.#text;
    let at = this.#offset;
    while (at < offset) {
      const code = text.codePointAt(at)!;
      at += unitCount(code);
      this.#column++;
      if (code === 0x0a || (code === 0x0d && text.charCodeAt(at) !== 0x0a)) {
        this.#line++;
        this.#column = 1;
        this.#lineStart = at;
      }
    }
    this.#offset = at;
  }

  #excerpt(offset: number): string {
    const text = this.#text;
    // Each window is longer than what is shown, so a pair that it splits is always cut off.
    const window = 2 * CONTEXT + 2;
    const from = Math.max(this.#lineStart, offset - window);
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
