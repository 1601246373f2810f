/**
 * What generated code does besides when it runs for a scout. `far` is the farthest position at which
 * it may have failed, and `guarded` the farthest end of a `recover` rule.
 */

import { type Expr, reachable } from "../_core/ir.ts";
import type { Plan } from "./plan.ts";

/** The plain engine reads less text than this about as fast as it would take a shortcut. */
const MIN_SHORTCUT = 64;

/** Must run before `p` goes back or is lost. */
export const NOTE_REACH = "if (p > far) far = p;";

/** Must run after a `recover` rule has matched. */
export const NOTE_GUARDED = "if (p > guarded) guarded = p;";

/** Must run after the plain engine has matched a nested call, with its result in `known`. */
export const NOTE_DEEP =
  "far = Math.max(far, p, known.far); guarded = Math.max(guarded, known.guarded);";

/** Statements by which a remembered result keeps the `guarded` of its own text, as `inside`. */
export const GUARDED_IN_MEMO = {
  recalled: "guarded = Math.max(guarded, known.inside);",
  before: "const outside = guarded; guarded = -1;",
  after: "const inside = guarded; guarded = Math.max(outside, inside);",
};

/**
 * The expressions that may begin with a lookahead. They can fail far on even where the next
 * character rules them out, so a scout must enter them.
 */
export function lookingAhead({ exprs, analysis }: Plan): Set<Expr> {
  const holders = new Map<Expr, Expr[]>(exprs.map((expr) => [expr, []]));
  for (const expr of exprs) {
    if (expr.kind === "label" && expr.atomic) continue;
    for (const part of analysis.leftEdge(expr)) holders.get(part)!.push(expr);
  }
  const lookaheads = exprs.filter((expr) => expr.kind === "lookahead" && !expr.negative);
  return new Set(reachable(lookaheads, (expr) => holders.get(expr)!));
}

/** Statements for three places of a loop. */
export interface LoopWatch {
  readonly before: string;
  readonly afterRound: string;
  readonly after: string;
}

/**
 * Finds the rounds of a loop that need not be read again. The rounds so far wait until a later one
 * ends beyond their reach. Recovery may blame the last `recover` rule that matched, so if they hold
 * one, they also wait for another.
 *
 * `round` and `count` are source for the item and for the number of rounds.
 */
export function watchLoop(
  variable: () => string,
  round: string,
  count: string,
): LoopWatch {
  const [start, first, end, last] = Array.from({ length: 4 }, variable);
  const [nextEnd, nextLast, reach, guards] = Array.from({ length: 4 }, variable);
  return {
    before: `${start} = ${end} = ${nextEnd} = p; ${first} = ${last} = ${nextLast} = ${count};
      ${reach} = -1; ${guards} = false;`,
    afterRound: `if (p > ${reach} && (!${guards} || guarded > ${reach})) {
        ${NOTE_REACH}
        ${end} = ${nextEnd}; ${last} = ${nextLast};
        ${nextEnd} = p; ${nextLast} = ${count}; ${reach} = far; ${guards} = guarded >= ${start};
      }`,
    after: `if (${end} - ${start} >= ${MIN_SHORTCUT}) {
        scout.found(${round}, ${start}, context, { end: ${end}, rounds: ${last} - ${first} });
      }`,
  };
}
