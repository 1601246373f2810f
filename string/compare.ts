/** Comparing text without regard to case. */

import { fold, streamSafe } from "./_fold.ts";
import { checkText } from "./_scan.ts";

const MAX_COLLATORS = 64;
const collators = /* @__PURE__ */ new Map<string | undefined, Intl.Collator>();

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
  const collator = collatorFor(locale);
  checkText("compare", "text", a);
  checkText("compare", "text", b);
  const order = collator.compare(streamSafe(a), streamSafe(b));
  if (order !== 0 || a.toLowerCase() === b.toLowerCase()) return order;
  // A collator ties some different words, such as 10² and 102.
  const [x, y] = [fold(a), fold(b)];
  return x === y ? 0 : x < y ? -1 : 1;
}

/**
 * Whether two strings are the same but for case, by the rules of a locale. Variants such as full
 * width, and invisible control characters, do not count either.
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
  return compareIgnoreCase(a, b, locale) === 0;
}

function collatorFor(locale: string | undefined): Intl.Collator {
  let collator = collators.get(locale);
  if (collator) return collator;
  if (locale !== undefined) checkText("compare", "locale", locale);
  collator = new Intl.Collator(locale, { sensitivity: "accent" });
  if (collators.size === MAX_COLLATORS) collators.clear();
  collators.set(locale, collator);
  return collator;
}
