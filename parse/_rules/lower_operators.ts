/** Lowers an operator table to loops and calls. */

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
import type { Level } from "./rule_data.ts";

export function lowerOperators(
  { operand, levels }: { operand: Pattern; levels: readonly Level[] },
  lower: (pattern: Pattern) => Expr,
  skip: Expr | undefined,
  owner: string | undefined,
): Expr {
  let tighter = lower(operand);
  const operators = levels.map((level) => lower(level.operator));
  const others = [
    ...new Set(operators.filter((_, i) => levels[i].fixity !== "prefix").flatMap(literalsOf)),
  ];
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
    if (fixity === "postfix") return [apply(i, [SEED, unlessLonger(operators[i], others)])];
    return [
      apply(i, [
        SEED,
        operators[i],
        operandAfter(i, fixity === "left" ? operands[i] : call(i, true)),
      ]),
    ];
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

/** Keeps a postfix "!" from taking the front of "!=", which nothing could undo. */
function unlessLonger(operator: Expr, others: readonly string[]): Expr {
  const own = literalsOf(operator);
  const longer = others.filter((text) =>
    !own.includes(text) && own.some((each) => text.startsWith(each))
  );
  if (longer.length === 0) return operator;
  const item = choice(
    longer.sort((a, b) => b.length - a.length).map((text) => ({ kind: "literal", text })),
  );
  return sequence([{ kind: "lookahead", item, negative: true }, operator], 1);
}

function literalsOf(operator: Expr): string[] {
  const inner = unwrap(operator);
  return inner.kind === "choice"
    ? inner.items.flatMap(literalsOf)
    : inner.kind === "literal" && inner.text
    ? [inner.text]
    : [];
}
