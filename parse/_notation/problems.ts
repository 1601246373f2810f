/** What `check()` finds in a grammar text. */

import { quote } from "../_core/display.ts";
import { type Expr, reachable, successorsOf } from "../_core/ir.ts";
import type { GrammarError } from "../errors.ts";
import { Linker } from "./link.ts";
import type { NamedRule } from "./scope.ts";

/** The unresolved references that `starts` reach, and the rules that no input can match. */
export function findProblems(starts: readonly NamedRule[]): GrammarError[] {
  const linker = new Linker();
  const productive = productiveExprs(starts.map((rule) => linker.link(rule)));
  const barren = new Set(
    linker.linked.filter(({ body }) => !productive.has(body)).map(({ rule }) => rule),
  );
  return [
    ...linker.problems,
    ...[...barren].map(({ name, scope, offset }) =>
      scope.cursor.error(
        `rule ${quote(name)} can match nothing: every alternative recurs for ever`,
        offset,
        name,
      )
    ),
  ].sort((a, b) => a.line! - b.line!);
}

function productiveExprs(roots: readonly Expr[]): Set<Expr> {
  const exprs = reachable(roots);
  const productive = new Set<Expr>();
  for (let before = -1; productive.size > before;) {
    before = productive.size;
    for (const expr of exprs) {
      const optional = expr.kind === "repeat" && expr.min === 0;
      const parts = optional ? [] : expr.kind === "except" ? [expr.item] : successorsOf(expr);
      const yields = (part: Expr): boolean => productive.has(part);
      if (expr.kind === "choice" ? parts.some(yields) : parts.every(yields)) productive.add(expr);
    }
  }
  return productive;
}
