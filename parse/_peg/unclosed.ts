/** Explains a comment that begins and never ends. */

import { quote } from "../_core/display.ts";
import { type Expr, type Failure, reachable } from "../_core/ir.ts";
import { readRegExp } from "../_core/regexp_reader.ts";
import { matchingFlags } from "../_rules/lower_regexp.ts";
import { TRACK } from "./frame.ts";
import { Machine } from "./machine.ts";
import type { Plan } from "./plan.ts";
import type { Context } from "./slots.ts";
import { itemOf, type Step } from "./steps.ts";

interface Delimiters {
  readonly open: string;
  readonly close: string;
}

const delimiters = new WeakMap<Expr, Delimiters[]>();

/** What would close the comment at `at`, where the loop `skip` has stopped, if one begins there. */
export function unclosedComment(
  plan: Plan,
  skip: Step,
  text: string,
  at: number,
  context: Context,
): Failure | undefined {
  const item = itemOf(skip);
  for (const { open, close } of delimitersOf(item.expr)) {
    if (!text.startsWith(open, at)) continue;
    const lineEnd = at + text.slice(at).search(/[\r\n]|$/);
    for (const offset of new Set([text.length, lineEnd])) {
      const closed = text.slice(at, offset) + close;
      if (new Machine(plan, closed).run(item, 0, 0, context) !== closed.length) continue;
      return { offset, expected: [quote(close)], opened: at };
    }
  }
  // A comment that nests, or whose end depends on its start, says for itself what it lacks.
  const machine = new Machine(plan, text);
  if (machine.run(item, at, TRACK, context) >= 0) return undefined;
  if (machine.farthest.offset < text.length) return undefined;
  const { offset, expected } = machine.farthest.failure();
  const isContent = (each: string): boolean =>
    each.startsWith("any character") ||
    delimitersOf(item.expr).some(({ open, close }) => open !== close && each === quote(open));
  const closers = expected.filter((each) => !isContent(each));
  return { offset, expected: closers.length > 0 ? closers : expected, opened: at };
}

/** The fixed text at both ends of each sequence in a skip rule, also inside a RegExp. */
function delimitersOf(skip: Expr): Delimiters[] {
  if (!delimiters.has(skip)) {
    const readings = reachable([skip]).flatMap((expr) =>
      expr.kind === "label" && typeof expr.terminal === "object"
        ? readRegExp(expr.terminal.source, matchingFlags(expr.terminal)).expr
        : []
    );
    const found = reachable([skip, ...readings]).flatMap((expr) => {
      if (expr.kind !== "sequence") return [];
      const middle = expr.items.findIndex((item) => !isFixed(item));
      if (middle < 1) return [];
      const [open, close] = [expr.items.slice(0, middle), expr.items.slice(middle)]
        .map((items) => items.map(shortest).join(""));
      return close === "" ? [] : { open, close };
    });
    delimiters.set(skip, found);
  }
  return delimiters.get(skip)!;
}

function isFixed(expr: Expr): boolean {
  return expr.kind === "literal" ||
    (expr.kind === "set" && expr.set.length === 2 && expr.set[0] === expr.set[1]);
}

/** A guess at the shortest match, which the caller puts to the test. */
function shortest(expr: Expr): string {
  switch (expr.kind) {
    case "literal":
      return expr.text;
    case "set":
      return expr.set.length === 0 ? "" : String.fromCodePoint(expr.set[0]);
    case "sequence":
      return expr.items.map(shortest).join("");
    case "choice":
      return expr.items.slice(0, 1).map(shortest).join("");
    case "repeat":
      return isFixed(expr.item) ? shortest(expr.item).repeat(expr.min) : "";
    case "action":
    case "label":
      return shortest(expr.item);
    default:
      return "";
  }
}
