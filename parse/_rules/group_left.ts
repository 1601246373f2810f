/**
 * In `e = e "-" e / n` the second `e` would consume the rest, and group 1-2-3 to the right. So a step
 * that ends with the rule itself is made to end with the base of the rule instead.
 */

import type { Analysis } from "../_core/analysis.ts";
import { callTo, choice, type Expr, NOTHING, unwrap } from "../_core/ir.ts";
import { isWrapper, target } from "./left_cycle.ts";

interface Grouping {
  /** The base of an expression, if it is the rule itself. */
  readonly baseFor: (expr: Expr) => Expr | undefined;
  /** The members of every left-recursive cycle. */
  readonly members: ReadonlySet<Expr>;
  readonly analysis: Analysis;
}

/** The step, with the rule at its end replaced. */
export function groupLeft(step: Expr, { baseFor, members, analysis }: Grouping): Expr {
  const seen = [new Map<Expr, Expr>(), new Map<Expr, Expr>()];

  /** `early` is whether the operator of the step is still to come. Returns `reference` if no change. */
  const visit = (reference: Expr, early: boolean): Expr => {
    const expr = target(reference);
    const base = baseFor(expr);
    if (base) return base;
    if (members.has(expr) && !isWrapper(expr)) return reference;
    const results = seen[Number(early)];
    if (!results.has(expr)) results.set(expr, expr).set(expr, change(expr, early));
    return results.get(expr) === expr ? reference : results.get(expr)!;
  };

  const change = (expr: Expr, early: boolean): Expr => {
    if (isWrapper(expr) || expr.kind === "spaced" || expr.kind === "mark") {
      const item = visit(expr.item, early);
      return item === expr.item ? expr : { ...expr, item };
    }
    if (expr.kind === "sequence") {
      const last = expr.items.findLastIndex((item) => bare(item).kind !== "lookahead");
      if (last < 0) return expr;
      const isEmpty = (item: Expr): boolean => isSeed(item) || analysis.nullable(item);
      const item = visit(expr.items[last], early && expr.items.slice(0, last).every(isEmpty));
      if (item === expr.items[last]) return expr;
      const grouped = { ...expr, items: expr.items.with(last, item) };
      // A lookahead after the operand may be what closes it, and then hold only after all of it.
      return last === expr.items.length - 1 ? grouped : choice([grouped, callTo(expr)]);
    }
    if (
      expr.kind === "repeat" && (early || expr.max === 1) && bare(expr.next) === bare(expr.item)
    ) {
      const [item, next] = [visit(expr.item, early), visit(expr.next, early)];
      return item === expr.item ? expr : { ...expr, item, next };
    }
    if (expr.kind !== "choice") return expr;
    let items = expr.items.map((item) => visit(item, early));
    // After the operator, a choice is an operand, and its `"let" x "in" e` takes all that follows.
    if (!early && items.some((item, i) => item === expr.items[i])) {
      items = items.map((item, i) => isRule(expr.items[i]) ? item : expr.items[i]);
    }
    if (items.every((item, i) => item === expr.items[i])) return expr;
    // The check for hidden literals does not see into a loop, and must judge this as it was written.
    const asLoop = (base: Expr): Expr => ({ kind: "grow", base, step: NOTHING });
    return { ...expr, items: items.map((item, i) => isRule(expr.items[i]) ? asLoop(item) : item) };
  };

  const isRule = (reference: Expr): boolean => {
    const expr = target(reference);
    return baseFor(expr) !== undefined || (isWrapper(expr) && isRule(expr.item));
  };

  return visit(step, true);
}

function isSeed(expr: Expr): boolean {
  if (isWrapper(expr) || expr.kind === "mark") return isSeed(expr.item);
  return expr.kind === "seed" || (expr.kind === "choice" && expr.items.every(isSeed));
}

function bare(expr: Expr): Expr {
  return unwrap(expr.kind === "spaced" ? expr.item : expr);
}
