/** Small changes to a sample, of the kinds that a lax parser lets through. */

import { has, MAX_CODE_POINT } from "../_core/char_set.ts";
import { type Expr, reachable } from "../_core/ir.ts";
import { SURROGATES } from "./characters.ts";
import type { Random } from "./random.ts";

/** Often wrong, and seldom thought of. */
const STRAYS = [" ", "\n", "\0", "\x7f", "\xe9"];
/** Of a large set, such as all letters, only the first bounds are used. */
const MAX_BOUNDS = 32;

export class Editor {
  readonly #random: Random;
  /** The strings of the grammar, excluded ones too, and the characters at the edges of its sets. */
  readonly #scraps: string[];

  constructor(root: Expr, bytes: boolean, random: Random) {
    const fits = (code: number): boolean =>
      code >= 0 && code <= (bytes ? 0xff : MAX_CODE_POINT) && !has(SURROGATES, code);
    const scraps = reachable([root]).flatMap((expr) => {
      if (expr.kind !== "set") return spellingOf(expr) ?? [];
      return expr.set.slice(0, MAX_BOUNDS)
        .flatMap((bound, i) => [bound, i % 2 === 0 ? bound - 1 : bound + 1])
        .filter(fits).map((code) => String.fromCodePoint(code));
    });
    this.#random = random;
    this.#scraps = [...new Set([...scraps, ...STRAYS])]
      .filter((text) => text !== "" && [...text].every((char) => fits(char.codePointAt(0)!)));
  }

  /** Makes one change, which may well leave the text valid. */
  edit(text: string): string {
    const random = this.#random;
    const units = random.oneIn(3) ? text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [] : [...text];
    const at = random.below(units.length);
    const [unit = "", neighbor = ""] = units.slice(at, at + 2);
    const scrap = random.pick(this.#scraps);
    const code = unit.codePointAt(0) ?? 0;
    const next = String.fromCodePoint(code > 0 && code < 0xff ? code + random.pick([-1, 1]) : code);
    const otherCase = unit.replace(
      /[a-z]/i,
      (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 0x20),
    );
    const [removed, inserted] = random.pick<[number, string]>([
      [1, ""],
      [1, unit + unit],
      [2, neighbor + unit],
      [1, scrap],
      [1, scrap + unit],
      [1, unit + scrap],
      [1, next],
      [1, otherCase],
      [units.length, unit],
    ]);
    units.splice(at, removed, inserted);
    return units.join("");
  }
}

/** The text of a literal, also of one that matches in any case. */
function spellingOf(expr: Expr): string | undefined {
  if (expr.kind === "literal") return expr.text;
  const constant = expr.kind === "action" && expr.action.kind === "constant" && expr.action.value;
  return typeof constant === "string" ? constant : undefined;
}
