/** Rules that put other rules in sequence, in a choice or in a loop. */

import { checkCount, checkFunction, checkPattern } from "./_core/arguments.ts";
import { dropped, kept } from "./_rules/rule_data.ts";
import type { Dropped, Infer, Pattern, Rule, Values } from "./types.ts";

/**
 * Matches each item in turn, and yields a tuple of their values, without the dropped ones.
 *
 * @example
 * ```ts
 * import { and, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(and("v", /\d+/)).parse("v12"), { ok: true, value: ["v", "12"] });
 * ```
 */
export function and<const P extends readonly Pattern[]>(...items: P): Rule<Values<P>> {
  return kept({ kind: "and", items: items.map((item) => checkPattern("build and()", item)) });
}

/**
 * Yields the value of the first alternative that matches. The later ones are then never tried.
 *
 * @example
 * ```ts
 * import { or, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(or("<=", "<")).parse("<"), { ok: true, value: "<" });
 * ```
 */
export function or<const P extends readonly Pattern[]>(...items: P): Rule<Infer<P[number]>> {
  if (items.length === 0) throw new RangeError("Cannot build or(): it has no alternatives");
  return kept({ kind: "or", items: items.map((item) => checkPattern("build or()", item)) });
}

/**
 * Matches three items in turn, and yields the value of the middle one.
 *
 * @example
 * ```ts
 * import { between, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(between("(", /\d+/, ")")).parse("(7)"), { ok: true, value: "7" });
 * ```
 */
export function between<const P extends Pattern>(
  open: Pattern,
  item: P,
  close: Pattern,
): Rule<Infer<P>> {
  const items = [open, item, close].map((each) => checkPattern("build between()", each));
  return kept({ kind: "between", items });
}

/**
 * Yields the value of `item` if it matches, and `undefined` if not.
 *
 * @example
 * ```ts
 * import { and, optional, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const signed = parser(and(optional("-"), /\d+/));
 * assert.deepEqual(signed.parse("1"), { ok: true, value: [undefined, "1"] });
 * ```
 */
export function optional<const P extends Pattern>(item: P): Rule<Infer<P> | undefined> {
  return kept({ kind: "optional", item: checkPattern("build optional()", item) });
}

/**
 * Matches `item` as often as it can, and yields the values. It never gives a match back.
 *
 * @example
 * ```ts
 * import { parser, zeroOrMore } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(zeroOrMore("a")).parse(""), { ok: true, value: [] });
 * ```
 */
export function zeroOrMore<const P extends Pattern>(item: P): Rule<Infer<P>[]> {
  return kept({
    kind: "repeat",
    item: checkPattern("build zeroOrMore()", item),
    min: 0,
    max: Infinity,
  });
}

/**
 * Matches `item` as often as it can and at least once, and yields the values.
 *
 * @example
 * ```ts
 * import { oneOrMore, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(oneOrMore("a")).parse("aa"), { ok: true, value: ["a", "a"] });
 * ```
 */
export function oneOrMore<const P extends Pattern>(item: P): Rule<Infer<P>[]> {
  return kept({
    kind: "repeat",
    item: checkPattern("build oneOrMore()", item),
    min: 1,
    max: Infinity,
  });
}

/**
 * Matches `item` from `min` to `max` times, or exactly `min` times, and yields the values. `max`
 * may be `Infinity`.
 *
 * @example
 * ```ts
 * import { parser, range, repeat } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const octet = parser(repeat(range("0", "9"), 1, 3));
 * assert(octet.matches("255") && !octet.matches("2550"));
 * ```
 */
export function repeat<const P extends Pattern>(
  item: P,
  min: number,
  max: number = min,
): Rule<Infer<P>[]> {
  const action = "build repeat()";
  checkCount(action, "max", max, checkCount(action, "min", min, 0));
  if (min === Infinity) throw new RangeError(`Cannot ${action}: min must be finite`);
  return kept({ kind: "repeat", item: checkPattern(action, item), min, max });
}

/** Options for {@linkcode separated}. */
export interface SeparatedOptions {
  /** The least number of items. The default is 0. */
  readonly min?: number;
  /** Whether a separator may follow the last item. The default is `false`. */
  readonly trailing?: boolean;
}

/**
 * Matches zero or more items with a separator between them, and yields the items.
 *
 * @example
 * ```ts
 * import { parser, separated } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const list = parser(separated(/\d+/, ",", { trailing: true }));
 * assert.deepEqual(list.parse("1,2,"), { ok: true, value: ["1", "2"] });
 * ```
 */
export function separated<const P extends Pattern>(
  item: P,
  separator: Pattern,
  options: SeparatedOptions = {},
): Rule<Infer<P>[]> {
  const action = "build separated()";
  return kept({
    kind: "separated",
    item: checkPattern(action, item),
    separator: checkPattern(action, separator),
    min: checkCount(action, "min", options.min ?? 0, 0),
    trailing: options.trailing ?? false,
  });
}

/**
 * Succeeds where `item` would match, and consumes nothing.
 *
 * @example
 * ```ts
 * import { and, followedBy, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const name = parser(and(followedBy(/[a-z]/), /\w+/));
 * assert.deepEqual(name.parse("x1"), { ok: true, value: ["x1"] });
 * ```
 */
export function followedBy(item: Pattern): Dropped {
  return dropped({
    kind: "lookahead",
    item: checkPattern("build followedBy()", item),
    negative: false,
  });
}

/**
 * Succeeds where `item` would not match, and consumes nothing.
 *
 * @example
 * ```ts
 * import { and, anyChar, notFollowedBy, parser, zeroOrMore } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const comment = and("<!--", zeroOrMore(and(notFollowedBy("-->"), anyChar)), "-->");
 * assert(parser(comment).matches("<!-- a - b -->"));
 * ```
 */
export function notFollowedBy(item: Pattern): Dropped {
  return dropped({
    kind: "lookahead",
    item: checkPattern("build notFollowedBy()", item),
    negative: true,
  });
}

/**
 * Refers to a rule that is defined later, or to the rule being defined. `get` runs when a parser is
 * built. One rule of each cycle needs a type annotation.
 *
 * @example
 * ```ts
 * import { between, lazy, map, or, parser, type Rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const depth: Rule<number> = lazy(() =>
 *   or(map(between("(", depth, ")"), (n) => n + 1), map("", () => 0))
 * );
 * assert.deepEqual(parser(depth).parse("(())"), { ok: true, value: 2 });
 * ```
 */
export function lazy<const P extends Pattern>(get: () => P): Rule<Infer<P>> {
  return kept({ kind: "lazy", get: checkFunction("build lazy()", get) });
}
