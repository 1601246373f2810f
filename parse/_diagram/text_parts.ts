/** The rules of grammar texts as parts, as they are written: before skipping is applied. */

import type { Definition, Expr } from "../_core/ir.ts";
import type { NamedRule, Scope } from "../_notation/scope.ts";
import { type Reference, referencesIn } from "../_readers/written.ts";
import { GrammarError } from "../errors.ts";
import {
  box,
  choiceOf,
  type Figure,
  framed,
  type Part,
  repeated,
  sequenceOf,
  use,
} from "./figure.ts";
import { literalFigure, setFigure } from "./terminals.ts";

/** Gives each rule one part. */
export class TextParts {
  readonly #home: Scope | undefined;
  readonly #ranks: ReadonlyMap<NamedRule, number>;
  readonly #parts = new Map<NamedRule, Part>();
  readonly #outsideTokens = new Map<Scope, ReadonlySet<NamedRule>>();

  /** `home` is the grammar that is being drawn, if that is a text. */
  constructor(home?: Scope) {
    this.#home = home;
    this.#ranks = new Map(home && [...home.rules, ...home.unreadable].map((rule, i) => [rule, i]));
  }

  of(rule: NamedRule): Part {
    if (!this.#parts.has(rule)) {
      const draw = (): Figure => this.#figureOf(rule.body, rule.supplied ? undefined : rule);
      // Prose that has a meaning, and what is supplied before an "=/", are no rules to a reader.
      const part = rule.core && rule.definitions.length === 0 ? { draw } : {
        name: rule.name,
        alone: true,
        rank: this.#ranks.get(rule),
        note: this.#noteOn(rule),
        rule,
        draw,
      };
      this.#parts.set(rule, part);
    }
    return this.#parts.get(rule)!;
  }

  skipped(skip: Expr): Part {
    const note = "may stand any number of times outside tokens";
    return { name: "skipped text", alone: true, note, draw: () => this.#figureOf(skip, undefined) };
  }

  #noteOn(rule: NamedRule): string | undefined {
    const foreign = this.#home !== undefined && rule.scope !== this.#home;
    const supplied = rule.definitions.length === 0;
    const origin = rule.core ? "core rule" : supplied ? "supplied" : foreign ? "imported" : "";
    return [origin, rule.scope.lexis?.tokens.has(rule) && "token"].filter(Boolean).join(", ");
  }

  /** Without `user`, the body comes from a typed rule, and its calls are linked already. */
  #figureOf(body: Expr, user: NamedRule | undefined): Figure {
    const parts = new Map<Expr, Part>();
    const inner = (expr: Expr): Figure => {
      if (!parts.has(expr)) parts.set(expr, { draw: () => level(expr) });
      return use(parts.get(expr)!);
    };
    const level = (expr: Expr): Figure => {
      switch (expr.kind) {
        case "literal":
          return literalFigure(expr.text, user && this.#ignoresCase(user, expr.text));
        case "set":
          return setFigure(expr.set);
        case "sequence":
          return withLists(expr.items, inner);
        case "choice":
          return choiceOf(expr.items.map(inner));
        case "repeat": {
          const { item, next, min, max } = expr;
          if (item === next) return repeated(inner(item), min, max);
          const rest = repeated(inner(next), Math.max(min - 1, 0), max - 1);
          return repeated(sequenceOf([inner(item), rest]), Math.min(min, 1), 1);
        }
        case "except":
          return framed(inner(expr.item), "but not", inner(expr.without));
        case "call":
          return user ? this.#reference(expr.definition, user) : inner(expr.definition.body);
        case "label":
        case "action": {
          const text = caselessText(expr);
          return text === undefined ? inner(expr.item) : literalFigure(text, true);
        }
        default:
          throw new Error(`Cannot draw diagram: grammar text has no ${expr.kind}`);
      }
    };
    return inner(body);
  }

  #reference(definition: Definition, user: NamedRule): Figure {
    const reference = definition as Reference;
    const rule = user.scope.resolve(reference, user);
    if (!(rule instanceof GrammarError)) return use(this.of(rule));
    const { name, prose, fault } = reference;
    return box("missing", fault !== undefined ? "cannot be read" : prose ? `<${name}>` : name);
  }

  #ignoresCase(rule: NamedRule, literal: string): boolean {
    const { scope } = rule;
    if (!scope.lexis?.ignoresCase(literal)) return false;
    if (!this.#outsideTokens.has(scope)) {
      const { tokens } = scope.lexis;
      const inside = reachedFrom(tokens, new Set());
      const outer = scope.rules.filter((each) => !inside.has(each));
      this.#outsideTokens.set(scope, reachedFrom(outer, tokens));
    }
    return this.#outsideTokens.get(scope)!.has(rule);
  }
}

function reachedFrom(starts: Iterable<NamedRule>, barred: ReadonlySet<NamedRule>): Set<NamedRule> {
  const reached = new Set(starts);
  for (const user of reached) {
    for (const reference of user.supplied ? [] : referencesIn(user.body)) {
      const rule = user.scope.resolve(reference, user);
      if (!(rule instanceof GrammarError || barred.has(rule))) reached.add(rule);
    }
  }
  return reached;
}

/** The spelling of a string that matches in any case. */
function caselessText({ kind, item }: Expr<"label" | "action">): string | undefined {
  const action = kind === "label" && item.kind === "action" ? item.action : undefined;
  return action?.kind === "constant" && typeof action.value === "string" ? action.value : undefined;
}

/** A sequence, in which each `a *( "," a )` is one loop with the comma on its way back. */
function withLists(items: readonly Expr[], inner: (expr: Expr) => Figure): Figure {
  const figures: Figure[] = [];
  for (let i = 0; i < items.length; i++) {
    const [item, rest]: (Expr | undefined)[] = [items[i], items[i + 1]];
    const separator = rest?.kind === "repeat" && separatorIn(rest, item);
    if (!separator) {
      figures.push(inner(item));
      continue;
    }
    figures.push(
      repeated(inner(item), rest.min + 1, rest.max + 1, sequenceOf(separator.map(inner))),
    );
    i++;
  }
  return sequenceOf(figures);
}

/** The way back is read from the right, so it gets one element, or else the commas of `#`. */
function separatorIn({ item: round, next }: Expr<"repeat">, item: Expr): Expr[] | undefined {
  if (round.kind !== "sequence" || round !== next || round.items.length < 2) return undefined;
  const last = round.items.at(-1)!;
  const named = last.kind === "call" && item.kind === "call" && "offset" in last.definition &&
    last.definition.name === item.definition.name;
  const [separator] = round.items;
  const plain = round.items.length === 2 && isSign(separator);
  return last === item || named && plain ? round.items.slice(0, -1) : undefined;
}

function isSign(expr: Expr): boolean {
  if (expr.kind === "choice") return expr.items.every(isSign);
  return ["literal", "set", "label", "call"].includes(expr.kind);
}
