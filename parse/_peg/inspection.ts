/** What the tools that follow a parser through a text have in common. */

import { checkString, wrongType } from "../_core/arguments.ts";
import type { Expr } from "../_core/ir.ts";
import type { Parser } from "../types.ts";
import type { Plan } from "./plan.ts";

/** The plan behind the `parse` function of each parser. */
export const PLANS = new WeakMap<object, Plan>();

/** Checks the arguments of a tool. */
export function planOf(action: string, parser: Parser<unknown>, text: string): Plan {
  checkString(action, text);
  const plan = PLANS.get(parser?.parse);
  if (!plan) throw wrongType(action, "a parser that parser() built", parser);
  return plan;
}

/** The name of a `rule`, a `label` or a `refine`. */
export function nameOf(expr: Expr): string | undefined {
  if (expr.kind === "action" && expr.action.kind === "node") return expr.action.name;
  return expr.kind === "label" && !expr.atomic ? expr.expected : undefined;
}
