/** Suggestions for misspelled names. */

import { listOf, quote } from "./display.ts";

/** A clause that offers the names nearest to a wrong one, or nothing if none is near. */
export function didYouMean(wrong: string, names: readonly string[]): string {
  const limit = Math.min(3, Math.ceil(wrong.length / 3));
  const distances = names.map((name) => distance(wrong.toLowerCase(), name.toLowerCase(), limit));
  const least = distances.reduce((a, b) => Math.min(a, b), limit);
  const near = [...new Set(names.filter((_, i) => distances[i] === least))].slice(0, 3);
  return near.length > 0 ? `; did you mean ${listOf(near.map(quote))}?` : "";
}

/** The edits, swaps included, that turn one text into another; anything above `limit` if many. */
function distance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit || a.length > 100) return Infinity;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
      );
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}
