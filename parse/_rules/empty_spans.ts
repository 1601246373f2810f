/**
 * Keeps empty nodes inside their parents. An item runs after the skipped text, which is given back
 * if the item matches nothing, so the spans in its value would lie too far on. Such an item gets a
 * twin that reads no input, and builds the same value at the earlier position.
 */

import { Analysis } from "../_core/analysis.ts";
import { constant, EMPTY, type Expr, mapChildren, reachable } from "../_core/ir.ts";

/** What can match nothing in one place, and fail in another. */
const CONDITIONAL: Expr["kind"][] = ["lookahead", "scanner", "refine", "counted", "unrivaled"];

/** Sets `whenEmpty` where it is needed, and returns an analysis that covers it. */
export function placeEmptySpans(root: Expr, analysis: Analysis): Analysis {
  const twins = new Map<Expr, Expr | undefined>();
  const twinOf = (expr: Expr): Expr | undefined => {
    if (!twins.has(expr)) twins.set(expr, makeTwin(expr));
    return twins.get(expr);
  };
  /** `undefined` where the input decides the value. */
  const makeTwin = (expr: Expr): Expr | undefined => {
    switch (expr.kind) {
      case "literal":
        return expr;
      case "lookahead":
        return constant(EMPTY, undefined);
      case "scanner":
        return expr.scanner.build ? undefined : EMPTY;
      case "choice": {
        const [first, ...others] = expr.items.filter((item) => analysis.nullable(item));
        return others.length === 0 || isUnconditional(first) ? twinOf(first) : undefined;
      }
      case "call":
        return twinOf(expr.definition.body);
      case "spaced":
      case "label":
      case "recover":
      case "refine":
        return twinOf(expr.item);
      case "unrivaled":
        return twinOf(expr.items[0]);
      case "counted":
      case "longest":
        return undefined;
      case "repeat":
        return expr.min === 0 && !analysis.nullable(expr.item)
          ? { ...expr, item: EMPTY, next: EMPTY, max: 0 }
          : undefined;
      case "grow":
        return twinOf(expr.base);
      default: {
        let whole = true;
        const twin = mapChildren(expr, (child) => twinOf(child) ?? (whole = false, child));
        return whole ? twin : undefined;
      }
    }
  };
  const isUnconditional = (expr: Expr): boolean =>
    reachable([expr], (each) => analysis.leftEdge(each).filter((part) => analysis.nullable(part)))
      .every(({ kind }) => !CONDITIONAL.includes(kind));

  let changed = false;
  for (const expr of analysis.exprs) {
    const twin = expr.kind === "spaced" && analysis.nullable(expr.item)
      ? twinOf(expr.item)
      : undefined;
    if (!twin || !reachable([twin]).some(hasSpan)) continue;
    Object.assign(expr, { whenEmpty: twin });
    changed = true;
  }
  return changed ? new Analysis([root]) : analysis;
}

function hasSpan(expr: Expr): boolean {
  return expr.kind === "action" && (expr.action.kind === "node" || expr.action.kind === "map");
}
