/** What a rule is at run time. */

import type { CharSet } from "../_core/char_set.ts";
import type { Action, Expr } from "../_core/ir.ts";
import type { Dropped, Pattern, Rule } from "../types.ts";

export type MapFunction = Extract<Action, { kind: "map" }>["fn"];

/** One line of an operator table. */
export interface Level {
  readonly fixity: "prefix" | "postfix" | "left" | "right" | "nonAssociative";
  readonly operator: Pattern;
  readonly fn: MapFunction;
}

/** What a rule that lowers itself may ask for. */
export interface Lowerer {
  /** The name of the nearest rule or label around it. */
  readonly owner: string | undefined;
  readonly ignoreCase: boolean;
  /** The loop over what is skipped here. */
  readonly skip: Expr | undefined;
  lower(pattern: Pattern): Expr;
  /** A loop over line breaks, blanks and what is skipped here. The input may then end with them. */
  lineGap(): Expr;
}

export type RuleData =
  | { kind: "set"; set: CharSet; negated: boolean }
  | { kind: "keyword"; word: string }
  | { kind: "end" }
  | { kind: "and" | "or"; items: readonly Pattern[] }
  | { kind: "between"; items: readonly Pattern[] }
  | { kind: "optional" | "text" | "drop"; item: Pattern }
  | { kind: "skipping"; skip: Pattern | undefined; item: Pattern }
  | { kind: "repeat"; item: Pattern; min: number; max: number }
  | { kind: "separated"; item: Pattern; separator: Pattern; min: number; trailing: boolean }
  | { kind: "lookahead"; item: Pattern; negative: boolean }
  | { kind: "lazy"; get: () => Pattern }
  | { kind: "map"; item: Pattern; fn: MapFunction }
  | { kind: "rule" | "label"; name: string; item: Pattern }
  | { kind: "operators"; operand: Pattern; levels: readonly Level[] }
  | { kind: "recover"; item: Pattern; until: Pattern; over: Pattern | undefined }
  /** A rule that brings its own lowering. `form` is the name of the function that made it. */
  | { kind: "custom"; form: string; items: readonly Pattern[]; lower: (from: Lowerer) => Expr }
  | { kind: "lowered"; expr: Expr };

export function kept<T>(data: RuleData): Rule<T> {
  return { ...data, "~kept": true };
}

export function dropped(data: RuleData): Dropped {
  return { ...data, "~kept": false };
}

export function isDropped(pattern: Pattern): boolean {
  return (pattern as Dropped)["~kept"] === false;
}

export function dataOf(rule: Rule<unknown> | Dropped): RuleData {
  return rule as unknown as RuleData;
}

/** The patterns that a rule is made of, in order. */
export function patternsIn(data: RuleData): Pattern[] {
  if ("items" in data) return [...data.items];
  if (data.kind === "operators") {
    return [
      data.operand,
      ...data.levels.map((level) => level.operator),
    ];
  }
  if (data.kind === "separated") return [data.item, data.separator];
  if (data.kind === "recover") return [data.item, data.until, data.over ?? []].flat();
  return "item" in data ? [data.item] : [];
}
