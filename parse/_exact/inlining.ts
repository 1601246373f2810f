/** Decides which rules of a grammar text are written out in place, and which are called. */

import { childrenOf, type Definition, type Expr, reachable } from "../_core/ir.ts";

/** Written-out rules make lookahead exact, but a larger network is slower to explore. */
const PREFERRED_SIZE = 30_000;
/** The largest rule to write out, tried in turn until the network is small enough. */
const THRESHOLDS = [PREFERRED_SIZE, 2000, 200, 20, 0];
/** The builder recurs on what it writes out. */
const MAX_HEIGHT = 200;

export interface Inlining {
  readonly called: ReadonlySet<Definition>;
  /** An estimate of the number of states. */
  readonly size: number;
  /** The rule that adds the most to it. */
  readonly largest: Definition | undefined;
}

export function planInlining(root: Expr, maxSize: number): Inlining {
  const order = reachable([root]);
  let best: Inlining | undefined;
  for (const threshold of THRESHOLDS) {
    const plan = withThreshold(order, threshold);
    if (!best || plan.size < best.size / 2 || best.size > maxSize) best = plan;
    if (best.size <= Math.min(PREFERRED_SIZE, maxSize)) break;
  }
  return best!;
}

function withThreshold(order: readonly Expr[], threshold: number): Inlining {
  const called = new Set<Definition>();
  const sizes = new Map<Expr, number>();
  const heights = new Map<Expr, number>();
  for (const expr of order) {
    let parts = childrenOf(expr);
    if (expr.kind === "call") {
      const { body } = expr.definition;
      // A body with no size yet is one that this call is inside of.
      if (
        expr.nested || (sizes.get(body) ?? Infinity) > threshold || heights.get(body)! > MAX_HEIGHT
      ) {
        called.add(expr.definition);
      }
      parts = called.has(expr.definition) ? [] : [body];
    }
    const sum = parts.reduce((total, part) => total + (sizes.get(part) ?? 1), 0);
    const copies = expr.kind !== "repeat" ? 1 : expr.max < Infinity ? expr.max : expr.min + 1;
    const own = expr.kind === "literal"
      ? expr.text.length
      : expr.kind === "call"
      ? Number(parts.length === 0)
      : 1;
    sizes.set(expr, (sum + own) * copies);
    heights.set(expr, 1 + parts.reduce((most, part) => Math.max(most, heights.get(part) ?? 0), 0));
  }
  const sizeOf = (definition: Definition): number => sizes.get(definition.body)!;
  const size = [...called].reduce((total, each) => total + sizeOf(each), sizes.get(order.at(-1)!)!);
  const largest = [...called].sort((a, b) => sizeOf(b) - sizeOf(a))[0];
  return { called, size, largest };
}
