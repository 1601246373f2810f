/** Decides which parts of a grammar text are written out in place, and which are called. */

import { type Expr, reachable, successorsOf } from "../_core/ir.ts";
import { checkOf } from "./restriction.ts";

/** Written-out rules make lookahead exact, but a larger network is slower to explore. */
export const PREFERRED_SIZE = 30_000;
/** The largest part to write out, tried in turn until the network is small enough. */
const THRESHOLDS = [PREFERRED_SIZE, 2000, 200, 20, 0];
/** The builder recurs on what it writes out. */
const MAX_HEIGHT = 200;

/** Among more cuts than this, finding the needless ones takes longer than it saves. */
const MAX_PRUNED = 32;

export interface Inlining {
  /** Each with an estimate of its number of states. */
  readonly called: ReadonlyMap<Expr, number>;
  /** An estimate of the number of states in all. */
  readonly size: number;
}

/** `sizeOf` gives the states of an expression that is built as a whole, and not from its parts. */
export function planInlining(
  root: Expr,
  maxSize: number,
  sizeOf: (expr: Expr) => number | undefined,
): Inlining {
  const partsOf = (expr: Expr): readonly Expr[] =>
    sizeOf(expr) !== undefined ? [] : expr.kind === "except" ? [expr.item] : successorsOf(expr);
  const cuts = cutCycles(root, partsOf);
  const order = reachable(
    [root, ...cuts],
    (expr) => partsOf(expr).filter((each) => !cuts.has(each)),
  );

  const withThreshold = (threshold: number): Inlining => {
    const called = new Set(cuts);
    const sizes = new Map<Expr, number>();
    const heights = new Map<Expr, number>();
    for (const expr of order) {
      const copies = expr.kind !== "repeat" ? 1 : expr.max < Infinity ? expr.max : expr.min + 1;
      let size = sizeOf(expr) ?? ownSize(expr);
      let height = 0;
      for (const part of partsOf(expr)) {
        // A part with no size yet is called: it is a cut, or this expression is inside of it.
        const inner = sizes.get(part) ?? Infinity;
        const large = expr.kind === "call"
          ? inner > Math.max(threshold, 1) || heights.get(part)! > MAX_HEIGHT
          : copies > 1 && inner > 4 && inner * copies > threshold;
        if (large || inner === Infinity) called.add(part);
        size += called.has(part) ? 1 : inner;
        if (!called.has(part)) height = Math.max(height, heights.get(part)!);
      }
      if (sizeOf(expr) === undefined && checkOf(expr)) called.add(expr);
      sizes.set(expr, Math.min(size * copies, Number.MAX_SAFE_INTEGER));
      heights.set(expr, height + 1);
    }
    return {
      called: new Map([...called].map((expr) => [expr, sizes.get(expr)!])),
      size: [...new Set([root, ...called])].reduce((total, expr) => total + sizes.get(expr)!, 0),
    };
  };

  let best: Inlining | undefined;
  for (const threshold of THRESHOLDS) {
    const plan = withThreshold(threshold);
    if (!best || plan.size < best.size / 2 || best.size > maxSize) best = plan;
    if (best.size <= Math.min(PREFERRED_SIZE, maxSize)) break;
  }
  return best!;
}

/**
 * Where to break the cycles by calls. A cycle through a choice is cut at the alternatives that go
 * on with it, so that a JSON array is a call, and a number is not.
 */
function cutCycles(root: Expr, partsOf: (expr: Expr) => readonly Expr[]): Set<Expr> {
  const recursive = new Map<Expr, boolean>();
  const targets = new Set<Expr>();
  for (const expr of reachable([root], partsOf)) {
    for (const part of partsOf(expr)) if (!recursive.has(part)) targets.add(part);
    recursive.set(expr, partsOf(expr).some((part) => recursive.get(part) ?? true));
  }
  const cuts = new Set<Expr>();
  for (const target of targets) {
    const isNode = target.kind === "action" && target.action.kind === "node";
    const inner = isNode ? target.item : target;
    if (inner.kind === "call") targets.add(inner.definition.body);
    else if (inner.kind !== "choice" || inner.items.every((item) => recursive.get(item))) {
      cuts.add(target);
    } else for (const item of inner.items) if (recursive.get(item)) targets.add(item);
  }
  // From the outside in, drop the cuts whose cycles all have another.
  const onward = (expr: Expr): readonly Expr[] =>
    partsOf(expr).filter((part) => recursive.get(part) && !cuts.has(part));
  for (const cut of cuts.size <= MAX_PRUNED ? [...recursive.keys()].reverse() : []) {
    if (!cuts.has(cut)) continue;
    if (!reachable([cut], onward).some((expr) => partsOf(expr).includes(cut))) cuts.delete(cut);
  }
  return cuts;
}

function ownSize(expr: Expr): number {
  if (expr.kind === "literal") return expr.text.length;
  return expr.kind === "call" || expr.kind === "sequence" || expr.kind === "label" ? 0 : 1;
}
