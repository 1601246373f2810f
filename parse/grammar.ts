/** Grammars from text, whose parsers accept exactly the language that the text denotes. */

import { checkCount, checkString, wrongType } from "./_core/arguments.ts";
import type { LanguageRequest } from "./_exact/language_builder.ts";
import { parserFor, ruleFor } from "./_exact/parser.ts";
import { load } from "./_notation/load.ts";
import { byLine, examine } from "./_notation/problems.ts";
import { origins, scopes } from "./_notation/registry.ts";
import type { NamedRule, Scope } from "./_notation/scope.ts";
import { isReadable } from "./_readers/written.ts";
import type { GrammarError } from "./errors.ts";
import type { GrammarParser, SyntaxNode } from "./syntax_node.ts";
import type { Pattern, Rule } from "./types.ts";

/** The options that {@linkcode abnf}, {@linkcode bnf} and {@linkcode ebnf} share. */
export interface GrammarOptions {
  /**
   * Grammars for the rules that this one uses and does not define. Where two define a name, key
   * them as the prose cites them: `{ URI: uri, RFC5322: mail }`.
   */
  readonly imports?: readonly Grammar[] | Readonly<Record<string, Grammar>>;
  /**
   * Grammars with which this one makes one language. A definition replaces the rule of a base, `=/`
   * adds to it, and the base's own rules see both. The bases' options hold too.
   */
  readonly extends?: readonly Grammar[];
  /** Rules by name, or by the text of their prose. Each replaces any definition in the text. */
  readonly rules?: Readonly<Record<string, Pattern>>;
  /** Whether the text is a whole document, such as an RFC, in whose prose the rules stand. */
  readonly extract?: boolean;
}

export type { GrammarParser };

/** Options for {@linkcode abnf}. */
export interface AbnfOptions extends GrammarOptions {
  /** Whether `|` may stand for `/`, and `::=` or `:=` for `=`, as in RFC 2616 and RFC 2045. */
  readonly legacy?: boolean;
}

/** Options for {@linkcode ebnf}. */
export interface EbnfOptions extends GrammarOptions {
  /** The notation. By default, the text tells. */
  readonly dialect?: "w3c" | "iso" | "wirth" | "gbnf";
  /** What may stand between tokens, any number of times, such as a blank or a comment. */
  readonly skip?: Pattern;
  /**
   * The rules within which nothing is skipped, besides those after `@terminals`. A token takes its
   * longest match.
   */
  readonly tokens?: readonly string[];
  /** Whether literals outside the tokens match in any case, or a list of those that do. */
  readonly ignoreCase?: boolean | readonly string[];
  /**
   * Whether a token or a literal also yields to a longer match of any other, as with a separate
   * lexer. Then `gopher` is never the keyword `go` before the name `pher`.
   */
  readonly lexer?: boolean;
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
  /** The longest input, in UTF-16 units or bytes. The default is 100 million. */
  readonly maxLength?: number;
  /** The most nodes in a tree, which also bounds the memory for finding it. The default is 10 million. */
  readonly maxNodes?: number;
  /** The most states in the grammar, with its repetitions written out. The default is 1 million. */
  readonly maxSize?: number;
}

/** One definition of a rule, as a grammar text has it. */
export interface RuleDefinition {
  /** The name of the rule. */
  readonly rule: string;
  /** The line on which it begins, from 1. With `extends`, that may be in the text of a base. */
  readonly line: number;
  /** Its text, from the head on, without its indent or any page break. */
  readonly text: string;
}

/** The rules of a grammar text. */
export interface Grammar {
  /** The names of the rules that the text defines, in order, after those of its bases. */
  readonly rules: readonly string[];
  /** The definitions that make these rules. It shows what `extract` took and `extends` left. */
  readonly definitions: readonly RuleDefinition[];
  /**
   * Builds a parser for a rule, by default the first, or in GBNF `root`.
   *
   * @throws {GrammarError} If the rule reaches an undefined rule or unresolved prose, or is too large.
   */
  parser(start?: string, options?: GrammarParserOptions): GrammarParser;
  /** A rule for use in a typed grammar. It takes the longest match, and yields its tree. */
  rule(name: string, options?: GrammarParserOptions): Rule<SyntaxNode>;
  /**
   * The problems that a rule reaches, or all: what is not resolved, what can match nothing, and what
   * is read in a way that its author may not have meant.
   */
  check(start?: string): GrammarError[];
}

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
export function abnf(text: string, options: AbnfOptions = {}): Grammar {
  return grammarOf(load("abnf", text, options));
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
  return grammarOf(load("bnf", text, options));
}

/**
 * Loads EBNF: that of the W3C, ISO 14977, Wirth's or GBNF. Names and literals are case-sensitive.
 *
 * @example
 * ```ts
 * import { ebnf } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const query = ebnf(
 *   `[1] query ::= 'SELECT' NAME (',' NAME)*
 *    @terminals
 *    [2] NAME  ::= [a-z]+ - 'from'`,
 *   { skip: /\s/, ignoreCase: true },
 * ).parser();
 * assert(query.matches("select id, name"));
 * assert(!query.matches("select from"));
 * ```
 *
 * @throws {GrammarError} If the text is not EBNF.
 */
export function ebnf(text: string, options: EbnfOptions = {}): Grammar {
  return grammarOf(load("ebnf", text, options));
}

function grammarOf(scope: Scope): Grammar {
  const find = (name: string): NamedRule => scope.require(checkString("find rule", name));
  let definitions: RuleDefinition[] | undefined;
  const grammar: Grammar = {
    rules: scope.rules.map((rule) => rule.name),
    get definitions() {
      return definitions ??= scope.rules.flatMap(definitionsOf);
    },
    parser: (start, options = {}) =>
      parserFor(start === undefined ? scope.start : find(start), {
        ...requestOf(options, false),
        unnamed: start === undefined,
      }),
    rule(name, options = {}) {
      const start = find(name);
      const rule = ruleFor(start, requestOf(options, true));
      origins.set(rule, start);
      return rule;
    },
    check(start) {
      const { problems, warnings } = examine(scope, start === undefined ? undefined : find(start));
      return byLine([...problems, ...warnings]);
    },
  };
  scopes.set(grammar, scope);
  return grammar;
}

function definitionsOf({ name, definitions }: NamedRule): RuleDefinition[] {
  return definitions.filter(isReadable).map(({ source, offset, end }) => ({
    rule: name,
    line: source.lineOf(offset),
    text: source.excerpt(offset, end),
  }));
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
