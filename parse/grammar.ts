/** Grammars from text, whose parsers accept exactly the language that the text denotes. */

import { checkCount, checkString, wrongType } from "./_core/arguments.ts";
import { charIn } from "./_core/ir.ts";
import type { LanguageRequest } from "./_exact/language_builder.ts";
import { parserFor, ruleFor } from "./_exact/parser.ts";
import { readAbnf } from "./_notation/abnf_reader.ts";
import { readBnf } from "./_notation/bnf_reader.ts";
import { findProblems } from "./_notation/problems.ts";
import { type NamedRule, Scope, type ScopeOptions } from "./_notation/scope.ts";
import { lowerSupplied } from "./_notation/supplied_rules.ts";
import type { GrammarError } from "./errors.ts";
import type { SyntaxNode } from "./syntax_node.ts";
import type { Parser, Pattern, Rule } from "./types.ts";

/** Options for {@linkcode abnf}. */
export interface GrammarOptions {
  /**
   * Grammars for the rules that this one uses and does not define. Where two define a name, key
   * them as the prose cites them: `{ URI: uri, RFC5322: mail }`.
   */
  readonly imports?: readonly Grammar[] | Readonly<Record<string, Grammar>>;
  /** Rules by name, or by the text of their prose. Each replaces any definition in the text. */
  readonly rules?: Readonly<Record<string, Pattern>>;
}

/** Options for {@linkcode bnf}. */
export interface BnfOptions extends GrammarOptions {
  /** Whether spaces, tabs and line breaks may stand before any literal, and at the end. */
  readonly skipWhitespace?: boolean;
  /** The rules within which no whitespace is skipped. */
  readonly tokens?: readonly string[];
}

/** Options for {@linkcode Grammar.parser} and {@linkcode Grammar.rule}. */
export interface GrammarParserOptions {
  /** The rules that make nodes, besides the root. The default is all but the core rules. */
  readonly keep?: readonly string[];
  /** The most steps for one input. The default is 50 million, plus 200 for each unit read. */
  readonly maxWork?: number;
  /** The longest input, in UTF-16 units. The default is 100 million. */
  readonly maxLength?: number;
  /** The most nodes in a tree, which also bounds the memory for finding it. The default is 10 million. */
  readonly maxNodes?: number;
  /** The most states in the grammar, with its repetitions written out. The default is 1 million. */
  readonly maxSize?: number;
}

/** The rules of a grammar text. */
export interface Grammar {
  /** The names of the rules that the text defines, in order. */
  readonly rules: readonly string[];
  /**
   * Builds a parser for a rule, by default the first.
   *
   * @throws {GrammarError} If the rule reaches an undefined rule or unresolved prose, or is too large.
   */
  parser(start?: string, options?: GrammarParserOptions): Parser<SyntaxNode>;
  /** A rule for use in a typed grammar. It takes the longest match, and yields its tree. */
  rule(name: string, options?: GrammarParserOptions): Rule<SyntaxNode>;
  /** The problems that a rule reaches, or all: what is not resolved, and what can match nothing. */
  check(start?: string): GrammarError[];
}

const WHITESPACE = /* @__PURE__ */ charIn([0x09, 0x0a, 0x0d, 0x0d, 0x20, 0x20]);

const scopes = /* @__PURE__ */ new WeakMap<Grammar, Scope>();
/** The rules that `Grammar.rule` made, which keep their exact meaning in another grammar text. */
const origins = /* @__PURE__ */ new WeakMap<object, NamedRule>();

/**
 * Loads ABNF, as RFC 5234 and RFC 7405 define it, with the `#` lists of HTTP.
 *
 * @example
 * ```ts
 * import { abnf } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const version = abnf(`
 *   version = major "." minor
 *   major   = DIGIT / %x31-39 DIGIT
 *   minor   = 1*DIGIT
 * `).parser("version");
 * const result = version.parse("42.7");
 * assert(result.ok);
 * assert.equal(result.value.find("major")?.text, "42");
 * ```
 *
 * @throws {GrammarError} If the text is not ABNF.
 */
export function abnf(text: string, options: GrammarOptions = {}): Grammar {
  const read = readAbnf(checkString("load ABNF", text));
  return grammarOf(new Scope(read, { notation: "abnf", ...linksOf(options) }));
}

/**
 * Loads BNF, with the EBNF operators `? * + ( ) [ ] { }`. Names and literals are case-sensitive.
 *
 * @example
 * ```ts
 * import { bnf } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const param = bnf(`
 *   <param> := '--color=' <rgb>
 *   <rgb>   := 'red' | 'green'
 * `).parser();
 * assert(param.matches("--color=green"));
 * ```
 *
 * @throws {GrammarError} If the text is not BNF.
 */
export function bnf(text: string, options: BnfOptions = {}): Grammar {
  const read = readBnf(checkString("load BNF", text));
  if (options.tokens?.length && !options.skipWhitespace) {
    throw new TypeError("Cannot load BNF: tokens has no meaning without skipWhitespace");
  }
  const lexis = options.skipWhitespace
    ? { skip: WHITESPACE, tokens: options.tokens ?? [], longest: false, ignoresCase: () => false }
    : undefined;
  return grammarOf(new Scope(read, { notation: "bnf", lexis, ...linksOf(options) }));
}

function linksOf(
  { imports = [], rules = {} }: GrammarOptions,
): Pick<ScopeOptions, "imports" | "supplied"> {
  return {
    imports: Object.entries(imports).map(([label, grammar]) => {
      const scope = scopes.get(grammar);
      if (!scope) throw wrongType("import grammar", "a result of abnf() or bnf()", grammar);
      return [Array.isArray(imports) ? undefined : label, scope];
    }),
    supplied: Object.entries(rules).map((
      [name, rule],
    ) => [name, origins.get(rule as object) ?? lowerSupplied(name, rule)]),
  };
}

function grammarOf(scope: Scope): Grammar {
  const find = (name: string): NamedRule => scope.require(checkString("find rule", name));
  const grammar: Grammar = {
    rules: scope.rules.map((rule) => rule.name),
    parser: (start, options = {}) =>
      parserFor(start === undefined ? scope.rules[0] : find(start), requestOf(options, false)),
    rule(name, options = {}) {
      const start = find(name);
      const rule = ruleFor(start, requestOf(options, true));
      origins.set(rule, start);
      return rule;
    },
    check: (start) => findProblems(start === undefined ? scope.rules : [find(start)]),
  };
  scopes.set(grammar, scope);
  return grammar;
}

function requestOf(options: GrammarParserOptions, embedded: boolean): LanguageRequest {
  const action = "build parser";
  const { keep, maxWork, maxLength = 100_000_000, maxNodes = 10_000_000, maxSize = 1_000_000 } =
    options;
  for (const [name, value] of Object.entries({ maxWork, maxLength, maxNodes, maxSize })) {
    if (value !== undefined) checkCount(action, name, value, 0);
  }
  if (keep !== undefined && !Array.isArray(keep)) {
    throw wrongType(action, "an array for keep", keep);
  }
  return { keep, maxSize, embedded, limits: { maxWork, maxLength, maxNodes } };
}
