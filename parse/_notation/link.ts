/** Joins the rules that a start rule reaches, across grammars, into one expression. */

import { quote } from "../_core/display.ts";
import {
  atom,
  caselessLiteral,
  childrenOf,
  choice,
  constant,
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

/** The name of the node around skipped text. It never appears in a tree. */
export const SKIPPED = "";

/** The engines recur on an exception within what another excludes. */
const MAX_EXCLUDED = 50;

/** A rule in its linked form, whose body is wrapped in a node action. */
export interface LinkedRule extends Definition {
  readonly rule: NamedRule;
}

/** The value of an action whose item matches only where `rival` has no longer match. */
class Longest {
  readonly rival: Expr;

  constructor(rival: Expr) {
    this.rival = rival;
  }
}

/** If `expr` takes a longest match, what it must be no shorter than. */
export function rivalOf(expr: Expr): Expr | undefined {
  const value = expr.kind === "action" && expr.action.kind === "constant" && expr.action.value;
  return value instanceof Longest ? value.rival : undefined;
}

export function rivalsIn(exprs: readonly Expr[]): Expr[] {
  return [...new Set(exprs.flatMap((expr) => rivalOf(expr) ?? []))];
}

export class Linker {
  /** The references that resolve to nothing, and the exceptions that have no meaning. */
  readonly problems: GrammarError[] = [];
  readonly linked: LinkedRule[] = [];
  /** A rule has a form for each way of reading characters. */
  readonly #forms = new Map<Lexis | undefined, Map<NamedRule, LinkedRule>>();
  readonly #pending: [definition: LinkedRule, lexis: Lexis | undefined][] = [];
  readonly #reported = new Set<Definition>();
  readonly #skips = new Map<Lexis, Expr>();
  /** Each lexis without its skipping, and these themselves. */
  readonly #tight = new Map<Lexis, Lexis>();
  /** For a lexis with `lexer`, a choice of all its terminals, each under what it was written as. */
  readonly #lexers = new Map<Lexis, { all: Expr; items: Expr[]; written: Set<unknown> }>();
  readonly #exceptions: [exception: Expr<"except">, user: NamedRule][] = [];

  /** Links a rule and all that it reaches. */
  link(rule: NamedRule): Expr {
    const call = this.#call(rule, rule.scope.lexis);
    for (const [definition, lexis] of this.#pending) {
      const { name, body, supplied } = definition.rule;
      const item = supplied ? body : this.#linkBody(body, definition.rule, lexis);
      definition.body = withAction(item, { kind: "node", name });
    }
    this.#pending.length = 0;
    this.#checkExceptions();
    return call;
  }

  #checkExceptions(): void {
    const exceptions = this.#exceptions.splice(0).map(([exception, user]) => {
      const inner = reachable([exception.without]).filter(({ kind }) => kind === "except");
      return { exception, user, inner };
    });
    const depths = new Map<Expr, number>();
    // In this order, each comes after those that it excludes.
    exceptions.sort((a, b) => a.inner.length - b.inner.length);
    for (const { exception, user, inner } of exceptions) {
      const depth = 1 + inner.reduce((most, each) => Math.max(most, depths.get(each) ?? 0), 0);
      depths.set(exception, depth);
      const fault = inner.includes(exception)
        ? "depends on the rule itself"
        : depth === MAX_EXCLUDED + 1 && `has exceptions that nest ${MAX_EXCLUDED} deep`;
      if (!fault) continue;
      const reason = `in rule ${quote(user.name)}, what is excluded ${fault}`;
      this.problems.push(user.scope.errorAt(user, reason));
    }
  }

  /** Optional skipped text, of which errors say nothing. */
  skipped(lexis: Lexis): Expr {
    if (!lexis.skip) return EMPTY;
    if (!this.#skips.has(lexis)) {
      const piece = this.#longest(atom(lexis.skip, ""), lexis, lexis.skip);
      const run = repetition(piece, 0, Infinity);
      this.#skips.set(lexis, withAction(run, { kind: "node", name: SKIPPED }));
    }
    return this.#skips.get(lexis)!;
  }

  #longest(item: Expr, lexis: Lexis, written: unknown): Expr {
    if (!lexis.longest) return item;
    if (!lexis.lexer) return constant(item, new Longest(item));
    const items: Expr[] = [];
    const lexer = this.#lexers.get(lexis) ?? { all: choice(items), items, written: new Set() };
    this.#lexers.set(lexis, lexer);
    if (!lexer.written.has(written)) lexer.items.push(item);
    lexer.written.add(written);
    return constant(item, new Longest(lexer.all));
  }

  /** An imported or a supplied rule is a token, unless its own grammar is over tokens too. */
  #isToken(rule: NamedRule): boolean {
    return rule.supplied || (rule.scope.lexis?.tokens.has(rule) ?? true);
  }

  #call(rule: NamedRule, lexis: Lexis | undefined): Expr {
    const inner = !lexis || this.#isToken(rule)
      ? undefined
      : this.#tight.get(lexis) === lexis
      ? this.#tighten(rule.scope.lexis!)
      : rule.scope.lexis;
    const forms = this.#forms.get(inner) ?? new Map<NamedRule, LinkedRule>();
    this.#forms.set(inner, forms);
    if (!forms.has(rule)) {
      const definition = { name: rule.name, body: NOTHING, rule };
      forms.set(rule, definition);
      this.linked.push(definition);
      this.#pending.push([definition, inner]);
    }
    const call: Expr = { kind: "call", definition: forms.get(rule)!, nested: false };
    if (!lexis || inner || !(lexis.skip || lexis.tokens.has(rule))) return call;
    return sequence([this.skipped(lexis), this.#longest(call, lexis, rule)]);
  }

  #tighten(lexis: Lexis): Lexis {
    if (!this.#tight.has(lexis)) {
      const tight = { ...lexis, skip: undefined, longest: false };
      this.#tight.set(lexis, tight).set(tight, tight);
    }
    return this.#tight.get(lexis)!;
  }

  #linkBody(body: Expr, user: NamedRule, lexis: Lexis | undefined): Expr {
    const linked = new Map<Expr, Expr>();
    const isWhole = (expr: Expr): boolean => expr.kind === "except" || isTerminal(expr);
    for (const expr of reachable([body], (each) => isWhole(each) ? [] : childrenOf(each))) {
      linked.set(
        expr,
        expr.kind === "call"
          ? this.#resolve(expr.definition as Reference, user, lexis)
          : expr.kind === "except"
          ? this.#exception(expr, user, lexis)
          : lexis && isTerminal(expr)
          ? this.#terminal(expr, lexis)
          : mapChildren(expr, (child) => linked.get(child) ?? child),
      );
    }
    return linked.get(body)!;
  }

  #terminal(expr: Expr, lexis: Lexis): Expr {
    const text = expr.kind === "literal" ? expr.text : undefined;
    const item = text !== undefined && lexis.ignoresCase(text) ? caselessLiteral(text) : expr;
    return sequence([
      this.skipped(lexis),
      lexis.lexer ? this.#longest(item, lexis, text ?? expr) : item,
    ]);
  }

  /** What is excluded from one token is compared with the text of that token alone. */
  #exception(expr: Expr<"except">, user: NamedRule, lexis: Lexis | undefined): Expr {
    const item = this.#linkBody(expr.item, user, lexis);
    const [skipped, token] = item.kind === "sequence" && item.items.length === 2 ? item.items : [];
    const alone = lexis && expr.item.kind !== "sequence" && skipped === this.skipped(lexis);
    const without = this.#linkBody(expr.without, user, alone ? this.#tighten(lexis) : lexis);
    const exception = { ...expr, item: alone ? token : item, without };
    this.#exceptions.push([exception, user]);
    return alone ? sequence([skipped, exception]) : exception;
  }

  #resolve(reference: Reference, user: NamedRule, lexis: Lexis | undefined): Expr {
    const rule = user.scope.resolve(reference, user);
    if (!(rule instanceof GrammarError)) return this.#call(rule, lexis);
    if (!this.#reported.has(reference)) this.problems.push(rule);
    this.#reported.add(reference);
    return EMPTY;
  }
}

/** A label is a string in any case. */
function isTerminal(expr: Expr): boolean {
  return expr.kind === "set" || expr.kind === "label" ||
    expr.kind === "literal" && expr.text !== "";
}
