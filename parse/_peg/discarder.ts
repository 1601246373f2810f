/** Finds where a parse goes on after a mistake. */

import { has, unitCount } from "../_core/char_set.ts";
import { type Expr, reachable } from "../_core/ir.ts";
import { Machine } from "./machine.ts";
import type { Context } from "./slots.ts";
import type { Steps } from "./steps.ts";

const QUOTES = "\"'`";
const WORD = /\p{ID_Continue}+/uy;

export class Discarder {
  readonly #steps: Steps;
  readonly #text: string;
  readonly #machine: Machine;
  /** The expressions that can begin with each quote. */
  readonly #strings = new Map<string, Expr[]>();
  /** Whether each `until` has a keyword in it. */
  readonly #byWords = new Map<Expr, boolean>();

  constructor(steps: Steps, text: string) {
    this.#steps = steps;
    this.#text = text;
    this.#machine = new Machine(steps.plan, text);
  }

  afterSkip(skip: Expr | undefined, at: number, context: Context): number {
    return skip ? this.#run(skip, at, context) : at;
  }

  /** Whether only blank lines and skipped text lie between two offsets. */
  isGap(skip: Expr | undefined, start: number, end: number, context: Context): boolean {
    let at = start;
    while ((at = this.afterSkip(skip, at, context)) < end && /\s/.test(this.#text[at])) at++;
    return at >= end;
  }

  /**
   * The end of the first match of `until` from `mistake` on, or -1 if there is none. Comments,
   * quoted strings and the matches of `over` are passed whole, and words are if it seeks a keyword.
   */
  discard(rule: Expr<"recover">, start: number, mistake: number, context: Context): number {
    const { until, over, skip } = rule;
    const text = this.#text;
    // A string or a group may begin before the mistake, and hold it.
    for (let at = start; at < text.length;) {
      const end = at < mistake ? -1 : this.#run(until, at, context);
      if (end >= 0) return end;
      let next = this.#afterComment(skip, at, context);
      // What looks like a comment may lie inside a token that was read up to the mistake.
      if (at < mistake && next > mistake) next = -1;
      if (next <= at && over) next = this.#run(over, at, context);
      if (next <= at) next = this.#afterString(at, mistake, context);
      if (next <= at && this.#seeksKeyword(until)) next = this.#afterWord(at, mistake);
      at = next > at ? next : at + unitCount(text.codePointAt(at)!);
    }
    return -1;
  }

  #run(expr: Expr, at: number, context: Context): number {
    return this.#machine.run(this.#steps.get(expr), at, 0, context);
  }

  /** Blank space is left for `until` to look at, since it may seek a line break. */
  #afterComment(skip: Expr | undefined, at: number, context: Context): number {
    if (!skip || /\s/.test(this.#text[at])) return -1;
    const end = this.#run((skip as Expr<"repeat">).item, at, context);
    return end < 0 ? -1 : at + this.#text.slice(at, end).trimEnd().length;
  }

  /** A string is the shortest text on one line, between two like quotes, that some rule matches. */
  #afterString(at: number, mistake: number, context: Context): number {
    const text = this.#text;
    const quote = text[at];
    if (!QUOTES.includes(quote)) return -1;
    const rules = this.#rulesFrom(quote);
    const ends = rules.map((rule) => this.#run(rule, at, context));
    // A string with the mistake in it matches no rule.
    if (rules.length > 0 && at < mistake && ends.every((end) => end <= at + 1)) {
      const close = text.indexOf(quote, at + 1);
      if (close >= mistake) ends.push(close + 1);
    }
    const end = Math.min(...ends.filter((each) => each > at + 1 && text[each - 1] === quote));
    return end === Infinity || /[\r\n]/.test(text.slice(at, end)) ? -1 : end;
  }

  #rulesFrom(quote: string): Expr[] {
    const { exprs, analysis, bound, slots } = this.#steps.plan;
    const isString = (expr: Expr): boolean => {
      if (expr.kind !== "sequence" && expr.kind !== "scanner") return false;
      const { first } = analysis.start(expr);
      // What takes a letter too is free text, in which a quote is no delimiter.
      return has(first, quote.charCodeAt(0)) && !has(first, 0x78) && !bound.has(expr) &&
        !slots.readBy(expr);
    };
    if (!this.#strings.has(quote)) this.#strings.set(quote, exprs.filter(isString));
    return this.#strings.get(quote)!;
  }

  #seeksKeyword(until: Expr): boolean {
    const isKeyword = (expr: Expr): boolean =>
      expr.kind === "label" && typeof expr.terminal === "string" && expr.item.kind === "sequence";
    if (!this.#byWords.has(until)) this.#byWords.set(until, reachable([until]).some(isKeyword));
    return this.#byWords.get(until)!;
  }

  #afterWord(at: number, mistake: number): number {
    WORD.lastIndex = at;
    if (!WORD.test(this.#text)) return -1;
    return at < mistake ? Math.min(WORD.lastIndex, mistake) : WORD.lastIndex;
  }
}
