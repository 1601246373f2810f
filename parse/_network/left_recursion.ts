/**
 * Rewrites left recursion as a loop over the same language.
 *
 * Each way through the first choices of a rule is a piece: an operand, or an operator that takes
 * the rule as its left operand, its right one, or both. Without those calls, a match is a chain:
 *
 *     prefix* operand postfix* (infix prefix* operand postfix*)*
 *
 * Marks record the pieces, so that the tree can be put together as the rule was written. A cycle
 * stays if it passes something that can be empty, or if no one rule is on all of its paths.
 */

import type { Analysis } from "../_core/analysis.ts";
import { choice, type Definition, EMPTY, type Expr, repetition, sequence } from "../_core/ir.ts";
import { CHAIN_END, CHAIN_START, LEFT_OPERAND, marker, pieceMark, RIGHT_OPERAND } from "./marks.ts";

const MAX_PIECES = 1000;
const MAX_DEPTH = 200;
/** The rules of one cycle that are tried as the one to rewrite. */
const MAX_CANDIDATES = 40;

interface Piece {
  readonly expr: Expr;
  readonly left: boolean;
}

interface Chain {
  readonly body: Expr;
  /** How many pieces take a right operand, each of which would otherwise be an ambiguous call. */
  readonly rights: number;
}

/** Gives new bodies to some of `definitions`, and tells whether it did. */
export function loopLeftRecursion(definitions: readonly Definition[], analysis: Analysis): boolean {
  const bodies = new Map<Definition, Expr>();
  for (const cycle of analysis.leftCycles()) {
    const callsOf = (rule: Definition): number =>
      [...cycle].filter((expr) => expr.kind === "call" && expr.definition === rule).length;
    const candidates = definitions.filter(({ body }) => cycle.has(body))
      .map((rule) => ({ rule, calls: callsOf(rule) }))
      .sort((a, b) => b.calls - a.calls).slice(0, MAX_CANDIDATES);
    let best: [Definition, Chain] | undefined;
    for (const { rule } of candidates) {
      const chain = new Splitter(rule, cycle, analysis).chain();
      if (chain && chain.rights > (best?.[1].rights ?? -1)) best = [rule, chain];
    }
    if (best) bodies.set(best[0], best[1].body);
  }
  for (const [definition, body] of bodies) definition.body = body;
  return bodies.size > 0;
}

/** Splits one rule into its pieces. */
class Splitter {
  readonly #rule: Definition;
  readonly #cycle: ReadonlySet<Expr>;
  readonly #analysis: Analysis;
  readonly #pieces = new Map<Expr, Piece[] | undefined>();
  readonly #tailless = new Map<Expr, Expr | undefined>();
  readonly #nullables = new Map<Expr, boolean>();
  #depth = 0;
  #failed = false;

  constructor(rule: Definition, cycle: ReadonlySet<Expr>, analysis: Analysis) {
    this.#rule = rule;
    this.#cycle = cycle;
    this.#analysis = analysis;
  }

  chain(): Chain | undefined {
    const pieces = this.#split(this.#rule.body);
    const [operands, postfixes, prefixes, infixes]: Expr[][] = [[], [], [], []];
    const empty = this.#analysis.nullable(this.#rule.body);
    for (const [rank, { expr, left }] of pieces.entries()) {
      let open = this.#withoutTail(expr);
      // Every round of a loop must consume something.
      if (open && this.#nullable(open) && (empty || !left)) open = undefined;
      if (left && !open && this.#nullable(expr)) return undefined;
      const kind = open ? (left ? infixes : prefixes) : left ? postfixes : operands;
      kind.push(sequence([marker(pieceMark(rank, left, !!open)), open ?? expr]));
    }
    if (this.#failed) return undefined;
    const many = (items: Expr[]): Expr[] =>
      items.length > 0 ? [repetition(choice(items), 0, Infinity)] : [];
    const term = sequence([...many(prefixes), choice(operands), ...many(postfixes)]);
    const rest = many(infixes.length > 0 ? [sequence([choice(infixes), term])] : []);
    return {
      body: sequence([marker(CHAIN_START), term, ...rest, marker(CHAIN_END)]),
      rights: prefixes.length + infixes.length,
    };
  }

  /** The ways through the first choices of `expr`, in order, as far as they bear on the rule. */
  #split(expr: Expr): Piece[] {
    const whole = [{ expr, left: false }];
    if (this.#pieces.has(expr) || this.#depth > MAX_DEPTH) {
      const known = this.#pieces.get(expr);
      this.#failed ||= !known && this.#cycle.has(expr);
      return known ?? whole;
    }
    this.#pieces.set(expr, undefined);
    this.#depth++;
    let pieces = this.#splitAnew(expr);
    this.#depth--;
    this.#failed ||= this.#cycle.has(expr) && !(pieces && pieces.length <= MAX_PIECES);
    const matters = pieces && !this.#failed && pieces.length <= MAX_PIECES &&
      pieces.some((piece) => piece.left || this.#withoutTail(piece.expr));
    this.#pieces.set(expr, pieces = matters ? pieces! : whole);
    return pieces;
  }

  #splitAnew(expr: Expr): Piece[] | undefined {
    const within = (part: Expr, wrap: (inner: Expr) => Expr): Piece[] =>
      this.#split(part).map(({ expr, left }) => ({ expr: wrap(expr), left }));
    switch (expr.kind) {
      case "call":
        return expr.definition === this.#rule
          ? [{ expr: marker(LEFT_OPERAND), left: true }]
          : this.#split(expr.definition.body);
      case "choice":
        return expr.items.flatMap((item) => this.#split(item));
      case "action":
        return expr.action.kind === "node"
          ? within(expr.item, (item) => part(expr, item))
          : undefined;
      case "sequence": {
        const [first, ...rest] = expr.items;
        const hidden = this.#analysis.leftEdge(expr).slice(1).some((item) => this.#cycle.has(item));
        if (!this.#cycle.has(first) || hidden) return undefined;
        return within(first, (item) => sequence([item, ...rest]));
      }
      case "repeat": {
        const optional = expr.min === 0 && expr.max === 1 && !this.#analysis.nullable(expr.item);
        if (!optional || !this.#cycle.has(expr)) return undefined;
        return [...this.#split(expr.item), { expr: EMPTY, left: false }];
      }
    }
  }

  /** `expr` without its last call, if it ends in a call of the rule on every path. */
  #withoutTail(expr: Expr): Expr | undefined {
    if (this.#tailless.has(expr) || this.#depth > MAX_DEPTH) return this.#tailless.get(expr);
    this.#tailless.set(expr, undefined);
    this.#depth++;
    this.#tailless.set(expr, this.#withoutTailAnew(expr));
    this.#depth--;
    return this.#tailless.get(expr);
  }

  #withoutTailAnew(expr: Expr): Expr | undefined {
    switch (expr.kind) {
      case "call":
        return expr.definition === this.#rule
          ? marker(RIGHT_OPERAND)
          : this.#withoutTail(expr.definition.body);
      case "choice": {
        const items = expr.items.map((item) => this.#withoutTail(item));
        return items.length > 0 && items.every(Boolean) ? choice(items as Expr[]) : undefined;
      }
      case "action": {
        const item = expr.action.kind === "node" ? this.#withoutTail(expr.item) : undefined;
        return item && part(expr, item);
      }
      case "sequence": {
        const last = expr.items.length > 0 ? this.#withoutTail(expr.items.at(-1)!) : undefined;
        return last && sequence([...expr.items.slice(0, -1), last]);
      }
    }
  }

  /** Also for the expressions made here, which the analysis has not seen. */
  #nullable(expr: Expr): boolean {
    if (!this.#nullables.has(expr)) this.#nullables.set(expr, this.#nullableAnew(expr));
    return this.#nullables.get(expr)!;
  }

  #nullableAnew(expr: Expr): boolean {
    if (expr.kind === "sequence") return expr.items.every((item) => this.#nullable(item));
    if (expr.kind === "choice") return expr.items.some((item) => this.#nullable(item));
    if (expr.kind === "action") return this.#nullable(expr.item);
    return expr === EMPTY || this.#analysis.nullable(expr);
  }
}

/** A node around part of its rule. The padding keeps errors from calling a character by its name. */
function part(node: Expr<"action">, item: Expr): Expr {
  return { ...node, item: sequence([EMPTY, item]) };
}
