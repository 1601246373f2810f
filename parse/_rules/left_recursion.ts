/** Rewrites direct left recursion as a loop, and refuses every other left-recursive cycle. */

import { Analysis } from "../_core/analysis.ts";
import { choice, type Definition, type Expr, reachable, SEED } from "../_core/ir.ts";
import { refusal, sketch } from "./refusal.ts";

/** An expression in two parts: the ways to match that begin with the recursion, and the others. */
interface Split {
  readonly base: Expr | undefined;
  readonly step: Expr | undefined;
}

/** Changes the bodies of left-recursive definitions in place, and analyses the result. */
export function removeLeftRecursion(root: Expr): Analysis {
  const before = new Analysis([root]);
  const cycles = before.leftCycles();
  if (cycles.length === 0) return before;
  for (const cycle of cycles) rewrite(cycle);

  const after = new Analysis([root]);
  const [hidden] = after.leftCycles();
  if (hidden) {
    throw unsupported(
      hidden,
      "after something that can be empty, or inside a repetition, lookahead, recover() or operators()",
    );
  }
  // The loop consumes all it can, so a part of it that is also used on its own would never match.
  const alive = new Set(reachable([root]));
  for (const cycle of cycles) {
    const shared = [...cycle].some((expr) =>
      expr.kind === "sequence" && expr.items.length > 1 && alive.has(expr)
    );
    if (shared) throw unsupported(cycle, "through another rule that is also used on its own");
  }
  return after;
}

function definitionsIn(cycle: Set<Expr>): Definition[] {
  return [...new Set([...cycle].flatMap((e) => e.kind === "call" && e.nested ? e.definition : []))];
}

function namesIn(cycle: Set<Expr>): string[] {
  const [{ body, name }] = definitionsIn(cycle);
  const names = [body, ...cycle].flatMap((expr) => {
    if (expr.kind === "action" && expr.action.kind === "node") return expr.action.name;
    return expr.kind === "label" ? expr.expected : [];
  });
  return names.length > 0 || name === undefined ? [...new Set(names)] : [name];
}

function unsupported(cycle: Set<Expr>, how: string): Error {
  const names = namesIn(cycle);
  const where = names.length > 0 ? names.join(", ") : sketch(definitionsIn(cycle)[0].body);
  return refusal(
    names[0],
    `is left-recursive ${how} (${where}); a typed rule may only begin directly with itself, ` +
      "while abnf() and bnf() take any left recursion",
  );
}

function rewrite(cycle: Set<Expr>): void {
  const [definition, ...others] = definitionsIn(cycle);
  if (others.length > 0) {
    throw unsupported(cycle, "through another rule that is recursive or used on its own");
  }
  const [owner] = namesIn(cycle);
  const { base, step } = split(definition.body, cycle);
  if (!base) throw refusal(owner, "is left-recursive in every alternative, so it can never begin");
  if (step) {
    definition.body = { kind: "grow", base, step: groupLeft(step, definition, base), owner };
  }
}

function split(expr: Expr, cycle: Set<Expr>): Split {
  const around = (item: Expr, wrap: (part: Expr) => Expr): Split => {
    const { base, step } = split(item, cycle);
    return { base: base && wrap(base), step: step && wrap(step) };
  };
  if (!cycle.has(expr)) return { base: expr, step: undefined };
  switch (expr.kind) {
    case "call":
      return expr.nested ? { base: undefined, step: SEED } : split(expr.definition.body, cycle);
    case "action":
    case "label":
      return around(expr.item, (item) => ({ ...expr, item }));
    case "sequence":
      return around(expr.items[0], (item) => ({ ...expr, items: expr.items.with(0, item) }));
    case "choice": {
      const parts = expr.items.map((item) => split(item, cycle));
      const join = (items: Expr[]): Expr | undefined =>
        items.length > 0 ? choice(items, expr.owner) : undefined;
      return {
        base: join(parts.flatMap((part) => part.base ?? [])),
        step: join(parts.flatMap((part) => part.step ?? [])),
      };
    }
    default:
      return { base: expr, step: undefined };
  }
}

/**
 * In `e = e "-" e / n` the second `e` would consume the rest, and group 1-2-3 to the right. A step
 * that ends with the rule itself ends with the base instead.
 */
function groupLeft(step: Expr, definition: Definition, base: Expr): Expr {
  const visit = (expr: Expr): Expr => {
    switch (expr.kind) {
      case "call":
        return expr.definition === definition ? base : expr;
      case "action":
      case "label":
      case "spaced":
        return { ...expr, item: visit(expr.item) };
      case "sequence":
        return expr.items.length === 0
          ? expr
          : { ...expr, items: expr.items.with(-1, visit(expr.items.at(-1)!)) };
      default:
        return expr;
    }
  };
  const alternatives = (expr: Expr): Expr => {
    if (expr.kind === "choice") return { ...expr, items: expr.items.map(alternatives) };
    if (expr.kind === "action" || expr.kind === "label") {
      return { ...expr, item: alternatives(expr.item) };
    }
    return visit(expr);
  };
  return alternatives(step);
}
