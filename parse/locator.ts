/** Lines, columns and errors for the offsets of a text. */

import { checkOffset, checkString } from "./_core/arguments.ts";
import { Reporter } from "./_core/report.ts";
import type { ParseError } from "./errors.ts";
import type { Span } from "./types.ts";

/** Finds places in one text. A place is an offset, or the start of a span or a node. */
export interface Locator {
  /** The line and the column, both from 1, counted as in a `ParseError`. */
  readonly locate: (place: number | Span) => { line: number; column: number };
  /** An error of one's own, with the usual message and excerpt. */
  readonly error: (place: number | Span, reason: string) => ParseError;
}

/**
 * Prepares to find places in `text`. The text is read once, and each place then costs a binary
 * search, in any order.
 *
 * @example
 * ```ts
 * import { locator } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const source = locator("let a\nlet a");
 * assert.deepEqual(source.locate(10), { line: 2, column: 5 });
 * assert.equal(source.error({ start: 10, end: 11 }, "a is declared twice").excerpt, "let a\n    ^");
 * ```
 */
export function locator(text: string): Locator {
  const reporter = new Reporter(checkString("build locator", text));
  const offsetOf = (place: number | Span): number =>
    checkOffset("locate", text, typeof place === "object" ? place?.start : place);
  return {
    locate(place) {
      const { line, column } = reporter.lines.locate(offsetOf(place));
      return { line, column };
    },
    error: (place, reason) => reporter.at(offsetOf(place), checkString("make error", reason)),
  };
}
