/** Nullability, first sets and left-recursive cycles. */

import { ALL_UNITS, equals, leadingUnits, NO_CHARS, union } from "./char_set.ts";
import { type Expr, reachable, type Start, successorsOf } from "./ir.ts";

const NEVER: Start = { nullable: false, first: NO_CHARS };

/** Facts about every expression that some roots reach. */
export class Analysis {
  /** The expressions, each after its successors unless a cycle prevents it. */
  readonly exprs: readonly Expr[];
  readonly #starts = new Map<Expr, Start>();

  readonly #tokensOnly: boolean;

  /** With `tokensOnly`, first sets leave out the text that is skipped before a token. */
  constructor(roots: readonly Expr[], tokensOnly = false) {
    this.#tokensOnly = tokensOnly;
    this.exprs = reachable(roots);
    const parents = new Map<Expr, Expr[]>(this.exprs.map((expr) => [expr, []]));
    for (const expr of this.exprs) {
      for (const child of successorsOf(expr)) parents.get(child)!.push(expr);
    }
    // The facts only grow, so revisiting the parents of whatever changed reaches a fixed point.
    const pending = new Set(this.exprs);
    for (const expr of pending) {
      pending.delete(expr);
      const before = this.start(expr);
      const after = this.#derive(expr);
      if (after.nullable === before.nullable && equals(after.first, before.first)) continue;
      this.#starts.set(expr, after);
      for (const parent of parents.get(expr)!) pending.add(parent);
    }
  }

  start(expr: Expr): Start {
    return this.#starts.get(expr) ?? NEVER;
  }

  nullable(expr: Expr): boolean {
    return this.start(expr).nullable;
  }

  /** The successors that can be tried before `expr` has consumed anything. */
  leftEdge(expr: Expr): readonly Expr[] {
    switch (expr.kind) {
      case "sequence":
      case "counted":
      case "bind": {
        const solid = expr.items.findIndex((item) => !this.nullable(item));
        return solid < 0 ? expr.items : expr.items.slice(0, solid + 1);
      }
      case "repeat":
        if (expr.max === 0) return [];
        return this.nullable(expr.item) ? [expr.item, expr.next] : [expr.item];
      case "grow":
        return this.nullable(expr.base) ? [expr.base, expr.step] : [expr.base];
      case "spaced":
        return this.#tokensOnly ? [expr.item] : [expr.skip, expr.item];
      case "except":
      case "recover":
        return [expr.item];
      default:
        return successorsOf(expr);
    }
  }

  /** The groups of expressions that can reach each other without consuming anything. */
  leftCycles(): Set<Expr>[] {
    const callers = new Map<Expr, Expr[]>(this.exprs.map((expr) => [expr, []]));
    for (const expr of this.exprs) {
      for (const child of this.leftEdge(expr)) callers.get(child)!.push(expr);
    }
    // Kosaraju's algorithm: in reverse finishing order, what reaches an expression is its group.
    const placed = new Set<Expr>();
    const cycles: Set<Expr>[] = [];
    for (const expr of reachable(this.exprs, (each) => this.leftEdge(each)).reverse()) {
      if (placed.has(expr)) continue;
      const group = reachable([expr], (each) => callers.get(each)!.filter((c) => !placed.has(c)));
      for (const member of group) placed.add(member);
      if (group.length > 1 || callers.get(expr)!.includes(expr)) cycles.push(new Set(group));
    }
    return cycles;
  }

  #derive(expr: Expr): Start {
    const edge = this.leftEdge(expr).map((child) => this.start(child));
    const first = union(edge.map((start) => start.first));
    switch (expr.kind) {
      case "literal": {
        const unit = expr.text.charCodeAt(0);
        return expr.text === "" ? { nullable: true, first } : { ...NEVER, first: [unit, unit] };
      }
      case "set":
        return { nullable: false, first: leadingUnits(expr.set) };
      case "scanner":
        return expr.scanner;
      case "seed":
        // The match so far lies between the start of a step and its next token.
        return { nullable: true, first: this.#tokensOnly ? NO_CHARS : ALL_UNITS };
      case "lookahead":
        return { nullable: true, first: NO_CHARS };
      case "choice":
        return { nullable: edge.some((start) => start.nullable), first };
      case "repeat": {
        const needed = [expr.item, expr.next].slice(0, expr.min);
        return { nullable: needed.every((item) => this.nullable(item)), first };
      }
      case "grow":
        return { nullable: this.nullable(expr.base), first };
      case "counted":
        return { nullable: edge[0].nullable, first };
      case "unrivaled":
        return edge[0];
      default:
        return { nullable: edge.every((start) => start.nullable), first };
    }
  }
}
