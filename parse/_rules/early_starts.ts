/** What can be said of the start of an expression while its grammar is still being lowered. */

import { Analysis } from "../_core/analysis.ts";
import { ALL_UNITS } from "../_core/char_set.ts";
import { type Expr, NOTHING, reachable, type Start } from "../_core/ir.ts";

const ANYTHING: Start = { nullable: true, first: ALL_UNITS };

/** The starts of `roots` and their parts. One that leads to an unfinished rule may be anything. */
export function startsSoFar(roots: readonly Expr[]): (expr: Expr) => Start {
  const analysis = new Analysis(roots);
  return (expr) => {
    const edge = reachable([expr], (each) => analysis.leftEdge(each));
    return edge.includes(NOTHING) ? ANYTHING : analysis.start(expr);
  };
}
