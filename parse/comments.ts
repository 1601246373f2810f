/** Finds the comments that a parser for typed rules skips. */

import type { Expr } from "./_core/ir.ts";
import type { Trail } from "./_peg/frame.ts";
import { planOf } from "./_peg/inspection.ts";
import { Machine } from "./_peg/machine.ts";
import { Recovery } from "./_peg/recovery.ts";
import { itemOf, Steps } from "./_peg/steps.ts";
import type { RuleParser } from "./parser.ts";
import type { Span } from "./types.ts";

/** Skipped text that is not blank. */
export interface SkippedComment extends Span {
  /** The comment, with its delimiters and without blank space at its ends. */
  readonly text: string;
}

/**
 * The comments that a parse of `text` skips, in order: the matches of skip rules that are not
 * blank. Input that `recover` discards has none.
 *
 * @example
 * ```ts
 * import { comments, oneOrMore, or, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const strings = parser(oneOrMore(/"[^"]*"/), { skip: or(/\s+/, /#.+/) });
 * assert.deepEqual(comments(strings, '"#a" # b'), [{ start: 5, end: 8, text: "# b" }]);
 * ```
 *
 * @throws {ParseError} If the text has a mistake that `recover` does not get past.
 */
export function comments(parser: RuleParser<unknown>, text: string): SkippedComment[] {
  const plan = planOf("find comments", parser, text);
  const recovery = new Recovery(Steps.of(plan), text, { keepsTrail: true });
  const diagnosis = recovery.diagnose(plan.root, 0);
  if (!recovery.match) throw diagnosis.errors.at(-1);
  const runs: Omit<Trail, "earlier">[] = [];
  // What is skipped before the end of the input is a part of no match.
  const [, last] = (plan.root as Expr<"sequence">).items;
  if (last.kind === "spaced") {
    const [start, skip] = [recovery.match.end, Steps.of(plan).get(last.skip)];
    runs.push({ start, end: text.length, skip, context: plan.slots.empty });
  }
  for (let run = recovery.match.trail; run; run = run.earlier) runs.push(run);
  const machine = new Machine(plan, text);
  const found: SkippedComment[] = [];
  for (const run of runs.reverse()) {
    for (let at = run.start, next; at < run.end; at = next) {
      next = Math.min(machine.run(itemOf(run.skip), at, 0, run.context), run.end);
      if (next <= at) break;
      const rest = text.slice(at, next).trimStart();
      const [start, comment] = [next - rest.length, rest.trimEnd()];
      if (comment !== "") found.push({ start, end: start + comment.length, text: comment });
    }
  }
  return found;
}
