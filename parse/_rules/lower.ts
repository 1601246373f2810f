/** Lowers typed rules to the intermediate form. */

import { checkPattern } from "../_core/arguments.ts";
import { withAllCases } from "../_core/case_folding.ts";
import { complement, MAX_CODE_POINT } from "../_core/char_set.ts";
import { END_OF_INPUT, quote } from "../_core/display.ts";
import {
  ANY_CHAR,
  atom,
  caselessLiteral,
  charIn,
  choice,
  constant,
  type Definition,
  EMPTY,
  type Expr,
  NOTHING,
  repetition,
  sequence,
  spaced,
  unwrap,
  withAction,
} from "../_core/ir.ts";
import { lowerOperators } from "./lower_operators.ts";
import { refusal } from "./refusal.ts";

import type { Pattern } from "../types.ts";
import { dataOf, isDropped, patternsIn, type RuleData } from "./rule_data.ts";

/** Stops a `lazy` that makes new rules for ever. */
const MAX_NESTING = 50_000;

const END: Expr = atom({ kind: "lookahead", item: ANY_CHAR, negative: true }, END_OF_INPUT);

type Resolved = Exclude<RuleData, { kind: "lazy" }>;

export interface LoweringOptions {
  readonly ignoreCase: boolean;
  readonly skip: Pattern | undefined;
  readonly wordChar: Pattern;
  readonly lowerRegExp: (regexp: RegExp, ignoreCase: boolean) => Expr;
}

/** A grammar as an expression that must match all the input. */
export interface Lowered {
  readonly root: Expr;
  /** The loop over skipped text. Unlike any other loop, its item may be empty. */
  readonly skip: Expr | undefined;
}

export function lower(start: Pattern, options: LoweringOptions): Lowered {
  const tokens = new Lowering(options, undefined, undefined);
  const skip = options.skip === undefined ? undefined : skipLoop(tokens.lower(options.skip));
  const rules = skip ? new Lowering(options, skip, tokens) : tokens;
  return { root: sequence([spaced(skip, rules.lower(start)), spaced(skip, END)], 0), skip };
}

/** Lowers a rule on its own, with nothing skipped. */
export function lowerToken(pattern: Pattern, options: LoweringOptions): Expr {
  return new Lowering(options, undefined, undefined).lower(pattern);
}

function skipLoop(item: Expr): Expr {
  const inner = unwrap(item);
  const loops = inner.kind === "repeat" && inner.item === inner.next && inner.min <= 1 &&
    inner.max === Infinity;
  const isRegExp = item.kind === "label" && item.atomic;
  if (!loops || !isRegExp) return repetition(item, 0, Infinity);
  return repetition(atom(inner.item, item.expected), 0, Infinity);
}

/**
 * Lowers rules either with skipping or without. Every expression assumes that skipped text before
 * it is already consumed, and consumes none after it. That keeps spans tight and first sets small.
 */
class Lowering {
  readonly #options: LoweringOptions;
  readonly #skip: Expr | undefined;
  readonly #tokens: Lowering;
  readonly #done = new Map<Pattern, Expr>();
  /** The patterns being lowered, with a definition for those that turned out to be recursive. */
  readonly #open = new Map<Pattern, Definition | undefined>();
  readonly #resolved = new Map<() => Pattern, Pattern>();

  constructor(options: LoweringOptions, skip: Expr | undefined, tokens: Lowering | undefined) {
    this.#options = options;
    this.#skip = skip;
    this.#tokens = tokens ?? this;
  }

  /** `owner` is the name of the nearest rule or label around the pattern. */
  lower(reference: Pattern, owner?: string): Expr {
    // A path through a large grammar is long, so parts are lowered first, from a stack on the heap.
    const stack: { pattern: Pattern; owner: string | undefined; parts: Pattern[] }[] = [];
    const visit = (part: Pattern, around: string | undefined): void => {
      const pattern = this.#resolve(part, around);
      if (this.#done.has(pattern) || this.#open.has(pattern)) return;
      if (stack.length > MAX_NESTING) throw endless(around);
      this.#open.set(pattern, undefined);
      const data = typeof pattern === "string" || pattern instanceof RegExp
        ? undefined
        : dataOf(pattern);
      const elsewhere = !data || (data.kind === "token" && this.#tokens !== this);
      const owner = data && "name" in data ? data.name : around;
      stack.push({ pattern, owner, parts: elsewhere ? [] : patternsIn(data).reverse() });
    };
    visit(reference, owner);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.parts.length > 0) visit(top.parts.pop()!, top.owner);
      else this.#finish(stack.pop()!.pattern, top.owner);
    }
    const pattern = this.#resolve(reference, owner);
    const done = this.#done.get(pattern);
    if (done) return done;
    const definition = this.#open.get(pattern) ?? { name: owner, body: NOTHING };
    this.#open.set(pattern, definition);
    return { kind: "call", definition, nested: true };
  }

  #finish(pattern: Pattern, owner: string | undefined): void {
    let expr: Expr;
    if (typeof pattern === "string") expr = this.#literal(pattern);
    else if (pattern instanceof RegExp) {
      expr = this.#options.lowerRegExp(pattern, this.#options.ignoreCase);
    } else expr = this.#build(dataOf(pattern) as Resolved, owner);
    const definition = this.#open.get(pattern);
    this.#open.delete(pattern);
    if (definition) definition.body = expr;
    this.#done.set(pattern, definition ? { kind: "call", definition, nested: false } : expr);
  }

  #resolve(pattern: Pattern, owner: string | undefined): Pattern {
    for (let steps = 0; steps <= MAX_NESTING; steps++) {
      if (typeof pattern === "string" || pattern instanceof RegExp) return pattern;
      const data = dataOf(pattern);
      if (data.kind !== "lazy") return pattern;
      pattern = this.#resolved.get(data.get) ?? checkPattern("resolve lazy()", data.get());
      this.#resolved.set(data.get, pattern);
    }
    throw refusal(owner, "has a lazy() that leads only to other lazy() rules");
  }

  #literal(text: string): Expr {
    return this.#options.ignoreCase ? caselessLiteral(text) : { kind: "literal", text };
  }

  #sequence(items: readonly Expr[], keep: readonly number[] | number): Expr {
    return sequence(items.map((item, i) => i === 0 ? item : spaced(this.#skip, item)), keep);
  }

  #build(data: Resolved, owner: string | undefined): Expr {
    const lower = (pattern: Pattern): Expr => this.lower(pattern, owner);
    switch (data.kind) {
      case "set": {
        const set = this.#options.ignoreCase ? withAllCases(data.set) : data.set;
        return charIn(data.negated ? complement(set, MAX_CODE_POINT) : set);
      }
      case "keyword": {
        const item = this.#tokens.lower(this.#options.wordChar, owner);
        const boundary: Expr = { kind: "lookahead", item, negative: true };
        return atom(sequence([lower(data.word), boundary], 0), quote(data.word));
      }
      case "end":
        return END;
      case "and": {
        const keep = data.items.flatMap((item, i) => isDropped(item) ? [] : i);
        return this.#sequence(data.items.map(lower), keep);
      }
      case "between":
        return this.#sequence(data.items.map(lower), 1);
      case "or":
        return choice(data.items.map(lower), owner);
      case "optional":
        return optional(lower(data.item));
      case "repeat": {
        const item = lower(data.item);
        return { ...repetition(item, data.min, data.max, owner), next: spaced(this.#skip, item) };
      }
      case "separated":
        return this.#separated(data, lower(data.item), lower(data.separator), owner);
      case "lookahead":
        return { kind: "lookahead", item: lower(data.item), negative: data.negative };
      case "text":
        return withAction(lower(data.item), { kind: "text" });
      case "drop":
        return constant(lower(data.item), undefined);
      case "map":
        return withAction(lower(data.item), { kind: "map", fn: data.fn });
      case "rule": {
        // The name of the rule says more to a reader than the source of a RegExp does.
        const item = lower(data.item);
        const body = data.item instanceof RegExp ? atom(item, data.name) : item;
        return withAction(body, { kind: "node", name: data.name });
      }
      case "label": {
        const item = lower(data.item);
        return { kind: "label", item, expected: data.name, atomic: false };
      }
      case "token":
        return this.#tokens.lower(data.item, owner);
      case "operators":
        return lowerOperators(data, lower, this.#skip, owner);
      case "recover":
        return {
          kind: "recover",
          item: lower(data.item),
          until: lower(data.until),
          skip: this.#skip,
        };
      case "lowered":
        return data.expr;
    }
  }

  #separated(
    { min, trailing }: { min: number; trailing: boolean },
    item: Expr,
    separator: Expr,
    owner: string | undefined,
  ): Expr {
    const next = spaced(this.#skip, this.#sequence([separator, item], 1));
    const list = (least: number): Expr => ({ ...repetition(item, least, Infinity, owner), next });
    if (!trailing) return list(min);
    const some = this.#sequence([list(Math.max(min, 1)), optional(separator)], 0);
    return min > 0 ? some : choice([some, sequence([])], owner);
  }
}

function optional(item: Expr): Expr {
  return choice([item, constant(EMPTY, undefined)]);
}

function endless(owner: string | undefined): Error {
  return refusal(
    owner,
    `nests more than ${MAX_NESTING} rules deep; a lazy() must return the same rule each time`,
  );
}
