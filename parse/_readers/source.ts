/** A grammar text, and errors that point into it. */

import { Reporter } from "../_core/report.ts";
import { GrammarError } from "../errors.ts";

/** The footer and the header that stand between the pages of an RFC or a draft. */
const PAGE_BREAK =
  /^[^\n\r;="]*\[Page \d+\][ \t]*$|^\[Page \d+\] {2}[^\n\r;="]*$|^[ \t\f]*(?:RFC \d+|Internet[- ]Draft|INTERNET[- ]DRAFT)[ \t][^\n\r;="]*[A-Z][a-z]+ (?:19|20)\d\d[ \t]*$/gm;
/**
 * The oldest RFCs end a page with "- 44 -" and a form feed, and begin the next with their title.
 */
const OLD_PAGE_BREAK = /^[^\n\r;="]{0,80} - \d+ - [^\n\r;="]{0,80}(?=[\r\n]+\f)(\s+)[^\n\r;="]*$/gm;
/** Others have a header of two lines: the number and the date, in either order, over the title. */
const OLD_HEADER =
  /^(?:RFC \d+ +[A-Z][a-z]+ 19\d\d|[A-Z][a-z]+ 19\d\d +RFC \d+) *(\r\n?|\n) *[A-Z][\w -]*(?=(?:\r\n?|\n) *[\r\n])/gm;

const sources = /* @__PURE__ */ new WeakMap<GrammarError, Source>();

/** The text that an error points into. */
export function sourceOf(error: GrammarError): Source | undefined {
  return sources.get(error);
}

/**
 * Drops a byte-order mark, and leaves a form feed for each footer and header of a page. Every other
 * character keeps its line and its column.
 */
export function withoutPages(text: string): string {
  return text.replace(/^\ufeff/, "").replace(OLD_PAGE_BREAK, "\f$1").replace(OLD_HEADER, "\f$1\f")
    .replace(PAGE_BREAK, "\f");
}

export class Source {
  /** What all offsets count in: the result of `withoutPages`. */
  readonly text: string;
  readonly #title: string;
  readonly #reporter: Reporter;

  /** `title` names the notation. */
  constructor(text: string, title: string) {
    this.text = text;
    this.#title = title;
    this.#reporter = new Reporter(text);
  }

  lineOf(offset: number): number {
    return this.#reporter.at(offset, "").line;
  }

  /** The width of the blank before `offset`, or `undefined` if it is not first on its line. */
  indentAt(offset: number): number | undefined {
    let start = offset;
    while (start > 0 && /[^\S\r\n]/.test(this.text[start - 1])) start--;
    if (start > 0 && !/[\r\n]/.test(this.text[start - 1])) return undefined;
    return widthOf(this.text.slice(start, offset));
  }

  /** The text from `start` to `end`, without the indent of its first line, or empty lines. */
  excerpt(start: number, end: number): string {
    const margin = this.indentAt(start) ?? 0;
    const [first, ...rest] = this.text.slice(start, end).split(/\r\n?|\n/);
    const moved = rest.filter((line) => /\S/.test(line)).map((line) =>
      line.replace(/^\s*/, (blank) => " ".repeat(Math.max(widthOf(blank) - margin, 0)))
    );
    return [first, ...moved].map((line) => line.trimEnd()).join("\n");
  }

  /** `action` is what cannot be done, if that is not loading. */
  error(reason: string, offset: number, rule?: string, action = "Cannot load"): GrammarError {
    const { line, column, excerpt } = this.#reporter.at(offset, reason);
    const error = new GrammarError(
      `${action} ${this.#title} at line ${line}, column ${column}: ${reason}\n${excerpt}`,
      { rule, line },
    );
    sources.set(error, this);
    return error;
  }
}

/** Columns, with a tab stop at every eighth. */
export function widthOf(text: string): number {
  return [...text].reduce((width, char) => char === "\t" ? (width | 7) + 1 : width + 1, 0);
}
