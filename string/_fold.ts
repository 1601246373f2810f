/** The form in which text is compared without regard to case. */

/** The longest run of combining marks in Unicode's stream-safe text. */
const MAX_MARKS = 30;
/** Controls that are not white space, soft hyphens, and marks for line breaks and direction. */
const IGNORED = /(?![\s\x85])[\p{Cc}\p{Bidi_Control}\u00ad\u200b\u2060]|\ufeff/gu;
/** Lower-case text without these is folded and composed already. */
const UNSETTLED = /[\p{Changes_When_NFKC_Casefolded}\p{M}\p{Cc}\p{Cf}\u1100-\u11ff]/u;

/** Sorting a run of marks takes quadratic time. U+034F, which does not count, ends a run. */
export function streamSafe(text: string): string {
  return text.length <= MAX_MARKS ? text : text.replace(/\p{M}{30}(?=\p{M})/gu, "$&\u034f");
}

/**
 * Unicode's canonical caseless form (full case folding, composed), with the rules that a language
 * has for the letter i. Full and half width, and what is in `IGNORED`, leave no trace.
 */
export function fold(text: string, language: string): string {
  const isTurkic = language === "tr" || language === "az";
  const lower = isTurkic ? text.toLocaleLowerCase("tr") : text.toLowerCase();
  if (!/[^ -~]/.test(lower) || !UNSETTLED.test(lower)) return lower;

  const narrow = text.replace(/[\u3000\uff01-\uffee]/g, (char) => char.normalize("NFKD"));
  // Composed first, so that the Turkish Î becomes î, and not a dotless ı with an accent.
  const composed = streamSafe(narrow.replace(IGNORED, "")).normalize("NFC");
  let folded = (isTurkic ? composed.toLocaleLowerCase("tr") : composed.toLowerCase())
    .normalize("NFD")
    // What is left is the likes of ß, ς and ﬁ. A dotless ı is not among them.
    .replace(/\p{Changes_When_Casefolded}/gu, (char) => char.toUpperCase().toLowerCase());
  // In Lithuanian a small i keeps its dot under an accent, where the capital has none.
  if (language === "lt") folded = folded.replace(/\u0307(?=[\u0300\u0301\u0303])/g, "");
  return folded.normalize("NFC").replaceAll("\u034f", "");
}
