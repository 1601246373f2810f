/** Holds the options that name rules or literals against what the texts write. */

import { quote } from "../_core/display.ts";
import { childrenOf, type Expr, reachable } from "../_core/ir.ts";
import { didYouMean } from "../_core/near_names.ts";
import {
  type Reference,
  referencesIn,
  soleReference,
  type WrittenRule,
} from "../_readers/written.ts";
import { GrammarError } from "../errors.ts";
import { keyOf } from "./layers.ts";

/** A rule that a user gives: a typed one, or a rule of another grammar text. */
export interface Supplied {
  readonly name: string;
  readonly body: Expr;
  readonly supplied: "typed" | "text";
}

/**
 * Gives each the name and the place of the definition, or else the use, that it is supplied for.
 */
export function placeSupplied(
  supplied: readonly Supplied[],
  written: readonly WrittenRule[],
  caseless: boolean,
): (WrittenRule & Supplied)[] {
  if (supplied.length === 0) return [];
  const known = [...written, ...written.flatMap(({ body }) => usesIn(body))];
  const placed = new Map<string, WrittenRule & Supplied>();
  for (const rule of supplied) {
    const key = keyOf(rule.name, caseless);
    const place = known.find(({ name }) => keyOf(name, caseless) === key);
    if (!place) {
      const near = didYouMean(rule.name, known.map(({ name }) => name));
      const message = `Cannot supply rule ${quote(rule.name)}: the grammar does not use it${near}`;
      throw new GrammarError(message, { rule: rule.name });
    }
    const { name, source, offset } = place;
    placed.set(key, { ...rule, name, source, offset, end: offset, doubts: [] });
  }
  return [...placed.values()];
}

function usesIn(body: Expr): Reference[] {
  return referencesIn(body).flatMap((used) => [used, ...used.meaning ? usesIn(used.meaning) : []]);
}

/** A literal that no text has is a misspelling, and would leave the real one case-sensitive. */
export function checkLiterals(
  listed: boolean | readonly string[] | undefined,
  written: readonly WrittenRule[],
): void {
  if (!Array.isArray(listed)) return;
  const literals = reachable(written.map(({ body }) => body), childrenOf)
    .map((expr) => soleReference(expr)?.meaning ?? expr)
    .flatMap((expr) => expr.kind === "literal" ? expr.text : []);
  const missing = listed.find((literal) => !literals.includes(literal));
  if (missing === undefined) return;
  throw new GrammarError(
    `Cannot ignore the case of ${quote(missing)}: the grammar has no such literal${
      didYouMean(missing, literals)
    }`,
  );
}
