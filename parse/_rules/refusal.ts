/** The wording of refusals of typed grammars. */

import { describeSet, listOf, quote, quoteShort } from "../_core/display.ts";
import { childrenOf, type Expr, unwrap } from "../_core/ir.ts";
import { GrammarError } from "../errors.ts";

/** The error for a fault in a rule. `fault` continues the sentence: "loops for ever". */
export function refusal(rule: string | undefined, fault: string): GrammarError {
  const subject = rule === undefined ? "an unnamed rule" : `rule ${quote(rule)}`;
  return new GrammarError(`Cannot build parser: ${subject} ${fault}`, { rule });
}

/** A short sketch of an expression, by which its author can find it. */
export function sketch(expr: Expr, depth = 3): string {
  const inner = (items: readonly Expr[]): string =>
    depth === 0 ? "…" : [
      ...items.slice(0, 4).map((item) => sketch(item, depth - 1)),
      ...items.length > 4 ? ["…"] : [],
    ].join(", ");
  switch (expr.kind) {
    case "literal":
      return quoteShort(expr.text);
    case "set":
      return listOf(describeSet(expr.set));
    case "label":
      return expr.expected;
    case "action":
      return expr.action.kind === "node" ? expr.action.name : sketch(expr.item, depth);
    case "spaced":
    case "recover":
    case "refine":
    case "longest":
    case "mark":
      return sketch(expr.item, depth);
    case "call":
      return depth === 0 ? "…" : sketch(expr.definition.body, expr.nested ? 0 : depth);
    case "sequence":
      return `and(${inner(expr.items)})`;
    case "bind":
      return expr.slot.literal
        ? `capture(${inner(expr.items)})`
        : `indented(${inner(childrenOf(expr.items[1]).slice(0, 1))})`;
    case "counted":
      return `counted(${inner(expr.items)})`;
    case "unrivaled":
      return sketch(expr.items[0], depth);
    case "choice": {
      const last = expr.items.length === 2 ? unwrap(expr.items[1]) : undefined;
      const optional = last?.kind === "literal" && last.text === "";
      return optional ? `optional(${inner([expr.items[0]])})` : `or(${inner(expr.items)})`;
    }
    case "repeat":
      return `${
        expr.max < Infinity || expr.min > 1 ? "repeat" : expr.min ? "oneOrMore" : "zeroOrMore"
      }(${inner([expr.item])})`;
    case "grow":
      return sketch(expr.base, depth);
    case "lookahead":
      return `${expr.negative ? "notFollowedBy" : "followedBy"}(${inner(childrenOf(expr))})`;
    default:
      return "…";
  }
}
