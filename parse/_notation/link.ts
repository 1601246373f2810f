/** Joins the rules that a start rule reaches, across grammars, into one expression. */

import {
  atom,
  childrenOf,
  type Definition,
  EMPTY,
  type Expr,
  mapChildren,
  NOTHING,
  reachable,
  repetition,
  sequence,
  withAction,
} from "../_core/ir.ts";
import type { Reference } from "../_readers/written.ts";
import { GrammarError } from "../errors.ts";
import type { Lexis, NamedRule } from "./scope.ts";

/** The name of the node around skipped whitespace. It never appears in a tree. */
export const SKIPPED = "";

/** A rule in its linked form, whose body is wrapped in a node action. */
export interface LinkedRule extends Definition {
  readonly rule: NamedRule;
}

export class Linker {
  /** The references that resolve to nothing. */
  readonly problems: GrammarError[] = [];
  readonly linked: LinkedRule[] = [];
  /** The nodes around skipped text. */
  readonly skips: Map<Lexis, Expr> = new Map();
  /** A rule has one form with skipping and one without. */
  readonly #forms = [new Map<NamedRule, LinkedRule>(), new Map<NamedRule, LinkedRule>()];
  readonly #pending: [definition: LinkedRule, lexis: Lexis | undefined][] = [];
  readonly #reported = new Set<Definition>();

  /** Links a rule and all that it reaches. */
  link(rule: NamedRule): Expr {
    const call = this.#call(rule, rule.scope.lexis);
    for (const [definition, lexis] of this.#pending) {
      const { name, body, supplied } = definition.rule;
      const item = supplied ? body : this.#linkBody(body, definition.rule, lexis);
      definition.body = withAction(item, { kind: "node", name });
    }
    this.#pending.length = 0;
    return call;
  }

  /** Optional skipped text, of which errors say nothing. */
  skipped(lexis: Lexis): Expr {
    if (!lexis.skip) return EMPTY;
    if (!this.skips.has(lexis)) {
      const run = repetition(atom(lexis.skip, ""), 0, Infinity);
      this.skips.set(lexis, withAction(run, { kind: "node", name: SKIPPED }));
    }
    return this.skips.get(lexis)!;
  }

  #call(rule: NamedRule, lexis: Lexis | undefined): Expr {
    // An imported or a supplied rule is a token, unless its own grammar skips too.
    const inside = !!lexis && !rule.supplied && rule.scope.lexis?.tokens.has(rule) === false;
    const forms = this.#forms[Number(inside)];
    if (!forms.has(rule)) {
      const definition = { name: rule.name, body: NOTHING, rule };
      forms.set(rule, definition);
      this.linked.push(definition);
      this.#pending.push([definition, inside ? rule.scope.lexis : undefined]);
    }
    const call: Expr = { kind: "call", definition: forms.get(rule)!, nested: false };
    return lexis && !inside ? sequence([this.skipped(lexis), call]) : call;
  }

  #linkBody(body: Expr, user: NamedRule, lexis: Lexis | undefined): Expr {
    const linked = new Map<Expr, Expr>();
    for (const expr of reachable([body], childrenOf)) {
      const token = lexis && (expr.kind === "set" || expr.kind === "literal" && expr.text !== "");
      linked.set(
        expr,
        expr.kind === "call"
          ? this.#resolve(expr.definition as Reference, user, lexis)
          : token
          ? sequence([this.skipped(lexis), expr])
          : mapChildren(expr, (child) => linked.get(child)!),
      );
    }
    return linked.get(body)!;
  }

  #resolve(reference: Reference, user: NamedRule, lexis: Lexis | undefined): Expr {
    const rule = user.scope.resolve(reference, user);
    if (!(rule instanceof GrammarError)) return this.#call(rule, lexis);
    if (!this.#reported.has(reference)) this.problems.push(rule);
    this.#reported.add(reference);
    return EMPTY;
  }
}
