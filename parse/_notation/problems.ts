/** What `check()` finds in a grammar text. */

import { quote } from "../_core/display.ts";
import { type Expr, reachable, successorsOf } from "../_core/ir.ts";
import { referencesIn } from "../_readers/written.ts";
import type { GrammarError } from "../errors.ts";
import { Linker } from "./link.ts";
import type { NamedRule, Scope } from "./scope.ts";

const DOUBTFUL = "Doubtful";

export interface Findings {
  /** What is not resolved or not read, and the rules that no input can match. */
  readonly problems: GrammarError[];
  /**
   * What is read in one way, and may well be meant in another. A parser can be built despite it.
   */
  readonly warnings: GrammarError[];
}

/** The findings that `start` reaches, or without it all. Each kind is in the order of its lines. */
export function examine(scope: Scope, start?: NamedRule): Findings {
  const linker = new Linker();
  const starts = start ? [start] : [...scope.rules, ...scope.unreadable];
  const productive = productiveExprs(starts.map((rule) => linker.link(rule)));
  const barren = new Set(
    linker.linked.filter(({ body }) => !productive.has(body)).map(({ rule }) => rule),
  );
  const reached = new Set(linker.linked.map(({ rule }) => rule));
  const problems = [...barren].map((rule) =>
    scope.errorAt(
      rule,
      `rule ${quote(rule.name)} can match nothing: every alternative recurs for ever`,
    )
  );
  const unseen = scope.rules.flatMap((rule) => unseenAddition(rule, start && reached));
  return {
    problems: byLine([...linker.problems, ...problems]),
    warnings: byLine([...[...reached].flatMap(doubtsOf), ...unseen]),
  };
}

export function byLine(errors: GrammarError[]): GrammarError[] {
  return errors.sort((a, b) => a.line! - b.line!);
}

function doubtsOf({ name, definitions }: NamedRule): GrammarError[] {
  return definitions.flatMap(({ source, doubts }) =>
    doubts.map(({ reason, offset }) =>
      source.error(`in rule ${quote(name)}, ${reason}`, offset, name, DOUBTFUL)
    )
  );
}

/**
 * An "=/" on an imported rule, where the import, or the part of it that is `reached`, uses that.
 */
function unseenAddition(rule: NamedRule, reached?: ReadonlySet<NamedRule>): GrammarError[] {
  const base = rule.scope.importExtendedBy(rule);
  const user = base?.scope.rules.find((each) =>
    (reached?.has(each) ?? true) && !each.supplied &&
    referencesIn(each.body).some(({ name }) => base.scope.own(name) === base)
  );
  if (!user) return [];
  const reason = `"=/" adds to rule ${quote(rule.name)} in this grammar alone, and the import's ${
    quote(user.name)
  } will not see it; the option extends makes one language of both`;
  return [rule.source.error(reason, rule.offset, rule.name, DOUBTFUL)];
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
