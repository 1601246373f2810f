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
  /** A memo or watch step stands before the step of the same expression. */
  readonly kind: Expr["kind"] | "memo" | "watch";
  /** In the order of `successorsOf`. */
  parts: readonly Step[] = [];
  /** The units with which a match must begin, unless it can be empty. */
  guard: FastSet | undefined = undefined;
  /** The members of a set, what a loop consumes without running its item, or what begins a skip. */
  chars: FastSet | undefined = undefined;
  units = false;
  /** Whether a loop matches nothing but `chars`. */
  onlyRun = false;
  /** For a sequence, where the value of each part goes among those that it keeps, or -1. */
  places: readonly number[] = [];
  /** The indexes of the slots that a memo step depends on, or of the one that a step uses. */
  slots: readonly number[] | undefined = undefined;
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

  get reason(): string | undefined {
    return this.expr.kind === "lookahead" ? this.expr.reason : undefined;
  }
}

function describe(expr: Expr): string[] {
  if (expr.kind === "literal") return [quote(expr.text)];
  if (expr.kind === "set") return describeSet(expr.set);
  if (expr.kind === "label") return [expr.expected];
  if (expr.kind === "counted") return ["a count that is a whole number from 0 up"];
  if (expr.kind !== "lookahead" || expr.reason) return [];
  const items = expr.item.kind === "choice" ? expr.item.items : [expr.item];
  return [`anything but ${listOf(items.map((item) => sketch(item, 1)))}`];
}

const unwatched = new WeakMap<Plan, Steps>();

/** The steps of a plan. */
export class Steps {
  readonly plan: Plan;
  /** Whether the grammar has a `recover`. */
  readonly recovers: boolean;
  readonly #entries = new Map<Expr, Step>();

  /** The steps that nothing watches, which are made once. */
  static of(plan: Plan): Steps {
    if (!unwatched.has(plan)) unwatched.set(plan, new Steps(plan, () => false));
    return unwatched.get(plan)!;
  }

  constructor(plan: Plan, watched: (expr: Expr) => boolean) {
    this.plan = plan;
    this.recovers = plan.exprs.some((expr) => expr.kind === "recover");
    const steps = plan.exprs.map((expr, id) => {
      const step = stepFor(expr, id, plan);
      const point = plan.memoPoints.get(expr);
      let entry = step;
      if (point !== undefined) {
        entry = before(entry, point, "memo");
        entry.slots = plan.slots.readBy(expr);
      }
      this.#entries.set(expr, watched(expr) ? before(entry, id, "watch") : entry);
      return step;
    });
    for (const step of steps) step.parts = successorsOf(step.expr).map((part) => this.get(part));
  }

  /** The step at which an expression is entered. */
  get(expr: Expr): Step {
    return this.#entries.get(expr)!;
  }
}

/** The step for one round of a skip loop. */
export function itemOf(loop: Step): Step {
  return loop.kind === "repeat" ? loop.parts[0] : itemOf(loop.parts[0]);
}

function stepFor(expr: Expr, id: number, { analysis, slots }: Plan): Step {
  const step = new Step(id, expr, expr.kind);
  const { nullable, first } = analysis.start(expr);
  if (!nullable) step.guard = new FastSet(first);
  const chars = expr.kind === "set" ? expr : expr.kind === "repeat" ? runOf(expr) : undefined;
  if (chars) [step.chars, step.units] = [new FastSet(chars.set), chars.units];
  if (expr.kind === "spaced") step.chars = new FastSet(analysis.start(expr.skip).first);
  step.onlyRun = expr.kind === "repeat" && chars === unwrap(expr.item);
  if (expr.kind === "sequence" || expr.kind === "bind") {
    const places = new Map([expr.keep].flat().map((index, place) => [index, place]));
    step.places = expr.items.map((_, index) => places.get(index) ?? -1);
  }
  const slot = expr.kind === "bind" ? expr.slot : expr.kind === "scanner" && expr.scanner.slot;
  if (slot) step.slots = [slots.indexOf(slot)];
  return step;
}

function before(inner: Step, id: number, kind: "memo" | "watch"): Step {
  const step = new Step(id, inner.expr, kind);
  step.parts = [inner];
  step.guard = inner.guard;
  return step;
}
