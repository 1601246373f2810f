/** The shape of one left-recursive cycle: its head, its entries, and why it may be refused. */

import type { Analysis } from "../_core/analysis.ts";
import { type Expr, reachable, successorsOf, unwrap } from "../_core/ir.ts";
import { refusal, sketch } from "./refusal.ts";

/** The expression that a chain of calls leads to. */
export function target(expr: Expr): Expr {
  for (const seen = new Set<Expr>(); expr.kind === "call" && !seen.has(expr);) {
    seen.add(expr);
    expr = expr.definition.body;
  }
  return expr;
}

/** Whether an expression matches just what its item matches, or less often. */
export function isWrapper(expr: Expr): expr is Expr<"action" | "label" | "refine" | "recover"> {
  return expr.kind === "action" || expr.kind === "label" || expr.kind === "refine" ||
    expr.kind === "recover";
}

function goesOn(member: Expr): boolean {
  return member.kind === "sequence" && member.items.length > 1;
}

/** The expressions that begin with each other. Calls are seen through. */
export class LeftCycle {
  readonly members: ReadonlySet<Expr>;
  /** The member through which every way around passes. */
  readonly head: Expr;
  /** The members that are also used on their own, and need a loop of their own for that. */
  readonly entries: readonly Expr[];
  readonly owner: string | undefined;
  readonly #analysis: Analysis;
  /** The members with which more than one member begins. */
  readonly #forks: readonly Expr[];

  /** @throws {GrammarError} If the cycle cannot run as a loop. */
  constructor(group: ReadonlySet<Expr>, analysis: Analysis) {
    this.#analysis = analysis;
    const members = [...group].filter((expr) => expr.kind !== "call");
    if (members.length === 0) {
      throw refusal(undefined, "is nothing but itself, so it can never begin");
    }
    this.members = new Set(members);
    const outside = this.#usesFromOutside();
    this.owner = namesIn([...outside, ...members])[0] ??
      [...group].map((expr) => expr.kind === "call" ? expr.definition.name : undefined).find(
        Boolean,
      );
    for (const member of members) this.#check(member);
    const corners = members.flatMap((member) => this.#corners(member));
    this.#forks = [...new Set(corners.filter((corner, i) => corners.indexOf(corner) < i))];
    this.head = this.#belowRecover(this.#findHead(outside));
    this.entries = [...new Set([...outside].map((expr) => this.#belowRecover(expr)))]
      .filter((expr) => this.#needsLoop(expr, this.head));
  }

  /** Orders the alternatives of a member so that `x` does not hide `x "!"`, if `x` is a member. */
  longerFirst(alternatives: readonly Expr[]): Expr[] {
    const isShared = (expr: Expr): boolean => expr === this.head || this.#forks.includes(expr);
    const renamed = (expr: Expr): Expr[] =>
      goesOn(expr) || isShared(expr) ? [] : this.#corners(expr);
    const isMember = (item: Expr): boolean => this.members.has(target(item));
    const end = alternatives.findLastIndex(isMember) + 1;
    const front = alternatives.slice(0, end);
    const short = front.filter((item) =>
      isMember(item) && reachable([target(item)], renamed).some(isShared)
    );
    const length = (item: Expr): number =>
      this.#upTo(this.head, target(item)).filter(goesOn).length;
    short.sort((a, b) => length(b) - length(a));
    return [...front.filter((item) => !short.includes(item)), ...short, ...alternatives.slice(end)];
  }

  /** The members with which a member can begin. */
  #corners(expr: Expr): Expr[] {
    return this.#analysis.leftEdge(expr).map(target).filter((each) => this.members.has(each));
  }

  /** The members with which `expr` begins, itself included, short of `head`. */
  #upTo(head: Expr, expr: Expr): Expr[] {
    const isBefore = (each: Expr): boolean => each !== head;
    return reachable([expr].filter(isBefore), (each) => this.#corners(each).filter(isBefore));
  }

  /** Whether a member cannot just call `head`: it goes on after it, or tries something first. */
  #needsLoop(expr: Expr, head: Expr): boolean {
    return this.#upTo(head, expr).some((each) =>
      goesOn(each) || (each.kind === "choice" && !this.members.has(target(each.items[0])))
    );
  }

  /** The members that also stand elsewhere than at the left edge of a member. */
  #usesFromOutside(): Set<Expr> {
    const uses = new Set<Expr>();
    for (const parent of this.#analysis.exprs) {
      if (parent.kind === "call") continue;
      const edge = this.members.has(parent) ? this.#analysis.leftEdge(parent).length : 0;
      for (const child of successorsOf(parent).slice(edge).map(target)) {
        if (this.members.has(child)) uses.add(child);
      }
    }
    return uses;
  }

  /** A `recover` around a rule stays around its whole loop. */
  #belowRecover(expr: Expr): Expr {
    let below = expr;
    for (let each = expr, steps = 0; isWrapper(each) && steps < this.members.size; steps++) {
      const guards = each.kind === "recover";
      each = target(each.item);
      if (guards) below = each;
    }
    return below;
  }

  #findHead(outside: ReadonlySet<Expr>): Expr {
    const forks = this.#forks;
    const loops = (head: Expr): number =>
      [...outside].filter((used) => this.#needsLoop(used, head)).length;
    // A single loop keeps the order of every choice. Failing that, a step should not be the front of
    // another, which it would hide, and few rules should need a loop of their own. And a choice is
    // what authors think of as the rule.
    const faults = (head: Expr): number[] => [
      Math.min(loops(head), 1),
      forks.filter((fork) => this.#upTo(head, fork).some(goesOn)).length,
      loops(head),
      Number(unwrap(head).kind !== "choice"),
    ];
    const [head] = [...new Set([...outside, ...forks])]
      .filter((member) => this.#breaksEveryLoop(member))
      .map((expr) => ({ expr, faults: faults(expr) }))
      .sort((a, b) => a.faults.map((n, i) => n - b.faults[i]).find(Boolean) ?? 0);
    if (head) return head.expr;
    throw this.#refusal(
      "by several routes that have no rule in common",
      "let all of them pass through one rule, or write one as a repetition",
    );
  }

  #breaksEveryLoop(head: Expr): boolean {
    const corners = (expr: Expr): Expr[] => this.#corners(expr).filter((each) => each !== head);
    const done = new Set<Expr>();
    return reachable([head], corners).every((expr) =>
      corners(expr).every((corner) => done.has(corner)) && done.add(expr)
    );
  }

  #check(member: Expr): void {
    if (isWrapper(member) || member.kind === "choice" || member.kind === "spaced") return;
    if (member.kind === "sequence") {
      const later = this.#analysis.leftEdge(member).slice(1);
      if (!later.some((item) => this.members.has(target(item)))) return;
      throw this.#refusal(
        `after something that can be empty, ${sketch(member.items[0])} in ${sketch(member)}`,
        "write one alternative with that part, and one without it",
      );
    }
    if (member.kind === "grow") {
      throw this.#refusal(
        `in the operand of operators(), ${sketch(member)}`,
        "make what follows the recursion a postfix operator of the table",
      );
    }
    throw this.#refusal(
      `inside ${sketch(member)}`,
      "put the recursion first in an and(), outside any repetition, lookahead or rule of context",
    );
  }

  #refusal(how: string, remedy: string): Error {
    const names = namesIn([...this.members]);
    const choice = [...this.members].find((member) => member.kind === "choice");
    const where = names.length > 0 ? names.join(", ") : sketch(choice ?? [...this.members][0]);
    return refusal(
      this.owner,
      `is left-recursive ${how} (the cycle is ${where}); ${remedy}, or use abnf() or bnf(), ` +
        "which take any left recursion",
    );
  }
}

function namesIn(exprs: readonly Expr[]): string[] {
  const names = exprs.flatMap((expr) => {
    if (expr.kind === "action" && expr.action.kind === "node") return expr.action.name;
    return expr.kind === "label" ? expr.expected : [];
  });
  return [...new Set(names)];
}
