/** Lowers typed rules to the intermediate form. */

import { checkPattern, isBare } from "../_core/arguments.ts";
import { withFoldedCases } from "../_core/case_folding.ts";
import { codePointsOf, complement, fromCodes, MAX_CODE_POINT } from "../_core/char_set.ts";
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
import type { Crossing } from "./left_recursion.ts";
import { lowerOperators } from "./lower_operators.ts";
import { refusal } from "./refusal.ts";
import type { Pattern } from "../types.ts";
import { dataOf, isDropped, patternsIn, type RuleData } from "./rule_data.ts";

/** Stops a `lazy` that makes new rules for ever. */
const MAX_NESTING = 50_000;

const END: Expr = atom({ kind: "lookahead", item: ANY_CHAR, negative: true }, END_OF_INPUT);

const BLANK = charIn(fromCodes(codePointsOf(" \t\r\n")));

type Resolved = Exclude<RuleData, { kind: "lazy" }>;

export interface LoweringOptions {
  readonly ignoreCase: boolean;
  readonly skip: Pattern | undefined;
  readonly wordChar: Pattern;
  readonly lowerRegExp: (regexp: RegExp, ignoreCase: boolean) => Expr;
}

/** A grammar as expressions. */
export interface Lowered {
  /** Matches all the input. */
  readonly root: Expr;
  /** The part of `root` that matches the front of the input. */
  readonly prefix: Expr;
  readonly crossings: readonly Crossing[];
  /** The pattern that each expression came from. */
  readonly origins: ReadonlyMap<Expr, Pattern>;
}

export function lower(start: Pattern, options: LoweringOptions): Lowered {
  const grammar = new Lowerings(options);
  const rules = grammar.skipping(options.skip);
  const prefix = spaced(rules.skip, rules.lower(start));
  const end = spaced(grammar.hasLines ? rules.lineGap() : rules.skip, END);
  const { crossings, origins } = grammar;
  return { root: sequence([prefix, end], 0), prefix, crossings, origins };
}

/** Lowers a rule on its own, with nothing skipped. */
export function lowerToken(pattern: Pattern, options: LoweringOptions): Expr {
  return new Lowerings(options).tokens.lower(pattern);
}

/** The lowerings of one grammar, one for each skip rule, and what they share. */
class Lowerings {
  readonly options: LoweringOptions;
  readonly tokens: Lowering;
  /** What each `lazy` returned. */
  readonly resolved = new Map<() => Pattern, Pattern>();
  readonly crossings: Crossing[] = [];
  readonly origins = new Map<Expr, Pattern>();
  /** Whether some rule takes the line breaks before it. */
  hasLines = false;
  readonly #bySkip = new Map<Pattern, Lowering>();

  constructor(options: LoweringOptions) {
    this.options = options;
    this.tokens = new Lowering(this, undefined);
  }

  skipping(skip: Pattern | undefined): Lowering {
    if (skip === undefined) return this.tokens;
    // Two RegExps that are written alike must not each cost a copy of the grammar.
    const key = typeof skip === "string" ? quote(skip) : isBare(skip) ? String(skip) : skip;
    const loop = skipLoop(this.tokens.lower(skip));
    if (!this.#bySkip.has(key)) this.#bySkip.set(key, new Lowering(this, loop));
    return this.#bySkip.get(key)!;
  }
}

/** Unlike any other loop, one over skipped text may have an item that can be empty. */
function skipLoop(item: Expr): Expr<"repeat"> {
  const inner = unwrap(item);
  const loops = inner.kind === "repeat" && inner.item === inner.next && inner.min <= 1 &&
    inner.max === Infinity;
  const isRegExp = item.kind === "label" && item.atomic;
  if (!loops || !isRegExp) return repetition(item, 0, Infinity);
  return repetition(atom(inner.item, item.expected), 0, Infinity);
}

/**
 * Lowers rules with one skip rule, or with none. Every expression assumes that skipped text before
 * it is already consumed, and consumes none after it. That keeps spans tight and first sets small.
 */
class Lowering {
  readonly skip: Expr<"repeat"> | undefined;
  readonly #grammar: Lowerings;
  readonly #options: LoweringOptions;
  readonly #done = new Map<Pattern, Expr>();
  /** The patterns being lowered, with a definition for those that turned out to be recursive. */
  readonly #open = new Map<Pattern, Definition | undefined>();
  #gap: Expr | undefined;

  constructor(grammar: Lowerings, skip: Expr<"repeat"> | undefined) {
    this.skip = skip;
    this.#grammar = grammar;
    this.#options = grammar.options;
  }

  lineGap(): Expr {
    this.#grammar.hasLines = true;
    const item = this.skip ? atom(choice([BLANK, this.skip.item]), "blank space") : BLANK;
    return this.#gap ??= repetition(item, 0, Infinity);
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
      const data = isBare(pattern) ? undefined : dataOf(pattern);
      const elsewhere = !data ||
        (data.kind === "skipping" && (this.skip || data.skip !== undefined));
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
    else if (isBare(pattern)) {
      expr = this.#options.lowerRegExp(pattern, this.#options.ignoreCase);
    } else expr = this.#build(dataOf(pattern) as Resolved, owner);
    const definition = this.#open.get(pattern);
    this.#open.delete(pattern);
    if (definition) definition.body = expr;
    if (!this.#grammar.origins.has(expr)) this.#grammar.origins.set(expr, pattern);
    this.#done.set(pattern, definition ? { kind: "call", definition, nested: false } : expr);
  }

  #resolve(pattern: Pattern, owner: string | undefined): Pattern {
    for (let steps = 0; steps <= MAX_NESTING; steps++) {
      if (isBare(pattern)) return pattern;
      const data = dataOf(pattern);
      if (data.kind !== "lazy") return pattern;
      const { resolved } = this.#grammar;
      pattern = resolved.get(data.get) ?? checkPattern("resolve lazy()", data.get());
      resolved.set(data.get, pattern);
    }
    throw refusal(owner, "has a lazy() that leads only to other lazy() rules");
  }

  #literal(text: string): Expr {
    return this.#options.ignoreCase
      ? caselessLiteral(text, withFoldedCases)
      : { kind: "literal", text };
  }

  #sequence(items: readonly Expr[], keep: readonly number[] | number): Expr {
    return sequence(items.map((item, i) => i === 0 ? item : spaced(this.skip, item)), keep);
  }

  #build(data: Resolved, owner: string | undefined): Expr {
    const lower = (pattern: Pattern): Expr => this.lower(pattern, owner);
    switch (data.kind) {
      case "set": {
        const set = this.#options.ignoreCase ? withFoldedCases(data.set) : data.set;
        return charIn(data.negated ? complement(set, MAX_CODE_POINT) : set);
      }
      case "keyword": {
        const item = this.#grammar.tokens.lower(this.#options.wordChar, owner);
        const boundary: Expr = { kind: "lookahead", item, negative: true };
        return atom(sequence([lower(data.word), boundary], 0), quote(data.word), data.word);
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
        return { ...repetition(item, data.min, data.max, owner), next: spaced(this.skip, item) };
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
        const { name, item } = data;
        const isRegExp = isBare(item) && typeof item !== "string";
        const body = isRegExp ? atom(lower(item), name, item) : lower(item);
        return withAction(body, { kind: "node", name });
      }
      case "label": {
        const item = lower(data.item);
        return { kind: "label", item, expected: data.name, atomic: false };
      }
      case "skipping":
        return this.#cross(this.#grammar.skipping(data.skip), data.item, owner);
      case "operators":
        return lowerOperators(data, lower, this.skip, owner);
      case "recover":
        return {
          kind: "recover",
          item: lower(data.item),
          until: lower(data.until),
          over: data.over === undefined ? undefined : lower(data.over),
          skip: this.skip,
        };
      case "custom": {
        const { ignoreCase } = this.#options;
        const lineGap = (): Expr => this.lineGap();
        return data.lower({ owner, ignoreCase, skip: this.skip, lower, lineGap });
      }
      case "lowered":
        return data.expr;
    }
  }

  /** Lowers a pattern with the skip rule of `other`. */
  #cross(other: Lowering, pattern: Pattern, owner: string | undefined): Expr {
    const inner = other.lower(pattern, owner);
    if (other === this) return inner;
    const site = { ...inner };
    const outside = (expr: Expr): Expr | undefined => {
      const origin = this.#grammar.origins.get(expr);
      return origin === undefined ? undefined : this.#done.get(origin);
    };
    this.#grammar.crossings.push({ site, inner, outside });
    return site;
  }

  #separated(
    { min, trailing }: { min: number; trailing: boolean },
    item: Expr,
    separator: Expr,
    owner: string | undefined,
  ): Expr {
    const next = spaced(this.skip, this.#sequence([separator, item], 1));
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
