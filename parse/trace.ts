/** Lists the rules that a parser for typed rules tries. */

import { checkString } from "./_core/arguments.ts";
import { escapeControls, indentFor, quoteShort } from "./_core/display.ts";
import { LineIndex } from "./_core/line_index.ts";
import type { Watcher } from "./_peg/frame.ts";
import { nameOf, planOf } from "./_peg/inspection.ts";
import { Recovery } from "./_peg/recovery.ts";
import { Steps } from "./_peg/steps.ts";
import type { RuleParser } from "./parser.ts";

/** One try of a `rule`, a `label` or a `refine`. */
export interface Attempt {
  /** The name. */
  readonly rule: string;
  /** The number of attempts that it is a part of. */
  readonly depth: number;
  /** Where it began. */
  readonly start: number;
  /** Where its match ended, or `undefined` if it failed. */
  readonly end: number | undefined;
}

/**
 * The named rules that a parse of `text` tries, in the order in which they begin, up to the first
 * error. Nothing is listed from inside a skip rule, a `notFollowedBy`, or a remembered result.
 *
 * @example
 * ```ts
 * import { or, parser, rule, trace } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const value = parser(or(rule("number", /\d+/), rule("word", /\w+/)));
 * assert.deepEqual(trace(value, "ab"), [
 *   { rule: "number", depth: 0, start: 0, end: undefined },
 *   { rule: "word", depth: 0, start: 0, end: 2 },
 * ]);
 * ```
 */
export function trace(parser: RuleParser<unknown>, text: string): Attempt[] {
  const plan = planOf("trace", parser, text);
  const attempts: Attempt[] = [];
  const open: number[] = [];
  const watcher: Watcher = {
    satisfied: true,
    enter({ expr }, start) {
      const attempt = { rule: nameOf(expr)!, depth: open.length, start, end: undefined };
      open.push(attempts.push(attempt) - 1);
    },
    leave(_step, _start, end) {
      const index = open.pop()!;
      if (end >= 0) attempts[index] = { ...attempts[index], end };
    },
  };
  const steps = new Steps(plan, (expr) => nameOf(expr) !== undefined);
  new Recovery(steps, text, watcher).diagnose(plan.root, 0);
  return attempts;
}

/**
 * Prints the attempts that {@linkcode trace} found in `text`, one a line.
 *
 * @example
 * ```ts
 * import { formatTrace, or, parser, rule, trace } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const value = parser(or(rule("number", /\d+/), rule("word", /\w+/)));
 * assert.equal(formatTrace(trace(value, "ab"), "ab"), 'number 1:1 failed\nword 1:1 "ab"');
 * ```
 */
export function formatTrace(attempts: readonly Attempt[], text: string): string {
  const lines = new LineIndex(checkString("format trace", text));
  return attempts.map(({ rule, depth, start, end }) => {
    const { line, column } = lines.locate(start);
    const outcome = end === undefined ? "failed" : quoteShort(text.slice(start, end), 40);
    return `${indentFor(depth)}${escapeControls(rule)} ${line}:${column} ${outcome}`;
  }).join("\n");
}
