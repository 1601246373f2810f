/** Joins the rules that a start rule reaches, across grammars, into one expression. */

import { fromCodes } from "../_core/char_set.ts";
import {
  atom,
  charIn,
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
import { GrammarError } from "../errors.ts";
import type { Reference } from "./cursor.ts";
import type { NamedRule } from "./scope.ts";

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
  /** Optional whitespace, of which errors say nothing. */
  readonly whitespace: Expr = withAction(
    repetition(atom(charIn(fromCodes([0x09, 0x0a, 0x0d, 0x20])), ""), 0, Infinity),
    { kind: "node", name: SKIPPED },
  );
  /** A rule has one form with skipping and one without. */
  readonly #forms = [new Map<NamedRule, LinkedRule>(), new Map<NamedRule, LinkedRule>()];
  readonly #pending: [definition: LinkedRule, skipping: boolean][] = [];
  readonly #reported = new Set<Definition>();

  /** Links a rule and all that it reaches. */
  link(rule: NamedRule): Expr {
    const call = this.#call(rule, rule.scope.tokens !== undefined);
    for (const [definition, skipping] of this.#pending) {
      const { name, body, supplied } = definition.rule;
      const item = supplied ? body : this.#linkBody(body, definition.rule, skipping);
      definition.body = withAction(item, { kind: "node", name });
    }
    this.#pending.length = 0;
    return call;
  }

  #call(rule: NamedRule, skipping: boolean): Expr {
    // An imported or a supplied rule is a token, unless its own grammar skips too.
    const inside = skipping && !rule.supplied && rule.scope.tokens?.has(rule) === false;
    const forms = this.#forms[Number(inside)];
    if (!forms.has(rule)) {
      const definition = { name: rule.name, body: NOTHING, rule };
      forms.set(rule, definition);
      this.linked.push(definition);
      this.#pending.push([definition, inside]);
    }
    const call: Expr = { kind: "call", definition: forms.get(rule)!, nested: false };
    return skipping && !inside ? sequence([this.whitespace, call]) : call;
  }

  #linkBody(body: Expr, user: NamedRule, skipping: boolean): Expr {
    const linked = new Map<Expr, Expr>();
    for (const expr of reachable([body], childrenOf)) {
      const token = skipping && expr.kind === "literal" && expr.text !== "";
      linked.set(
        expr,
        expr.kind === "call"
          ? this.#resolve(expr.definition as Reference, user, skipping)
          : token
          ? sequence([this.whitespace, expr])
          : mapChildren(expr, (child) => linked.get(child)!),
      );
    }
    return linked.get(body)!;
  }

  #resolve(reference: Reference, user: NamedRule, skipping: boolean): Expr {
    const rule = user.scope.resolve(reference, user);
    if (!(rule instanceof GrammarError)) return this.#call(rule, skipping);
    if (!this.#reported.has(reference)) this.problems.push(rule);
    this.#reported.add(reference);
    return EMPTY;
  }
}
