/** From a text and the options of `abnf`, `bnf` or `ebnf` to a scope. */

import { checkString, wrongType } from "../_core/arguments.ts";
import { listOf, quote } from "../_core/display.ts";
import { charIn, type Expr } from "../_core/ir.ts";
import type { Notation } from "../_readers/cursor.ts";
import { type NotationName, NOTATIONS, notationsOf } from "../_readers/notations.ts";
import { read } from "../_readers/read.ts";
import { GrammarError } from "../errors.ts";
import type { Pattern } from "../types.ts";
import { Linker } from "./link.ts";
import { origins, scopeOf } from "./registry.ts";
import { Scope } from "./scope.ts";
import { lowerSupplied } from "./supplied_rules.ts";

type Family = Notation["family"];

/** The options of all three functions. */
interface Options {
  readonly imports?: readonly object[] | Readonly<Record<string, object>>;
  readonly extends?: readonly object[];
  readonly rules?: Readonly<Record<string, Pattern>>;
  readonly extract?: boolean;
  readonly legacy?: boolean;
  readonly dialect?: string;
  readonly skipWhitespace?: boolean;
  readonly skip?: Pattern;
  readonly tokens?: readonly string[];
  readonly ignoreCase?: boolean | readonly string[];
  readonly lexer?: boolean;
}

/** The options that only one function has. */
const OWNERS = {
  legacy: "abnf",
  dialect: "ebnf",
  skip: "ebnf",
  ignoreCase: "ebnf",
  lexer: "ebnf",
} as const;

const WHITESPACE = /* @__PURE__ */ charIn([0x09, 0x0a, 0x0d, 0x0d, 0x20, 0x20]);

export function load(family: Family, text: string, options: Options): Scope {
  const action = `load ${family.toUpperCase()}`;
  checkString(action, text);
  checkOptions(action, family, options);
  const { imports = [], rules = {}, skip } = options;
  const bases = (options.extends ?? []).map((base) => baseOf(family, base));
  const skips = options.skipWhitespace || bases.some((base) => base.lexis?.skip);
  if (family === "bnf" && options.tokens?.length && !skips) {
    throw new TypeError(`Cannot ${action}: tokens has no meaning without skipWhitespace`);
  }
  return new Scope(read(text, notationsFor(family, options, bases), options.extract), {
    bases,
    imports: Object.entries(imports).map(([label, grammar]) => [
      Array.isArray(imports) ? undefined : label,
      scopeOf("import grammar", grammar),
    ]),
    supplied: Object.entries(rules).map(([name, rule]) => [
      name,
      origins.get(rule as object) ?? lowerSupplied(name, rule),
    ]),
    skip: skip !== undefined
      ? skipOf(skip)
      : family === "bnf" && options.skipWhitespace
      ? WHITESPACE
      : undefined,
    tokens: family === "abnf" ? undefined : options.tokens,
    ignoreCase: options.ignoreCase,
    lexer: options.lexer,
  });
}

function skipOf(skip: Pattern): Expr {
  const rule = origins.get(skip as object);
  if (!rule) return lowerSupplied("skip", skip);
  if (!rule.scope.lexis?.skip) return new Linker().link(rule);
  throw new GrammarError(
    `Cannot skip rule ${quote(rule.name)}: its own grammar skips text; load that without skip`,
    { rule: rule.name },
  );
}

function checkOptions(action: string, family: Family, options: Options): void {
  if (options === null) {
    throw wrongType(action, "an object of options", options);
  }
  for (const [name, owner] of Object.entries(OWNERS)) {
    if (owner === family || options[name as keyof typeof OWNERS] === undefined) continue;
    throw new TypeError(`Cannot ${action}: only ${owner}() has the option ${name}`);
  }
  const { tokens, ignoreCase, skipWhitespace } = options;
  if (family === "ebnf" && skipWhitespace !== undefined) {
    throw new TypeError(`Cannot ${action}: only bnf() has skipWhitespace; write skip: /\\s/`);
  }
  const lists = {
    extends: options.extends,
    tokens: family === "abnf" ? undefined : tokens,
    ignoreCase: typeof ignoreCase === "boolean" ? undefined : ignoreCase,
  };
  for (const [name, list] of Object.entries(lists)) {
    if (list !== undefined && !Array.isArray(list)) {
      throw wrongType(action, `an array for ${name}`, list);
    }
  }
}

function baseOf(family: Family, grammar: object): Scope {
  const base = scopeOf("extend grammar", grammar);
  if (base.notation.family === family) return base;
  throw new TypeError(
    `Cannot extend grammar: ${family}() cannot extend a result of ${base.notation.family}(); use imports`,
  );
}

function notationsFor(family: Family, options: Options, bases: readonly Scope[]): NotationName[] {
  if (family === "abnf") return [options.legacy ? "legacy" : "abnf"];
  const names = notationsOf(family);
  const { dialect } = options;
  if (dialect === undefined) {
    // A few rules may read in several dialects, so an extension has that of its base.
    const inherited = names.filter((name) => NOTATIONS[name] === bases[0]?.notation);
    return inherited.length > 0 ? inherited : names;
  }
  if (names.includes(dialect as NotationName)) return [dialect as NotationName];
  throw wrongType("load EBNF", `${listOf(names.map(quote))} for dialect`, dialect);
}
