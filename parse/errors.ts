/** The errors of parsing: bad input, and bad grammars. */

/** What a {@linkcode ParseError} holds besides its message. */
export type ParseErrorDetails = Omit<ParseError, keyof Error>;

/**
 * Input that does not match a grammar, or that passes a limit.
 *
 * @example
 * ```ts
 * import { and, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const result = parser(and("a", "b")).parse("ax");
 * assert(!result.ok);
 * assert.equal(result.error.reason, 'expected "b", found "x"');
 * assert.equal(result.error.column, 2);
 * ```
 */
export class ParseError extends Error {
  /** The name of the class. */
  override readonly name = "ParseError";
  /** The index in the input string, in UTF-16 units from 0. */
  readonly offset: number;
  /** The line, from 1. LF, CRLF and a lone CR each end a line. */
  readonly line: number;
  /** The column, in code points from 1. A tab is one column. */
  readonly column: number;
  /** What would have been accepted here: labels, and literals in quotes. Sorted. */
  readonly expected: readonly string[];
  /** The character at the offset, or `undefined` at the end. The message shows a whole word. */
  readonly found: string | undefined;
  /** The cause in one line, without the position. */
  readonly reason: string;
  /** The source line, shortened if it is long, and a second line with a caret. */
  readonly excerpt: string;
  /** The option whose limit stopped the parse. The input may then be valid. */
  readonly limit: string | undefined;
  /** A likely cause that lies in the call rather than in the input. The message ends with it. */
  declare readonly hint?: string | undefined;

  /** Makes an error whose message has the position, the reason and the excerpt. */
  constructor(details: ParseErrorDetails) {
    const { line, column, reason, excerpt, hint } = details;
    const help = hint ? `\nHint: ${hint}` : "";
    super(`Cannot parse input at line ${line}, column ${column}: ${reason}\n${excerpt}${help}`);
    this.offset = details.offset;
    this.line = line;
    this.column = column;
    this.expected = details.expected;
    this.found = details.found;
    this.reason = reason;
    this.excerpt = excerpt;
    this.limit = details.limit;
    if (hint) this.hint = hint;
  }
}

/**
 * A grammar from which no correct parser can be built.
 *
 * @example
 * ```ts
 * import { or, parser, rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.throws(() => parser(rule("less", or("<", "<="))), { name: "GrammarError", rule: "less" });
 * ```
 */
export class GrammarError extends Error {
  /** The name of the class. */
  override readonly name = "GrammarError";
  /** The rule at fault, if it has a name. */
  readonly rule: string | undefined;
  /** The line of the fault in grammar text, from 1. */
  readonly line: number | undefined;

  /** Makes an error about a rule or a line. */
  constructor(message: string, where: { rule?: string; line?: number } = {}) {
    super(message);
    this.rule = where.rule;
    this.line = where.line;
  }
}
