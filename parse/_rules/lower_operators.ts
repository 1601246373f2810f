/** Lowers an operator table to loops and calls. */

import { ALL_UNITS, intersects } from "../_core/char_set.ts";
import {
  choice,
  type Definition,
  type Expr,
  NOTHING,
  SEED,
  sequence,
  spaced,
  unwrap,
  withAction,
} from "../_core/ir.ts";
import type { Pattern } from "../types.ts";
import { startsSoFar } from "./early_starts.ts";
import type { Level } from "./rule_data.ts";

const CHAINED = "this operator does not associate, so it cannot follow another of its level";

export function lowerOperators(
  { operand, levels }: { operand: Pattern; levels: readonly Level[] },
  lower: (pattern: Pattern) => Expr,
  skip: Expr | undefined,
  owner: string | undefined,
): Expr {
  let tighter = lower(operand);
  const operators = longestFirst(levels, levels.map((level) => lower(level.operator)));
  const definitions = levels.map((): Definition => ({ name: owner, body: NOTHING }));
  const call = (i: number, nested: boolean): Expr => ({
    kind: "call",
    definition: definitions[i],
    nested,
  });
  const apply = (i: number, [head, ...rest]: Expr[]): Expr => {
    const items = [head, ...rest.map((item) => spaced(skip, item))];
    const parts = sequence(items, items.map((_, index) => index));
    return withAction(parts, { kind: "map", fn: levels[i].fn, spread: true });
  };

  // A looser prefix operator may begin the operand of a tighter operator, as in 2 ^ -1.
  const prefixed: Expr[] = [];
  const operandAfter = (i: number, usual: Expr): Expr =>
    choice([...prefixed.filter((_, level) => level > i), usual], owner);
  for (let i = levels.length - 1; i >= 0; i--) {
    if (levels[i].fixity !== "prefix") continue;
    prefixed[i] = apply(i, [operators[i], operandAfter(i, call(i, true))]);
  }

  const operands: Expr[] = [];
  const stepAt = (i: number): Expr[] => {
    const { fixity } = levels[i];
    if (fixity === "prefix") return [];
    if (fixity === "postfix") return [apply(i, [SEED, operators[i]])];
    const right = operandAfter(i, fixity === "right" ? call(i, true) : operands[i]);
    const step = apply(i, [SEED, operators[i], right]);
    if (fixity !== "nonAssociative") return [step];
    // With the operand in the test, the ">" of <a < b> is still there for the rule around.
    const item = sequence([operators[i], spaced(skip, right)]);
    const unchained: Expr = { kind: "lookahead", item, negative: true, reason: CHAINED };
    return [sequence([step, spaced(skip, unchained)], 0)];
  };
  levels.forEach(({ fixity }, i) => {
    operands[i] = tighter;
    // A tighter operator may follow a looser postfix one, as in a().b
    const steps = levels.flatMap((_, j) =>
      j === i || (j < i && fixity === "postfix") ? stepAt(j) : []
    );
    definitions[i].body = fixity === "prefix"
      ? choice([prefixed[i], tighter], owner)
      : { kind: "grow", base: tighter, step: choice(steps, owner), owner };
    tighter = call(i, false);
  });
  return tighter;
}

/**
 * Makes each operator give way to a longer one of another level that can stand in the same place:
 * before an operand, or after one. One that shares its first character with no other pays nothing.
 */
function longestFirst(levels: readonly Level[], operators: readonly Expr[]): Expr[] {
  const startOf = startsSoFar(operators);
  const canOutrun = (rival: Expr, own: Expr): boolean => {
    if (rival.kind === "literal" && own.kind === "literal") {
      return rival.text !== own.text && rival.text.startsWith(own.text);
    }
    const { nullable, first } = startOf(own);
    return intersects(startOf(rival).first, nullable ? ALL_UNITS : first);
  };
  const isPrefix = (i: number): boolean => levels[i].fixity === "prefix";
  const alternatives = operators.map(alternativesOf);
  return operators.map((operator, i) => {
    const rivals = alternatives
      .flatMap((others, j) => j !== i && isPrefix(j) === isPrefix(i) ? others : [])
      .filter((rival) => alternatives[i].some((own) => canOutrun(rival, own)));
    return rivals.length === 0 ? operator : { kind: "unrivaled", items: [operator, ...rivals] };
  });
}

function alternativesOf(operator: Expr): Expr[] {
  const inner = unwrap(operator);
  return inner.kind === "choice" ? inner.items.flatMap(alternativesOf) : [inner];
}
