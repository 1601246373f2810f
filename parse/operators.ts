/** Operator tables. */

import { checkFunction, checkPattern } from "./_core/arguments.ts";
import { kept, type Level, type MapFunction } from "./_rules/rule_data.ts";
import type { Infer, Pattern, Rule, Span } from "./types.ts";

/** A rule for expressions. Each method returns a new table with one more, looser level. */
export interface OperatorTable<T> extends Rule<T> {
  /** Adds operators that stand before their operand. */
  prefix<const P extends Pattern>(
    operator: P,
    fn: (operator: Infer<P>, operand: T, span: Span) => T,
  ): OperatorTable<T>;
  /** Adds operators that stand after their operand, such as calls and indexes. */
  postfix<const P extends Pattern>(
    operator: P,
    fn: (operand: T, operator: Infer<P>, span: Span) => T,
  ): OperatorTable<T>;
  /** Adds binary operators that group to the left. */
  left<const P extends Pattern>(
    operator: P,
    fn: (left: T, operator: Infer<P>, right: T, span: Span) => T,
  ): OperatorTable<T>;
  /** Adds binary operators that group to the right. */
  right<const P extends Pattern>(
    operator: P,
    fn: (left: T, operator: Infer<P>, right: T, span: Span) => T,
  ): OperatorTable<T>;
  /** Adds binary operators that do not group, so that `a < b < c` is an error. */
  nonAssociative<const P extends Pattern>(
    operator: P,
    fn: (left: T, operator: Infer<P>, right: T, span: Span) => T,
  ): OperatorTable<T>;
}

/**
 * Begins an operator table, whose levels follow from the tightest to the loosest. Every level
 * yields the type of the operand. Of the operators that match at one place, the longest wins.
 *
 * @example
 * ```ts
 * import { map, operators, or, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const arithmetic = operators(map(/\d+/, Number))
 *   .right("^", (a, _, b) => a ** b)
 *   .prefix("-", (_, a) => -a)
 *   .left(or("+", "-"), (a, operator, b) => operator === "+" ? a + b : a - b);
 * assert.deepEqual(parser(arithmetic).parse("-2^2+2^-1"), { ok: true, value: -3.5 });
 * ```
 */
export function operators<T>(operand: Rule<T>): OperatorTable<T>;
/** Begins an operator table whose operand is a terminal, and whose levels yield strings. */
export function operators(operand: string | RegExp): OperatorTable<string>;
export function operators(operand: Pattern): OperatorTable<unknown> {
  return table(checkPattern("build operators()", operand), []);
}

function table<T>(operand: Pattern, levels: readonly Level[]): OperatorTable<T> {
  const add = (fixity: Level["fixity"]) => (operator: Pattern, fn: unknown): OperatorTable<T> => {
    const action = `build operators().${fixity}()`;
    checkPattern(action, operator);
    return table(operand, [...levels, {
      fixity,
      operator,
      fn: checkFunction(action, fn) as MapFunction,
    }]);
  };
  return {
    ...kept<T>({ kind: "operators", operand, levels }),
    prefix: add("prefix"),
    postfix: add("postfix"),
    left: add("left"),
    right: add("right"),
    nonAssociative: add("nonAssociative"),
  };
}
