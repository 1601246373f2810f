/** Railroad diagrams, of grammar text and of typed rules. */

import { kindOf } from "../_internal/kind_of.ts";
import { checkCount, checkString, wrongType } from "./_core/arguments.ts";
import { quote } from "./_core/display.ts";
import { didYouMean } from "./_core/near_names.ts";
import { grammarSheet } from "./_diagram/grammar_sheet.ts";
import { pageOf } from "./_diagram/page.ts";
import { reachedIn, type Sheet, sheetOf } from "./_diagram/sheet.ts";
import { DEFAULT_WIDTH, MIN_WIDTH, svgOf } from "./_diagram/svg.ts";
import { typedParts } from "./_diagram/typed_parts.ts";
import { scopes } from "./_notation/registry.ts";
import { GrammarError } from "./errors.ts";
import type { Grammar } from "./grammar.ts";
import type { Dropped, Pattern, Rule } from "./types.ts";

/**
 * What can be drawn: a grammar text, a typed rule with all that it reaches, or typed rules under
 * names of your choice, as in `{ statement, expression }`.
 */
export type Drawable = Grammar | Rule<unknown> | Dropped | Readonly<Record<string, Pattern>>;

/** Options for {@linkcode diagram}. */
export interface DiagramOptions {
  /** The rule to draw. The default is the first, or in GBNF `root`. */
  readonly rule?: string;
  /** The width in pixels at which a long rule wraps. The default is 840, and the least is 200. */
  readonly width?: number;
}

/** Options for {@linkcode diagramPage}. */
export interface DiagramPageOptions extends DiagramOptions {
  /** The page has only what this rule reaches. By default it has every rule. */
  readonly rule?: string;
  /** The heading of the page. The default is the name of its first rule. */
  readonly title?: string;
}

const ACTION = "draw diagram";

/**
 * Draws the railroad diagram of one rule. The SVG stands alone, as a file or within a page, and
 * follows the reader's choice of light or dark.
 *
 * @example
 * ```ts
 * import { abnf, diagram } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const svg = diagram(abnf(`code = 1*4%x41-5A`));
 * assert(svg.includes("A–Z") && svg.includes("1 to 4 times"));
 * ```
 *
 * @throws {GrammarError} If the grammar has no such rule.
 */
export function diagram(grammar: Drawable, options: DiagramOptions = {}): string {
  const width = widthIn(options);
  const sheet = sheetFor(grammar, options.rule ?? scopes.get(grammar)?.start.name);
  const [first] = sheet.values();
  return svgOf(first, sheet, width, false);
}

/**
 * Makes a page of HTML that has the diagram of each rule, with links to the rules that it uses and
 * that use it. For grammar text it also has each rule's source, and the findings of `check()`. It
 * needs no script and no network.
 *
 * @example
 * ```ts
 * import { and, diagramPage, rule, separated } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const list = rule("list", and("[", separated(rule("number", /\d+/), ","), "]"));
 * assert(diagramPage(list).includes('<a href="#number">'));
 * ```
 *
 * @throws {GrammarError} If the grammar has no such rule.
 */
export function diagramPage(grammar: Drawable, options: DiagramPageOptions = {}): string {
  const width = widthIn(options);
  const sheet = sheetFor(grammar, options.rule);
  const [first] = sheet.values();
  return pageOf(sheet, {
    title: checkString(ACTION, options.title ?? first.name),
    width,
    findings: scopes.has(grammar) ? (grammar as Grammar).check(options.rule) : [],
    describe: (finding) => finding.message,
  });
}

function widthIn(options: DiagramOptions): number {
  if (typeof options !== "object") throw wrongType(ACTION, "an object of options", options);
  return checkCount(ACTION, "width", options.width ?? DEFAULT_WIDTH, MIN_WIDTH);
}

function sheetFor(grammar: Drawable, name: string | undefined): Sheet {
  if (name !== undefined) checkString(ACTION, name);
  const scope = scopes.get(grammar);
  if (scope) return grammarSheet(scope, name);
  const sheet = sheetOf(typedParts(rootsOf(grammar)));
  if (name === undefined) return sheet;
  const entries = [...sheet.values()];
  const entry = entries.find((each) => each.name === name);
  if (entry) return reachedIn(sheet, entry.part);
  const hint = didYouMean(name, entries.map((each) => each.name));
  throw new GrammarError(`Cannot find rule ${quote(name)}${hint}`, { rule: name });
}

function rootsOf(grammar: unknown): [name: string | undefined, rule: Pattern][] {
  const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
  const isRule = (value: unknown): value is Pattern => isObject(value) && "~kept" in value;
  if (isRule(grammar)) return [[undefined, grammar]];
  const entries = isObject(grammar) && !Array.isArray(grammar) ? Object.entries(grammar) : [];
  if (entries.length === 0) {
    throw wrongType(ACTION, "a result of abnf(), bnf() or ebnf(), or typed rules", grammar);
  }
  for (const [name, value] of entries) {
    if (isRule(value) || typeof value === "string" || kindOf(value) === "RegExp") continue;
    const hint = name === "parse" ? " (give the rule or the grammar, and not its parser)" : "";
    throw wrongType(ACTION, `a rule for ${quote(name)}${hint}`, value);
  }
  return entries;
}
