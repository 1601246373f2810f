/** Finds the expressions that match one character and make no node, each of which is one state. */

import { type CharSet, codePointsOf, difference, rangesOf, union } from "../_core/char_set.ts";
import { describeSet, quote } from "../_core/display.ts";
import { type Expr, reachable } from "../_core/ir.ts";
import { rivalOf } from "../_notation/link.ts";

export interface Single {
  readonly set: CharSet;
  readonly expected: readonly string[];
}

export function merge(singles: readonly Single[]): Single {
  return {
    set: union(singles.map((each) => each.set)),
    expected: [...new Set(singles.flatMap((each) => each.expected))],
  };
}

/** `marks` tells whether an action leaves a mark. */
export function findSingles(
  root: Expr,
  marks: (expr: Expr<"action">) => boolean,
): Map<Expr, Single> {
  const singles = new Map<Expr, Single>();
  const find = (expr: Expr): Single | undefined => {
    switch (expr.kind) {
      case "set":
        return { set: expr.set, expected: describeSet(expr.set) };
      case "literal": {
        const codes = expr.text.length > 2 ? [] : codePointsOf(expr.text);
        return codes.length === 1
          ? { set: [codes[0], codes[0]], expected: [quote(expr.text)] }
          : undefined;
      }
      case "sequence":
        return expr.items.length === 1 ? singles.get(expr.items[0]) : undefined;
      case "choice":
        return expr.items.every((item) => singles.has(item))
          ? merge(expr.items.map((item) => singles.get(item)!))
          : undefined;
      case "call":
        return singles.get(expr.definition.body);
      case "except": {
        const [item, without] = [singles.get(expr.item), singles.get(expr.without)];
        const set = item && without && difference(item.set, without.set);
        return set && { set, expected: describeSet(set) };
      }
      case "label": {
        const inner = singles.get(expr.item);
        return inner && { set: inner.set, expected: expr.expected === "" ? [] : [expr.expected] };
      }
      case "action": {
        const inner = singles.get(expr.item);
        if (!inner || marks(expr) || (rivalOf(expr) ?? expr.item) !== expr.item) return undefined;
        // One or two characters say more than the name of their rule. A class of them says less.
        const size = rangesOf(inner.set).reduce((sum, [low, high]) => sum + high - low + 1, 0);
        return expr.action.kind === "node" && size > 2
          ? { set: inner.set, expected: [expr.action.name] }
          : inner;
      }
    }
  };
  for (const expr of reachable([root])) {
    const single = find(expr);
    if (single) singles.set(expr, single);
  }
  return singles;
}
