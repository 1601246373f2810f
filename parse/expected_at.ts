/** Finds what a parser for typed rules would take at a cursor. */

import { checkOffset } from "./_core/arguments.ts";
import { rangesOf } from "./_core/char_set.ts";
import { END_OF_INPUT } from "./_core/display.ts";
import type { Binding, Expr, Slot } from "./_core/ir.ts";
import type { Watcher } from "./_peg/frame.ts";
import { nameOf, planOf } from "./_peg/inspection.ts";
import { Machine } from "./_peg/machine.ts";
import type { Plan } from "./_peg/plan.ts";
import { Recovery } from "./_peg/recovery.ts";
import type { Context } from "./_peg/slots.ts";
import { type Step, Steps } from "./_peg/steps.ts";
import type { RuleParser } from "./parser.ts";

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
 * cursor plays no part, and `recover` gets past mistakes before it. Inside a comment nothing is
 * listed.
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
  return watcher.inOpenComment ? [] : [...watcher.found.values()];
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
  /** Whether a comment is open at the cursor. Rules may have read its text all the same. */
  inOpenComment = false;
  readonly #plan: Plan;
  /** The text before the cursor. */
  readonly #text: string;
  readonly #open: { name: string; start: number }[] = [];
  /** Whether what was last skipped would take in whatever is typed at the cursor. */
  #inLineComment = false;

  constructor(plan: Plan, text: string) {
    this.#plan = plan;
    this.#text = text;
  }

  get satisfied(): boolean {
    return this.found.size > 0;
  }

  skipped(skip: Step, start: number, end: number, context: Context): void {
    this.#inLineComment = end === this.#text.length &&
      new Machine(this.#plan, `${this.#text}x`).run(skip, start, 0, context) > end;
  }

  unclosed(offset: number): void {
    this.inOpenComment ||= offset === this.#text.length;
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
    if (this.#inLineComment && expectation.start === this.#text.length) return;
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
