/** Rules as a text writes them, before any name is resolved. */

import { codePointsOf } from "../_core/char_set.ts";
import { childrenOf, type Definition, type Expr, NOTHING, reachable } from "../_core/ir.ts";
import type { Source } from "./source.ts";

/** A use of a rule by name, or a piece of prose. It stands where a definition will be. */
export interface Reference extends Definition {
  readonly name: string;
  readonly source: Source;
  readonly offset: number;
  readonly prose?: boolean;
  /** For prose that says where a rule is defined: the name of that rule. */
  readonly cites?: string;
  /** What it stands for if no rule has its name. That may hold references too. */
  readonly meaning?: Expr;
  /** What to advise if it stands for nothing. */
  readonly advice?: string;
  /** Where it is the body of a rule that could not be read: the reason. */
  readonly fault?: string;
}

/** Text that is read in one way, and may well be meant in another. */
export interface Doubt {
  readonly offset: number;
  readonly reason: string;
}

/** What a reader makes of one definition. Calls in its body lead to references. */
export interface RuleParts {
  readonly name: string;
  readonly body: Expr;
  /** Whether it adds alternatives to another definition. */
  readonly incremental?: boolean;
  /** Whether the text marks it as a token, or it and all the rules after it. */
  readonly token?: "this" | "onward";
}

/** One definition, and where it stands. */
export interface WrittenRule extends RuleParts {
  readonly source: Source;
  /** The offset of its first character in `source.text`. */
  readonly offset: number;
  /** The offset after its last element or terminator, or after a comment that is part of it. */
  readonly end: number;
  readonly doubts: readonly Doubt[];
}

/** The name of a rule that says what is skipped between tokens. */
export const SKIP_RULE = "@pass";

export function reference(details: Omit<Reference, "body">): Expr<"call"> {
  return { kind: "call", definition: { ...details, body: NOTHING }, nested: false };
}

export function referencesIn(body: Expr): Reference[] {
  return reachable([body], childrenOf).flatMap((expr) =>
    expr.kind === "call" ? expr.definition as Reference : []
  );
}

/** The reference that is all of a body. */
export function soleReference(body: Expr): Reference | undefined {
  return body.kind === "call" ? body.definition as Reference : undefined;
}

export function isReadable(rule: WrittenRule): boolean {
  return soleReference(rule.body)?.fault === undefined;
}

/** A text that is equal for bodies that differ only in layout, grouping or how strings are cut. */
export function spell(expr: Expr, caseless: boolean): string {
  const parts = childrenOf(expr).map((child) => spell(child, caseless));
  switch (expr.kind) {
    case "call": {
      const name = expr.definition.name!;
      return `<${caseless ? name.toLowerCase() : name}>`;
    }
    case "literal":
      return codePointsOf(expr.text).map((code) => `[${code},${code}]`).join(" ");
    case "set":
      return `[${expr.set}]`;
    case "choice":
      return `(${
        parts.map((part, i) => expr.items[i].kind === "choice" ? part.slice(1, -1) : part).join("|")
      })`;
    case "repeat":
      return expr.min === 1 && expr.max === 1 ? parts[0] : `${expr.min}*${expr.max}(${parts})`;
    case "except":
      return `(${parts.join("-")})`;
    default:
      return parts.join(" ");
  }
}
