/** Finds the parts of a grammar that backtracking can run twice on the same text. */

import { Analysis } from "../_core/analysis.ts";
import { type CharSet, equals, intersects, NO_CHARS, union } from "../_core/char_set.ts";
import { type Expr, isSerial, reachable, successorsOf } from "../_core/ir.ts";

/**
 * The expressions inside any attempt that may be abandoned for something that can begin with the
 * same character. Where the next character decides, nothing is ever read twice.
 */
export function revisited(root: Expr): Set<Expr> {
  const analysis = new Analysis([root], true);
  const follow = followSets(analysis);
  const first = (expr: Expr): CharSet => analysis.start(expr).first;
  const skipped = union([
    ...new Set(analysis.exprs.map((e) => e.kind === "spaced" ? first(e.skip) : NO_CHARS)),
  ]);
  const attempts: Expr[] = [];
  const attempt = (expr: Expr, instead: CharSet): void => {
    const clash = intersects(first(expr), union([instead, skipped])) ||
      intersects(instead, skipped);
    if (clash && instead.length > 0) attempts.push(expr);
  };
  for (const expr of analysis.exprs) {
    const after = follow.get(expr)!;
    if (expr.kind === "lookahead" || expr.kind === "longest") attempts.push(expr.item);
    else if (expr.kind === "unrivaled") attempts.push(...expr.items);
    else if (expr.kind === "recover" && expr.over) attempts.push(expr.over);
    else if (expr.kind === "spaced") attempts.push(expr.skip);
    else if (expr.kind === "grow") attempt(expr.step, after);
    else if (expr.kind === "repeat") {
      for (const part of successorsOf(expr)) attempt(part, after);
    } else if (expr.kind === "choice") {
      expr.items.reduceRight((instead: CharSet, item) => {
        attempt(item, instead);
        return union([instead, first(item), analysis.nullable(item) ? after : NO_CHARS]);
      }, NO_CHARS);
    }
  }
  return new Set(reachable(attempts));
}

/** The units that can come next after each expression. */
function followSets(analysis: Analysis): Map<Expr, CharSet> {
  const follow = new Map(analysis.exprs.map((expr) => [expr, NO_CHARS]));
  const pending = new Set(analysis.exprs.toReversed());
  const add = (expr: Expr, units: CharSet): void => {
    const grown = union([follow.get(expr)!, units]);
    if (equals(grown, follow.get(expr)!)) return;
    follow.set(expr, grown);
    pending.add(expr);
  };
  for (const expr of pending) {
    pending.delete(expr);
    let after = follow.get(expr)!;
    if (expr.kind === "repeat") after = union([after, analysis.start(expr.next).first]);
    if (expr.kind === "grow") after = union([after, analysis.start(expr.step).first]);
    if (expr.kind === "counted") after = union([after, analysis.start(expr.items[1]).first]);
    for (const part of successorsOf(expr).toReversed()) {
      add(part, after);
      if (!isSerial(expr)) continue;
      const { nullable, first } = analysis.start(part);
      after = nullable || expr.kind === "counted" ? union([first, after]) : first;
    }
  }
  return follow;
}
