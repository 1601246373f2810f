/** Strings and sets of characters, as boxes that show every character. */

import { type CharSet, complement, MAX_CODE_POINT, rangesOf } from "../_core/char_set.ts";
import { codeOf } from "../_core/display.ts";
import { box, type Figure, sequenceOf } from "./figure.ts";

/** Stands for a space within a string. */
const OPEN_BOX = "\u2423";
/** A run of characters that can be seen, and of spaces, or else any one character. */
const RUN = /((?:(?![\u2423\u2800\p{DI}])[\p{L}\p{N}\p{P}\p{S}]\p{M}*| )+)|[^]/gu;
const NAMES: Record<number, string> = { 9: "tab", 10: "LF", 13: "CR", 32: "space" };
/** A set such as that of all letters has hundreds of ranges. */
const MAX_RANGES = 24;

function isGraphic(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}

/** Above ASCII, a code says more than a glyph does: it may be an octet, or lack a font. */
function nameOf(code: number): string {
  return isGraphic(code) ? String.fromCharCode(code) : NAMES[code] ?? codeOf(code);
}

export function literalFigure(text: string, caseless = false): Figure {
  return sequenceOf(Array.from(text.matchAll(RUN), ([run, visible]) => {
    const code = run.codePointAt(0)!;
    if (!visible || run === " ") return box("set", nameOf(code));
    if (code > 0x7f && run === String.fromCodePoint(code) && !caseless) {
      return box("set", `${run} (${codeOf(code)})`);
    }
    const cased = caseless && run.toLowerCase() !== run.toUpperCase();
    return { ...box("literal", run.replaceAll(" ", OPEN_BOX)), caseless: cased };
  }));
}

export function setFigure(set: CharSet): Figure {
  if (set.length === 0) return box("words", "nothing");
  if (set.length === 2 && set[0] === set[1]) return literalFigure(String.fromCodePoint(set[0]));
  const missing = complement(set, MAX_CODE_POINT);
  if (missing.length === 0) return box("set", "any character");
  // A class such as [^\0-\x20<>] has as many ranges as gaps.
  const negated = missing.length < set.length || missing.length === set.length && set.length > 4 &&
      set.at(-1) === MAX_CODE_POINT;
  if (negated) return box("set", `any character but ${listed(missing)}`);
  const list = listed(set);
  return box("set", list.includes(" ") ? `one of ${list}` : list);
}

function listed(set: CharSet): string {
  const ranges = rangesOf(set);
  const shown = ranges.length > MAX_RANGES ? ranges.slice(0, MAX_RANGES / 2) : ranges;
  const entries = shown.map(([low, high]) => {
    const graphic = isGraphic(low) && isGraphic(high);
    // Few know the order of the signs by heart.
    const signs = graphic && /\W/.test(String.fromCharCode(low, high));
    if (high - low >= (signs ? 4 : 2)) return [low, high].map(graphic ? nameOf : codeOf).join("–");
    return Array.from({ length: high - low + 1 }, (_, i) => nameOf(low + i)).join(" ");
  });
  const more = ranges.length - shown.length;
  return entries.join(" ") + (more > 0 ? ` and ${more} more ranges` : "");
}
