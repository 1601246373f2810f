/** What the readers of ABNF and BNF share: a cursor over grammar text, and the form of its rules. */

import { quote } from "../_core/display.ts";
import { type Definition, type Expr, NOTHING } from "../_core/ir.ts";
import { Reporter } from "../_core/report.ts";
import { GrammarError } from "../errors.ts";

/** Brackets nest no deeper in a real grammar, and the readers recur on them. */
const MAX_NESTING = 100;

/** The footer and the header that stand between the pages of an RFC or a draft. */
const PAGE_BREAK =
  /^[^\n\r;="]*\[Page \d+\][ \t]*$|^[ \t\f]*(?:RFC \d+|Internet[- ]Draft|INTERNET[- ]DRAFT)[ \t][^\n\r;="]*[A-Z][a-z]+ (?:19|20)\d\d[ \t]*$/gm;

/** A use of a rule by name, or a piece of prose. It stands where a definition will be. */
export interface Reference extends Definition {
  readonly name: string;
  readonly prose: boolean;
  readonly offset: number;
}

/** One definition as it is written. Calls in its body lead to references. */
export interface WrittenRule {
  readonly name: string;
  readonly body: Expr;
  readonly offset: number;
  /** Whether it adds alternatives to another definition. */
  readonly incremental: boolean;
}

export function reference(name: string, offset: number, prose = false): Expr {
  const definition: Reference = { name, prose, offset, body: NOTHING };
  return { kind: "call", definition, nested: false };
}

export class Cursor {
  readonly text: string;
  offset = 0;
  /** The rule being read, for errors. */
  rule: string | undefined;
  readonly #notation: string;
  readonly #blank: RegExp;
  readonly #reporter: Reporter;
  #nesting = 0;

  constructor(text: string, notation: string, comment: RegExp) {
    this.text = text.replace(/^\ufeff/, "").replace(PAGE_BREAK, "");
    this.#notation = notation;
    this.#blank = new RegExp(`[\\s\\u200b]+|${comment.source}`, "y");
    this.#reporter = new Reporter(this.text);
    this.#skip();
  }

  get done(): boolean {
    return this.offset === this.text.length;
  }

  peek(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.offset;
    return token.exec(this.text);
  }

  /** Consumes a sticky `token` if it is next, and the blanks and comments after it. */
  take(token: RegExp): RegExpExecArray | null {
    const match = this.peek(token);
    if (match) {
      this.offset += match[0].length;
      this.#skip();
    }
    return match;
  }

  /** Reads what is between brackets, of which the opening one at `open` is consumed. */
  bracketed(open: number, close: string, read: () => Expr): Expr {
    if (++this.#nesting > MAX_NESTING) {
      throw this.error(`brackets nest more than ${MAX_NESTING} deep`, open);
    }
    const body = read();
    this.#nesting--;
    if (this.text[this.offset] === close) {
      this.take(/./y);
      return body;
    }
    throw this.unexpected(
      `${quote(close)} for the ${quote(this.text[open])} on line ${this.lineOf(open)}`,
    );
  }

  /** The width of the blank before `offset`, or `undefined` if it is not first on its line. */
  indentAt(offset: number): number | undefined {
    let start = offset;
    while (start > 0 && /[^\S\r\n]/.test(this.text[start - 1])) start--;
    if (start > 0 && !/[\r\n]/.test(this.text[start - 1])) return undefined;
    return [...this.text.slice(start, offset)].reduce(
      (width, char) => char === "\t" ? (width | 7) + 1 : width + 1,
      0,
    );
  }

  lineOf(offset: number): number {
    return this.#reporter.at(offset, "").line;
  }

  error(
    reason: string,
    offset: number = this.offset,
    rule: string | undefined = this.rule,
  ): GrammarError {
    const { line, column, excerpt } = this.#reporter.at(offset, reason);
    const message =
      `Cannot load ${this.#notation} at line ${line}, column ${column}: ${reason}\n${excerpt}`;
    return new GrammarError(message, { rule, line });
  }

  unexpected(expected: string): GrammarError {
    const char = this.peek(/./suy)?.[0];
    if (char === undefined) return this.error(`expected ${expected}, found the end of the grammar`);
    if (/[‘-‟«»]/.test(char)) {
      return this.error(`${char} is a curly quote; replace it with a straight one`);
    }
    if (/["']/.test(char) && !this.peek(/"[^"\r\n]*"|'[^'\r\n]*'/y)) {
      const curly = this.peek(/[^\r\n]*[‘-‟]/y) ? "; a curly quote does not close it" : "";
      return this.error(`the string is not closed on its line${curly}`);
    }
    return this.error(`expected ${expected}, found ${quote(char)}`);
  }

  #skip(): void {
    for (let blank; (blank = this.peek(this.#blank));) this.offset += blank[0].length;
  }
}
