/** Finds what must come after the match so far, if a step of left recursion is to match. */

import { type CharSet, union } from "../_core/char_set.ts";
import type { Expr, Start } from "../_core/ir.ts";

export interface NextToken {
  /** What is skipped before it. */
  readonly skip: Expr | undefined;
  readonly first: CharSet;
}

/** `undefined` if the ways to match a step skip different things, or one may need no token. */
export function nextToken(step: Expr, startOf: (expr: Expr) => Start): NextToken | undefined {
  switch (step.kind) {
    case "action":
    case "label":
    case "mark":
    case "refine":
      return nextToken(step.item, startOf);
    case "choice": {
      const tokens = step.items.flatMap((item) => nextToken(item, startOf) ?? []);
      const skip = tokens[0]?.skip;
      if (tokens.length < step.items.length || tokens.some((each) => each.skip !== skip)) return;
      return { skip, first: union(tokens.map((each) => each.first)) };
    }
    case "sequence": {
      const [head, second] = step.items;
      if (!second || !isSeed(head)) return head && nextToken(head, startOf);
      const [skip, item] = second.kind === "spaced"
        ? [second.skip, second.item]
        : [undefined, second];
      const { nullable, first } = startOf(item);
      return nullable ? undefined : { skip, first };
    }
  }
}

/** Whether an expression is the match so far, and running it leaves no mark. */
function isSeed(expr: Expr): boolean {
  if (expr.kind === "action" || expr.kind === "label") return isSeed(expr.item);
  return expr.kind === "seed";
}
