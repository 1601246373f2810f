/** The form in which the plain engine reads a grammar: one object shape for every expression. */

import { type CharSet, has, tableOf, unitCount } from "../_core/char_set.ts";
import { describeSet, listOf, quote } from "../_core/display.ts";
import { type Expr, successorsOf, unwrap } from "../_core/ir.ts";
import { sketch } from "../_rules/refusal.ts";
import { type Plan, runOf } from "./plan.ts";

/** A set with a table for ASCII. */
export class FastSet {
  readonly #ascii: Uint8Array;
  readonly #set: CharSet;

  constructor(set: CharSet) {
    this.#set = set;
    this.#ascii = tableOf(set, 128);
  }

  /** The end of the member at `at`, or -1. */
  match(text: string, at: number, units: boolean): number {
    if (at >= text.length) return -1;
    let code = text.charCodeAt(at);
    if (code < 128) return this.#ascii[code] === 1 ? at + 1 : -1;
    if (!units) code = text.codePointAt(at)!;
    return has(this.#set, code) ? at + unitCount(code) : -1;
  }
}

export class Step {
  readonly id: number;
  readonly expr: Expr;
  /** A memo step stands before the step of the same expression. */
  readonly kind: Expr["kind"] | "memo";
  /** In the order of `successorsOf`. */
  parts: readonly Step[] = [];
  /** The units with which a match must begin, unless it can be empty. */
  guard: FastSet | undefined = undefined;
  /** The members of a set, or what a loop can consume without running its item. */
  chars: FastSet | undefined = undefined;
  units = false;
  /** Whether a loop matches nothing but `chars`. */
  onlyRun = false;
  /** For a sequence, whether it keeps the value of each part. */
  keeps: readonly boolean[] = [];
  #expected: readonly string[] | undefined = undefined;

  constructor(id: number, expr: Expr, kind: Step["kind"]) {
    this.id = id;
    this.expr = expr;
    this.kind = kind;
  }

  /** What errors say when this step fails. */
  get expected(): readonly string[] {
    return this.#expected ??= describe(this.expr);
  }
}

function describe(expr: Expr): string[] {
  if (expr.kind === "literal") return [quote(expr.text)];
  if (expr.kind === "set") return describeSet(expr.set);
  if (expr.kind === "label") return [expr.expected];
  if (expr.kind !== "lookahead") return [];
  const items = expr.item.kind === "choice" ? expr.item.items : [expr.item];
  return [`anything but ${listOf(items.map((item) => sketch(item, 1)))}`];
}

/** The step at which each expression of a plan is entered. */
export function stepsOf(plan: Plan): Map<Expr, Step> {
  const entries = new Map<Expr, Step>();
  const steps = plan.exprs.map((expr, id) => {
    const step = new Step(id, expr, expr.kind);
    const { nullable, first } = plan.analysis.start(expr);
    if (!nullable) step.guard = new FastSet(first);
    const chars = expr.kind === "set" ? expr : expr.kind === "repeat" ? runOf(expr) : undefined;
    if (chars) [step.chars, step.units] = [new FastSet(chars.set), chars.units];
    step.onlyRun = expr.kind === "repeat" && chars === unwrap(expr.item);
    if (expr.kind === "sequence") {
      const kept = new Set([expr.keep].flat());
      step.keeps = expr.items.map((_, i) => kept.has(i));
    }
    const point = plan.memoPoints.get(expr);
    const entry = point === undefined ? step : new Step(point, expr, "memo");
    if (entry !== step) [entry.parts, entry.guard] = [[step], step.guard];
    entries.set(expr, entry);
    return step;
  });
  for (const step of steps) step.parts = successorsOf(step.expr).map((part) => entries.get(part)!);
  return entries;
}
