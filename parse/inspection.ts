/** Tools that follow a parser for typed rules through a text. They run the plain engine. */

import { checkOffset, checkString, wrongType } from "./_core/arguments.ts";
import { rangesOf } from "./_core/char_set.ts";
import { END_OF_INPUT, escapeControls, indentFor, quoteShort } from "./_core/display.ts";
import type { Binding, Expr, Slot } from "./_core/ir.ts";
import { LineIndex } from "./_core/line_index.ts";
import type { Trail, Watcher } from "./_peg/frame.ts";
import { Machine } from "./_peg/machine.ts";
import { type Plan, PLANS } from "./_peg/plan.ts";
import { Recovery } from "./_peg/recovery.ts";
import type { Context } from "./_peg/slots.ts";
import { itemOf, type Step, Steps } from "./_peg/steps.ts";
import type { RuleParser } from "./parser.ts";
import type { Span } from "./types.ts";

function planOf(action: string, parser: RuleParser<unknown>, text: string): Plan {
  checkString(action, text);
  const plan = PLANS.get(parser?.parse);
  if (!plan) throw wrongType(action, "a parser that parser() built", parser);
  return plan;
}

/** The name of a `rule`, a `label` or a `refine`. */
function nameOf(expr: Expr): string | undefined {
  if (expr.kind === "action" && expr.action.kind === "node") return expr.action.name;
  return expr.kind === "label" && !expr.atomic ? expr.expected : undefined;
}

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

/** Something that may stand at a cursor. What is typed of it so far begins at `start`. */
export type Expectation =
  & { readonly start: number }
  & (
    /** A string or a keyword. */
    | { readonly kind: "literal"; readonly text: string }
    /** A `rule`, a `label` or a `refine`. What it can begin with is listed too. */
    | { readonly kind: "rule"; readonly name: string }
    | { readonly kind: "regexp"; readonly regexp: RegExp }
    /** One code point from some ranges, whose bounds are included. */
    | { readonly kind: "character"; readonly ranges: readonly (readonly [number, number])[] }
    | { readonly kind: "end" }
  );

/**
 * What may come next at a cursor, in the order in which the grammar tries it. A literal that is
 * typed in part is listed, and so is a `RegExp` that matches up to the cursor. The text after the
 * cursor plays no part, and `recover` gets past mistakes before it.
 *
 * @example
 * ```ts
 * import { and, expectedAt, keyword, or, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const order = parser(and(/\w+/, or(keyword("asc"), keyword("desc"))), { skip: " " });
 * assert.deepEqual(expectedAt(order, "age de", 6), [{ kind: "literal", text: "desc", start: 4 }]);
 * ```
 *
 * @throws {ParseError} At a limit.
 */
export function expectedAt(
  parser: RuleParser<unknown>,
  text: string,
  offset: number,
): Expectation[] {
  const action = "find what is expected";
  const plan = planOf(action, parser, text);
  const front = text.slice(0, checkOffset(action, text, offset));
  const watcher = new CursorWatcher(plan, front);
  const steps = new Steps(plan, (expr) => nameOf(expr) !== undefined || isTerminal(expr));
  const last = new Recovery(steps, front, watcher).diagnose(plan.root, 0).errors.at(-1);
  if (last?.limit) throw last;
  return [...watcher.found.values()];
}

function isTerminal(expr: Expr): boolean {
  return expr.kind === "label" ? expr.atomic : ["literal", "set", "scanner"].includes(expr.kind);
}

/** The text or the RegExp that a step stands for. */
function terminalOf(
  { expr }: Step,
  bindingOf: (slot: Slot) => Binding | undefined,
): string | RegExp | undefined {
  if (expr.kind === "literal") return expr.text;
  if (expr.kind === "label") return expr.terminal;
  const slot = expr.kind === "scanner" ? expr.scanner.slot : undefined;
  return slot?.literal ? bindingOf(slot)?.text : undefined;
}

class CursorWatcher implements Watcher {
  readonly found = new Map<string, Expectation>();
  readonly #plan: Plan;
  /** The text before the cursor. */
  readonly #text: string;
  readonly #open: { name: string; start: number }[] = [];

  constructor(plan: Plan, text: string) {
    this.#plan = plan;
    this.#text = text;
  }

  get satisfied(): boolean {
    return this.found.size > 0;
  }

  enter({ expr }: Step, start: number): void {
    const name = nameOf(expr);
    if (name === undefined) return;
    this.#open.push({ name, start });
    if (start === this.#text.length) this.#add({ kind: "rule", name, start });
  }

  leave(step: Step, start: number, end: number, context: Context): void {
    if (nameOf(step.expr) !== undefined) return void this.#open.pop();
    const expectation = this.#expectation(step, start, end, context);
    if (!expectation) return;
    const outermost = this.#open.findLastIndex((rule) => rule.start !== start) + 1;
    for (const rule of this.#open.slice(outermost)) this.#add({ kind: "rule", ...rule });
    this.#add(expectation);
  }

  #add(expectation: Expectation): void {
    const source = expectation.kind === "regexp" ? String(expectation.regexp) : "";
    this.found.set(JSON.stringify(expectation) + source, expectation);
  }

  #expectation(step: Step, start: number, end: number, context: Context): Expectation | undefined {
    const { expr } = step;
    const atCursor = start === this.#text.length;
    const terminal = terminalOf(step, (slot) => context[this.#plan.slots.indexOf(slot)]);
    if (typeof terminal === "string") {
      const begun = end < 0 && this.#isBegun(step, terminal, start, context);
      return begun ? { kind: "literal", text: terminal, start } : undefined;
    }
    if (terminal) {
      const reaches = atCursor || end === this.#text.length;
      return reaches ? { kind: "regexp", regexp: terminal, start } : undefined;
    }
    if (!atCursor) return undefined;
    if (expr.kind === "set") return { kind: "character", ranges: rangesOf(expr.set), start };
    return expr.kind === "label" && expr.expected === END_OF_INPUT
      ? { kind: "end", start }
      : undefined;
  }

  /** Whether the text from `start` on is the front of a literal, in a case that the grammar takes. */
  #isBegun(step: Step, literal: string, start: number, context: Context): boolean {
    const typed = this.#text.length - start;
    if (typed >= literal.length) return false;
    const whole = this.#text.slice(start) + literal.slice(typed);
    return new Machine(this.#plan, whole).run(step, 0, 0, context) >= 0;
  }
}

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
