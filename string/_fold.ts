/** Tells apart the different words that a collator ties. */

/** The longest run of combining marks in Unicode's stream-safe text. */
const MAX_MARKS = 30;
/** Other shapes of the same character: spaces, Arabic presentation forms, full and half width. */
const SHAPES = /[\p{Zs}\ufb50-\ufdff\ufe70-\ufefc\uff01-\uffee]/gu;
/** Controls other than white space, and hints for glyphs, direction and line breaks. */
const HINTS = /(?![\s\x85])[\p{Cc}\p{Variation_Selector}\p{Bidi_Control}\xad\u200b\u2060]|\ufeff/gu;

/** Sorting a run of marks takes quadratic time. U+034F, which does not count, ends a run. */
export function streamSafe(text: string): string {
  return text.length <= MAX_MARKS ? text : text.replace(/\p{M}{30}(?=\p{M})/gu, "$&\u034f");
}

/**
 * Text without its case, shapes and hints. A dot above goes too, since whether that is a matter of
 * case depends on the language, and the collator has judged it.
 */
export function fold(text: string): string {
  const plain = text.replace(SHAPES, (char) => char.normalize("NFKD")).replace(HINTS, "");
  // The usual capital of ß is SS, which would make one word of Maße and Masse.
  const lower = streamSafe(plain).normalize("NFD").toLowerCase().replaceAll("ß", "ẞ");
  return lower.toUpperCase().replace(/\u0307|\u034f/g, "");
}
