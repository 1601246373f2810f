/** Reads a typed rule as the language that it describes, for use in grammar text. */

import { checkPattern } from "../_core/arguments.ts";
import { intersects, isSubset, MAX_CODE_POINT, union } from "../_core/char_set.ts";
import { quote } from "../_core/display.ts";
import { charIn, type Expr, mapChildren, reachable } from "../_core/ir.ts";
import { readRegExp } from "../_core/regexp_reader.ts";
import { lowerToken } from "../_rules/lower.ts";
import { matchingFlags } from "../_rules/lower_regexp.ts";
import { GrammarError } from "../errors.ts";
import type { Pattern } from "../types.ts";

const SURROGATES = [0xd800, 0xdfff];

const SUPPORTED: readonly string[] = [
  "literal",
  "set",
  "sequence",
  "choice",
  "repeat",
  "action",
  "label",
  "call",
  "except",
];
const UNSUPPORTED: Partial<Record<Expr["kind"], string>> = {
  lookahead: "a lookahead or a keyword",
  grow: "an operator table",
  recover: "recover()",
  scanner: "a rule of another grammar inside a larger rule",
};

export function lowerSupplied(name: string, pattern: Pattern): Expr {
  const refuse = (what: string): GrammarError =>
    new GrammarError(`Cannot supply rule ${quote(name)}: grammar text has nothing like ${what}`, {
      rule: name,
    });
  const lowerRegExp = (regexp: RegExp): Expr => {
    const { expr, exact } = readRegExp(regexp.source, matchingFlags(regexp), true);
    if (!exact) throw refuse(`the assertion, back reference or lazy quantifier in ${regexp}`);
    const split = (each: Expr): boolean =>
      each.kind === "set" && each.units && intersects(each.set, SURROGATES) &&
      !isSubset(SURROGATES, each.set);
    if (reachable([expr]).some(split)) {
      throw refuse(`the half characters in ${regexp}; give it the u flag`);
    }
    return byCodePoint(expr);
  };
  checkPattern(`supply rule ${quote(name)}`, pattern);
  const expr = lowerToken(pattern, {
    ignoreCase: false,
    skip: undefined,
    wordChar: "",
    lowerRegExp,
  });
  for (const { kind } of reachable([expr])) {
    if (SUPPORTED.includes(kind)) continue;
    throw refuse(UNSUPPORTED[kind] ?? "a rule that depends on its context or on values");
  }
  return expr;
}

/** A class that takes every surrogate, such as `[^"]`, is meant to take astral characters. */
function byCodePoint(expr: Expr): Expr {
  if (expr.kind !== "set" || !expr.units) return mapChildren(expr, byCodePoint);
  return charIn(
    isSubset(SURROGATES, expr.set) ? union([expr.set, [0x10000, MAX_CODE_POINT]]) : expr.set,
  );
}
