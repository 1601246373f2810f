/** Runs an expression on input of which only the front is known. */

import { has, unitCount } from "../_core/char_set.ts";
import type { Expr } from "../_core/ir.ts";

/** An outcome is the end of a match, or one of these. */
const FAILS = -1;
const UNKNOWN = -2;
/** Matches, and may end anywhere from the end of the known text on. */
const BEYOND = Infinity;

/** The steps after which the answer is "unknown". It also bounds the depth of the recursion. */
const MAX_STEPS = 1000;

export class Prefix {
  readonly #text: string;
  readonly #absent: Expr | undefined;
  #steps = 0;

  /** `absent` is known not to match at the end of `text`. */
  constructor(text: string, absent: Expr | undefined) {
    this.#text = text;
    this.#absent = absent;
  }

  /** The end of the match, if `expr` matches whatever follows the known text. */
  sureMatch(expr: Expr): number | undefined {
    this.#steps = 0;
    const end = this.#run(expr, 0);
    return end >= 0 ? end : undefined;
  }

  #run(expr: Expr, at: number): number {
    if (at < 0) return at;
    if (++this.#steps > MAX_STEPS) return UNKNOWN;
    const text = this.#text;
    if (expr === this.#absent && at === text.length) return FAILS;
    switch (expr.kind) {
      case "literal":
        if (text.startsWith(expr.text, at)) return at + expr.text.length;
        return expr.text.startsWith(text.slice(at)) ? UNKNOWN : FAILS;
      case "set": {
        if (at >= text.length) return UNKNOWN;
        const code = expr.units ? text.charCodeAt(at) : text.codePointAt(at)!;
        return has(expr.set, code) ? at + unitCount(code) : FAILS;
      }
      case "scanner":
        return at < text.length && !expr.scanner.nullable &&
            !has(expr.scanner.first, text.charCodeAt(at))
          ? FAILS
          : UNKNOWN;
      case "sequence":
        return expr.items.reduce((end, item) => this.#run(item, end), at);
      case "choice":
        return this.#choose(expr.items, at);
      case "repeat":
        return this.#loop(expr, at);
      case "lookahead": {
        const end = this.#run(expr.item, at);
        return end === UNKNOWN ? UNKNOWN : (end === FAILS) === expr.negative ? at : FAILS;
      }
      case "spaced": {
        const from = this.#run(expr.skip, at);
        const end = this.#run(expr.item, from);
        return end === from && from >= 0 && from !== BEYOND ? at : end;
      }
      case "call":
        return this.#run(expr.definition.body, at);
      case "seed":
        // Every alternative of a step goes on from the same place.
        return at;
      case "grow":
        return this.#run(expr.base, at) === FAILS ? FAILS : UNKNOWN;
      case "action":
      case "label":
      case "recover":
      case "mark":
        return this.#run(expr.item, at);
      default:
        return UNKNOWN;
    }
  }

  #choose(items: readonly Expr[], at: number): number {
    let unsure = false;
    for (const item of items) {
      const end = this.#run(item, at);
      if (end >= 0) return unsure ? BEYOND : end;
      unsure ||= end === UNKNOWN;
    }
    return unsure ? UNKNOWN : FAILS;
  }

  #loop({ item, next, min, max }: Expr<"repeat">, at: number): number {
    for (let count = 0; count < max; count++) {
      const end = this.#run(count === 0 ? item : next, at);
      if (end < 0) return count < min ? end : end === FAILS ? at : BEYOND;
      if (end === at && count >= min) break;
      at = end;
    }
    return at;
  }
}
