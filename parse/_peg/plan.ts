/** What both engines need to know of a checked grammar, and where they remember results. */

import type { Analysis } from "../_core/analysis.ts";
import {
  type Definition,
  type Expr,
  isNested,
  reachable,
  successorsOf,
  unwrap,
} from "../_core/ir.ts";
import { revisited } from "./backtracking.ts";
import { Slots } from "./slots.ts";

/** A shared expression is a memo point when running it can visit more expressions than this. */
const HEAVY = 64;

/**
 * A result is remembered only if finding it entered more memo points than this. Whatever is not
 * remembered is cheap to redo, so time is never exponential, and input that causes no backtracking
 * stores one result in many.
 */
export const WORTH_REMEMBERING = 40;

/** A `Map` holds at most 2 ** 24 entries. */
const MAX_REMEMBERED = 2 ** 23;

export function remember<K, T>(memo: Map<K, T>, key: K, entry: T): void {
  if (memo.size >= MAX_REMEMBERED) memo.clear();
  memo.set(key, entry);
}

/** The expressions that run as a part of `expr`: all its successors but the body of a nested call. */
export function partsOf(expr: Expr): readonly Expr[] {
  return isNested(expr) ? [] : successorsOf(expr);
}

export class Plan {
  /** Matches all of a text. */
  readonly root: Expr;
  /** The part of `root` that matches the front of a text. */
  readonly prefix: Expr;
  readonly slots: Slots;
  readonly analysis: Analysis;
  readonly maxDepth: number;
  /** Every expression, after its parts. */
  readonly exprs: readonly Expr[];
  /** The index of each expression in `exprs`. */
  readonly ids: ReadonlyMap<Expr, number>;
  /** The expressions that stand in more than one place. */
  readonly shared = new Set<Expr>();
  /** The expressions that use the state of a `grow` or `longest` around them. */
  readonly bound: ReadonlySet<Expr>;
  /** The `grow` loops whose match so far a `refine` tests, and which therefore always build it. */
  readonly judged: ReadonlySet<Expr>;
  /** The memo points, with their numbers. Nested calls of one definition share a number. */
  readonly memoPoints = new Map<Expr, number>();

  constructor(root: Expr, prefix: Expr, analysis: Analysis, maxDepth: number) {
    this.root = root;
    this.prefix = prefix;
    this.analysis = analysis;
    this.maxDepth = maxDepth;
    this.exprs = reachable(analysis.exprs, partsOf);
    this.ids = new Map(this.exprs.map((expr, id) => [expr, id]));
    this.slots = new Slots(root, this.exprs);
    const seeded = this.#holders((expr) => expr.kind === "seed", "grow");
    const marked = this.#holders((expr) => expr.kind === "mark", "longest");
    this.bound = new Set([...seeded, ...marked]);
    const tests = this.#holders((expr) => expr.kind === "refine" && seeded.has(expr), "grow");
    this.judged = new Set(this.exprs.filter((e) => e.kind === "grow" && tests.has(e.step)));

    const used = new Set<Expr>();
    for (const expr of this.exprs) {
      for (const part of successorsOf(expr)) (used.has(part) ? this.shared : used).add(part);
    }
    const atRisk = revisited(root);
    const numbers = new Map<Expr | Definition, number>();
    const weights = new Map<Expr, number>();
    for (const expr of this.exprs) {
      // Text is skipped before every token, and no memo of the rule around would spare much of that.
      const parts = partsOf(expr).slice(expr.kind === "spaced" ? 1 : 0);
      const weight = parts.reduce((sum, part) => sum + weights.get(part)!, 1);
      const nested = isNested(expr);
      const heavy = weight > HEAVY && this.shared.has(expr) && !this.bound.has(expr);
      const point = atRisk.has(expr) && (nested || heavy);
      weights.set(expr, point ? 1 : weight);
      if (!point) continue;
      const key = nested ? expr.definition : expr;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      this.memoPoints.set(expr, numbers.get(key)!);
    }
  }

  /** Whether a loop may be long, and its later rounds can run apart from what is around them. */
  isOpenEnded(loop: Expr<"repeat">): boolean {
    return loop.max === Infinity && !this.bound.has(loop.next);
  }

  /** The expressions that `isUser` picks, and those around them, short of the nearest `owner`. */
  #holders(isUser: (expr: Expr) => boolean, owner: Expr["kind"]): Set<Expr> {
    const open = new Set<Expr>();
    for (const expr of this.exprs) {
      const inside = expr.kind !== owner && partsOf(expr).some((part) => open.has(part));
      if (isUser(expr) || inside) open.add(expr);
    }
    return open;
  }
}

/** The set of characters that a loop can consume one at a time without running its item. */
export function runOf(loop: Expr<"repeat">): Expr<"set"> | undefined {
  if (loop.item !== loop.next || loop.max !== Infinity) return undefined;
  let item = loop.item;
  while (
    item.kind === "action" || item.kind === "label" ||
    (item.kind === "choice" && item.items.length > 0)
  ) {
    item = item.kind === "choice" ? item.items[0] : item.item;
  }
  // In (a+ | b)*, any number of "a" make rounds. They are miscounted, which a minimum of 1 allows.
  if (
    item.kind === "repeat" && item.min === 1 && loop.min <= 1 && unwrap(item.item).kind === "set"
  ) return runOf(item);
  return item.kind === "set" ? item : undefined;
}
