/** Comparing text without regard to case. */

import { fold, streamSafe } from "./_fold.ts";
import { checkText } from "./_scan.ts";

interface Rules {
  collator: Intl.Collator;
  language: string;
}

const MAX_LOCALES = 64;
const rulesByLocale = /* @__PURE__ */ new Map<string | undefined, Rules>();

/**
 * Orders two strings by a locale, the runtime's by default, ignoring case but not accents. The
 * result is negative or positive, or zero if {@linkcode equalsIgnoreCase} holds.
 *
 * @example
 * ```ts
 * import { compareIgnoreCase } from "@xtl/xtl/string";
 * import assert from "node:assert/strict";
 *
 * assert(compareIgnoreCase("ä", "Z", "de") < 0);
 * assert(compareIgnoreCase("ä", "Z", "sv") > 0);
 * ```
 *
 * @throws {RangeError} If the locale is not a valid language tag.
 */
export function compareIgnoreCase(a: string, b: string, locale?: string): number {
  const { collator, language } = rulesFor(locale);
  const [x, y] = [folded(a, language), folded(b, language)];
  // A collator ties some different words, such as 10² and 102.
  return x === y ? 0 : collator.compare(streamSafe(x), streamSafe(y)) || (x < y ? -1 : 1);
}

/**
 * Whether two strings are the same but for case, by Unicode's case folding and the locale's rules
 * for the letter i. Full and half width, and invisible control characters, do not count either.
 *
 * @example
 * ```ts
 * import { equalsIgnoreCase } from "@xtl/xtl/string";
 * import assert from "node:assert/strict";
 *
 * assert(equalsIgnoreCase("I", "i", "en"));
 * assert(equalsIgnoreCase("I", "ı", "tr"));
 * ```
 *
 * @throws {RangeError} If the locale is not a valid language tag.
 */
export function equalsIgnoreCase(a: string, b: string, locale?: string): boolean {
  const { language } = rulesFor(locale);
  return folded(a, language) === folded(b, language);
}

function rulesFor(locale: string | undefined): Rules {
  let rules = rulesByLocale.get(locale);
  if (rules) return rules;
  if (locale !== undefined) checkText("compare", "locale", locale);
  const collator = new Intl.Collator(locale, { sensitivity: "accent" });
  rules = {
    collator,
    language: new Intl.Locale(locale ?? collator.resolvedOptions().locale).language,
  };
  if (rulesByLocale.size === MAX_LOCALES) rulesByLocale.clear();
  rulesByLocale.set(locale, rules);
  return rules;
}

function folded(text: string, language: string): string {
  checkText("compare", "text", text);
  return fold(text, language);
}
