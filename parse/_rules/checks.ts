/** Refuses typed grammars that would loop for ever, or that hold a literal that can never match. */

import type { Analysis } from "../_core/analysis.ts";
import { has } from "../_core/char_set.ts";
import { quoteShort } from "../_core/display.ts";
import { type Expr, reachable, successorsOf } from "../_core/ir.ts";
import { Prefix } from "./partial_match.ts";
import { refusal, sketch } from "./refusal.ts";

/** Bounds the search for the literals with which an alternative begins. */
const MAX_DEPTH = 12;
const MAX_LITERALS = 10_000;

export function checkGrammar(root: Expr, analysis: Analysis): void {
  const skips = new Set(analysis.exprs.map((expr) => "skip" in expr ? expr.skip : undefined));
  // The inside of a RegExp is its author's affair.
  const outside = (expr: Expr): readonly Expr[] =>
    expr.kind === "label" && expr.atomic ? [] : successorsOf(expr);
  for (const expr of reachable([root], outside)) {
    if (expr.kind === "choice") checkChoice(expr, analysis);
    if (expr.kind === "grow" && analysis.nullable(expr.step)) {
      throw refusal(expr.owner, "begins with itself, and what follows can be empty");
    }
    if (
      expr.kind === "repeat" && !skips.has(expr) && expr.max > Math.max(expr.min, 1) &&
      analysis.nullable(expr.next)
    ) {
      throw refusal(expr.owner, `loops over ${sketch(expr.item)}, which can be empty`);
    }
    if (expr.kind === "counted" && analysis.nullable(expr.items[1])) {
      throw refusal(expr.owner, `counts ${sketch(expr.items[1])}, which can be empty`);
    }
  }
}

/** The known front of a match. After a keyword, `absent` is known not to match. */
interface Front {
  readonly text: string;
  readonly absent?: Expr;
}

/**
 * The literals with one of which every match begins. `undefined` stands for the matches that begin
 * with something else.
 */
function leadingLiterals(root: Expr): (Front | undefined)[] {
  const found: (Front | undefined)[] = [];
  const visit = (expr: Expr | undefined, depth: number): unknown => {
    if (!expr || depth > MAX_DEPTH || found.length > MAX_LITERALS) return found.push(undefined);
    if (spelling(expr)) return found.push({ text: spelling(expr) });
    switch (expr.kind) {
      case "action":
      case "label":
      case "recover":
      case "spaced":
        return visit(expr.item, depth);
      case "sequence": {
        const items = expr.items.filter((item) => item.kind !== "seed");
        const count = [...items.map(spelling), ""].indexOf("");
        if (count === 0) return visit(items[0], depth);
        const next: Expr | undefined = items[count];
        const absent = next?.kind === "lookahead" && next.negative ? next.item : undefined;
        return found.push({ text: items.slice(0, count).map(spelling).join(""), absent });
      }
      case "choice":
        return expr.items.forEach((item) => visit(item, depth + 1));
      default:
        found.push(undefined);
    }
  };
  visit(root, 0);
  return found;
}

/** The one text that an expression matches, apart from case, or "" if there are others. */
function spelling(expr: Expr): string {
  switch (expr.kind) {
    case "literal":
      return expr.text;
    case "set":
      return expr.set.length === 2 && expr.set[0] === expr.set[1]
        ? String.fromCodePoint(expr.set[0])
        : "";
    case "action":
      // A caseless literal keeps its spelling as a constant.
      return expr.action.kind === "constant" && typeof expr.action.value === "string"
        ? expr.action.value
        : spelling(expr.item);
    case "label":
      return spelling(expr.item);
    default:
      return "";
  }
}

function checkChoice({ items, owner }: Expr<"choice">, analysis: Analysis): void {
  const starts = items.map((item) => analysis.start(item));
  // Indexes the earlier alternatives by first unit, so that a long list of words is checked fast.
  const rivals = new Map<number, number[]>();
  const hiderOf = (
    { text, absent }: Front,
    index: number,
  ): { by: Expr; shorter: boolean } | undefined => {
    const unit = text.charCodeAt(0);
    if (!rivals.has(unit)) {
      rivals.set(unit, starts.flatMap((s, i) => s.nullable || has(s.first, unit) ? i : []));
    }
    const prefix = new Prefix(text, absent);
    for (const i of rivals.get(unit)!) {
      if (i >= index) break;
      const end = prefix.sureMatch(items[i]);
      if (end !== undefined) return { by: items[i], shorter: end < text.length };
    }
  };
  items.forEach((item, index) => {
    if (index === 0) return;
    const literals = leadingLiterals(item);
    const hiders = literals.map((front) => front && hiderOf(front, index));
    // One member of a nested choice may be overridden on purpose, as in or(zero, digit).
    const at = hiders.every((hider) => hider) ? 0 : hiders.findIndex((hider) => hider?.shorter);
    if (at < 0 || literals.length === 0) return;
    throw refusal(
      owner,
      `can never match ${quoteShort(literals[at]!.text)}, because the earlier alternative ` +
        `${sketch(hiders[at]!.by)} matches first; put the longer or more specific one first`,
    );
  });
}
