/** Joins the pieces of a sample, with skipped text wherever two would run together. */

import type { Expr } from "../_core/ir.ts";
import type { Random } from "./random.ts";
import type { Restrictions } from "./restrictions.ts";
import type { Step } from "./steps.ts";

/** Text, after which `rival` must have no longer match, or a place for skipped text. */
export type Piece =
  | { readonly text: string; readonly rival?: Expr; readonly gap?: undefined }
  | { readonly text?: undefined; readonly gap: Step<"gap"> };

const BLANKS = [" ", "\n", "\t", "\r\n"];
const DRAWN_SEPARATORS = 6;
/** How far a token is followed into the text after it. The parser has the last word. */
const LOOKAHEAD = 200;
const WORDS = /^[\p{L}\p{N}_]{2}/u;

/** The pieces with nothing in their gaps. */
export function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ text = "" }) => text).join("");
}

export class Spacing {
  readonly #random: Random;
  readonly #restrictions: Restrictions;
  readonly #drawText: (step: Step) => string;
  readonly #separators = new Map<Step, string[]>();

  constructor(random: Random, restrictions: Restrictions, drawText: (step: Step) => string) {
    this.#random = random;
    this.#restrictions = restrictions;
    this.#drawText = drawText;
  }

  /** It works from the end, since where a token ends depends on all that follows it. */
  join(pieces: readonly Piece[], maxLength: number): string {
    const dense = this.#random.oneIn(4);
    let room = maxLength - textOf(pieces).length;
    let gap: Step<"gap"> | undefined;
    let ahead = "";
    const parts: string[] = [];
    for (let i = pieces.length - 1; i >= 0; i--) {
      const piece = pieces[i];
      if (piece.gap) gap = piece.gap;
      if (!piece.text) continue;
      // Two words are parted even where this grammar could tell them apart, as a lexer could not.
      const parted = room > 0 && (!dense || WORDS.test(piece.text.slice(-1) + ahead));
      const separator = gap && ahead ? this.#separator(piece, gap, ahead, parted) : "";
      parts.push(piece.text + separator);
      ahead = (piece.text + separator + ahead).slice(0, LOOKAHEAD);
      room -= separator.length;
      gap = undefined;
    }
    return parts.reverse().join("");
  }

  #separator(
    { text, rival }: { text: string; rival?: Expr },
    gap: Step<"gap">,
    ahead: string,
    parted: boolean,
  ): string {
    const stops = (token: string, expr: Expr | undefined, rest: string): boolean =>
      !expr || !token || this.#restrictions.longest(expr, token + rest) <= token.length;
    const separators = this.#separatorsOf(gap);
    return (parted ? [...separators, ""] : ["", ...separators]).find((separator) =>
      stops(text, rival, separator + ahead) && stops(separator, gap.skip, ahead)
    ) ?? "";
  }

  /** The plainest come first. */
  #separatorsOf(gap: Step<"gap">): string[] {
    if (!this.#separators.has(gap)) {
      const [piece] = gap.items;
      const blanks = BLANKS.filter((blank) => this.#restrictions.matches(gap.skip, blank));
      const length = blanks.length === 0 && piece.least < Infinity ? DRAWN_SEPARATORS : 0;
      this.#separators.set(gap, [
        ...blanks,
        ...Array.from({ length }, () => this.#drawText(piece)),
      ]);
    }
    return this.#separators.get(gap)!;
  }
}
