/** Rules that change the value, the errors or the skipping of another rule. */

import { checkFunction, checkPattern, checkString } from "./_core/arguments.ts";
import { dropped, kept, type MapFunction } from "./_rules/rule_data.ts";
import type { ParseError } from "./errors.ts";
import type { Dropped, Infer, Mapped, Pattern, Rule, RuleNode, Span } from "./types.ts";

/**
 * Yields what `fn` makes of the value of `item` and its span. `fn` may run for a match that the
 * parser later abandons, so it should have no side effect.
 *
 * @example
 * ```ts
 * import { map, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(map(/\d+/, Number)).parse("42"), { ok: true, value: 42 });
 * ```
 */
export function map<const P extends Pattern, T extends Mapped>(
  item: P,
  fn: (value: Infer<P>, span: Span) => T,
): Rule<T> {
  const action = "build map()";
  return kept({
    kind: "map",
    item: checkPattern(action, item),
    fn: checkFunction(action, fn) as MapFunction,
  });
}

/**
 * Names a rule, which then yields a node with its name, value and span.
 *
 * @example
 * ```ts
 * import { parser, rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parser(rule("number", /\d+/)).parse("42"), {
 *   ok: true,
 *   value: { rule: "number", value: "42", start: 0, end: 2 },
 * });
 * ```
 */
export function rule<const Name extends string, const P extends Pattern>(
  name: Name,
  body: P,
): Rule<RuleNode<Name, Infer<P>>> {
  checkString("build rule()", name);
  return kept({ kind: "rule", name, item: checkPattern(`build rule "${name}"`, body) });
}

/**
 * Yields the text that `item` matches. No value is built inside it, but for those that `refine` and
 * `counted` need.
 *
 * @example
 * ```ts
 * import { and, parser, text } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const version = parser(text(and(/\d+/, ".", /\d+/)));
 * assert.deepEqual(version.parse("1.20"), { ok: true, value: "1.20" });
 * ```
 */
export function text(item: Pattern): Rule<string> {
  return kept({ kind: "text", item: checkPattern("build text()", item) });
}

/**
 * Leaves the value of `item` out of the sequence that it stands in.
 *
 * @example
 * ```ts
 * import { and, drop, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const pair = parser(and(/\w+/, drop("="), /\w+/));
 * assert.deepEqual(pair.parse("a=b"), { ok: true, value: ["a", "b"] });
 * ```
 */
export function drop(item: Pattern): Dropped {
  return dropped({ kind: "drop", item: checkPattern("build drop()", item) });
}

/**
 * Says `name` in errors where `item` cannot begin. A mistake farther inside keeps its own message.
 *
 * @example
 * ```ts
 * import { label, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const result = parser(label("a port", /\d+/)).parse("http");
 * assert(!result.ok);
 * assert.equal(result.error.reason, 'expected a port, found "http"');
 * ```
 */
export function label<const P extends Pattern>(name: string, item: P): Rule<Infer<P>> {
  const action = "build label()";
  return kept({ kind: "label", name: checkString(action, name), item: checkPattern(action, item) });
}

/**
 * Turns off the parser's `skip` option within `item`.
 *
 * @example
 * ```ts
 * import { and, parser, token } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const length = parser(token(and(/\d+/, "px")), { skip: /\s+/ });
 * assert(length.matches(" 12px ") && !length.matches("12 px"));
 * ```
 */
export function token<const P extends Pattern>(item: P): Rule<Infer<P>> {
  return kept({ kind: "skipping", skip: undefined, item: checkPattern("build token()", item) });
}

/**
 * Skips `skip` between the parts of `item`, in place of what is skipped around it, also inside a
 * `token`. With `undefined` or `null` it skips nothing. Before and after `item` the outer rule
 * holds, so put the delimiters inside.
 *
 * @example
 * ```ts
 * import { between, or, parser, skipping, zeroOrMore } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const hole = skipping(/\s+/, between("{", /\w+/, "}"));
 * const template = parser(zeroOrMore(or(hole, /[^{]+/)));
 * assert.deepEqual(template.parse("to { name } !"), { ok: true, value: ["to ", "name", " !"] });
 * ```
 */
export function skipping<const P extends Pattern>(
  skip: Pattern | undefined | null,
  item: P,
): Rule<Infer<P>> {
  const action = "build skipping()";
  return kept({
    kind: "skipping",
    skip: skip === undefined || skip === null ? undefined : checkPattern(action, skip),
    item: checkPattern(action, item),
  });
}

/** Options for {@linkcode recover}. */
export interface RecoverOptions {
  /**
   * What to discard whole, such as a group in brackets, so that `until` cannot match inside it. It
   * is sought from the start of the bad item, and so may hold the mistake itself.
   */
  readonly over?: Pattern;
}

/**
 * Goes on after a mistake in `item`: reports it, discards the input up to the end of the next match
 * of `until`, and yields an error node. Use `followedBy` in `until` to leave a delimiter in place.
 * It never matches inside a comment or a quoted string. Recovery changes nothing for valid input.
 *
 * @example
 * ```ts
 * import { and, parser, recover, zeroOrMore } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const result = parser(zeroOrMore(recover(and(/\d+/, ";"), ";"))).parse("1;x;3;4y;");
 * assert(!result.ok);
 * assert.deepEqual(result.errors.map((error) => error.found), ["x", "y"]);
 * assert.equal(result.partial?.length, 4);
 * ```
 */
export function recover<const P extends Pattern>(
  item: P,
  until: Pattern,
  options: RecoverOptions = {},
): Rule<Infer<P> | RuleNode<"error", ParseError>> {
  const action = "build recover()";
  return kept({
    kind: "recover",
    item: checkPattern(action, item),
    until: checkPattern(action, until),
    over: options.over === undefined ? undefined : checkPattern(action, options.over),
  });
}
