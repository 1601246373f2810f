/** Rules that depend on what was read before. */

import { checkFunction, checkPattern, checkString, isBare } from "./_core/arguments.ts";
import { withFoldedCases } from "./_core/case_folding.ts";
import { ALL_UNITS, has, unitCount } from "./_core/char_set.ts";
import { quoteShort } from "./_core/display.ts";
import { type Expr, type Scanner, type Slot, spaced } from "./_core/ir.ts";
import { startsSoFar } from "./_rules/early_starts.ts";
import { isDropped, kept, type Lowerer } from "./_rules/rule_data.ts";
import type { Infer, Pattern, Rule, Span, Values } from "./types.ts";

/**
 * Matches `item` if `test` accepts its value. Otherwise it fails at its start, like any rule, and
 * errors say that `expected` was expected. `test` runs in `matches` too, and should have no side
 * effect. A type guard narrows the value.
 *
 * @example
 * ```ts
 * import { map, parser, refine } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const octet = parser(refine(map(/\d+/, Number), (n) => n < 256, "a number below 256"));
 * assert(octet.matches("255") && !octet.matches("256"));
 * ```
 */
export function refine<const P extends Pattern, T extends Infer<P>>(
  item: P,
  test: (value: Infer<P>, span: Span) => value is T,
  expected: string,
): Rule<T>;
/** Matches `item` if `test` accepts its value, and yields that value. */
export function refine<const P extends Pattern>(
  item: P,
  test: (value: Infer<P>, span: Span) => boolean,
  expected: string,
): Rule<Infer<P>>;
export function refine(item: Pattern, test: unknown, expected: string): Rule<unknown> {
  const action = "build refine()";
  const items = [checkPattern(action, item)];
  const accepts = checkFunction(action, test) as Expr<"refine">["test"];
  checkString(action, expected);
  const lower = (from: Lowerer): Expr => {
    const refined: Expr = { kind: "refine", item: from.lower(item), test: accepts };
    return { kind: "label", item: refined, expected, atomic: false };
  };
  return kept({ kind: "custom", form: "refine", items, lower });
}

/**
 * Matches `count`, and then `item` as many times as it says, and yields the items. It fails on a
 * count that is negative or not whole. No memory is set aside for items that are not there.
 *
 * @example
 * ```ts
 * import { anyChar, counted, map, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const characters = parser(counted(map(/\d+:/, (head) => parseInt(head)), anyChar));
 * assert.deepEqual(characters.parse("2:ab"), { ok: true, value: ["a", "b"] });
 * ```
 */
export function counted<const P extends Pattern>(count: Rule<number>, item: P): Rule<Infer<P>[]> {
  const action = "build counted()";
  const items = [checkPattern(action, count), checkPattern(action, item)];
  if (isBare(count)) {
    throw new TypeError(`Cannot ${action}: the count yields text; use map(count, Number)`);
  }
  const lower = (from: Lowerer): Expr => ({
    kind: "counted",
    items: [from.lower(count), spaced(from.skip, from.lower(item))],
    owner: from.owner,
  });
  return kept({ kind: "custom", form: "counted", items, lower });
}

/**
 * Matches `first`, and then the rule that `rest` returns, as `and` would. In that rule, `same`
 * matches the text that `first` matched. `rest` is called once, at once.
 *
 * @example
 * ```ts
 * import { and, between, capture, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const named = capture(/\w+/, (name) => between(">", /[^<]+/, and("</", name, ">")));
 * const element = parser(and("<", named));
 * assert(element.matches("<b>bold</b>") && !element.matches("<b>bold</i>"));
 * ```
 */
export function capture<const First extends Pattern, const Rest extends Pattern>(
  first: First,
  rest: (same: Rule<string>) => Rest,
): Rule<Values<[First, Rest]>> {
  const action = "build capture()";
  checkPattern(action, first);
  const slot: Slot = {
    unbound: "matches the text of a capture() outside that capture()",
    literal: true,
  };
  const same = kept<string>({
    kind: "custom",
    form: "same",
    items: [],
    lower(from) {
      const source = from.lower(first);
      const { nullable } = startsSoFar([source])(source);
      return { kind: "scanner", scanner: sameText(slot, nullable, from.ignoreCase) };
    },
  });
  const second = checkPattern(action, checkFunction(action, rest)(same));
  const items = [first, second];
  const lower = (from: Lowerer): Expr => ({
    kind: "bind",
    items: [from.lower(first), spaced(from.skip, from.lower(second))],
    keep: items.flatMap((item, i) => isDropped(item) ? [] : i),
    slot,
    read: (text, start, end) => text.slice(start, end),
  });
  return kept({ kind: "custom", form: "capture", items, lower });
}

function sameText(slot: Slot, nullable: boolean, ignoreCase: boolean): Scanner {
  return {
    slot,
    nullable,
    first: ALL_UNITS,
    scan(text, at, binding) {
      const wanted = binding!.text;
      if (text.startsWith(wanted, at)) return at + wanted.length;
      return ignoreCase ? caselessEnd(wanted, text, at) : -1;
    },
    explain: (_, offset, binding) => ({ offset, expected: [quoteShort(binding!.text)] }),
  };
}

function caselessEnd(wanted: string, text: string, at: number): number {
  for (const char of wanted) {
    const [code, found] = [char.codePointAt(0)!, text.codePointAt(at)];
    if (found === undefined) return -1;
    if (found !== code && !has(withFoldedCases([code, code]), found)) return -1;
    at += unitCount(found);
  }
  return at;
}
