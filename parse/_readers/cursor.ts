/** What a reader works with: a cursor over grammar text, and the description of its notation. */

import { quote } from "../_core/display.ts";
import { EMPTY, type Expr } from "../_core/ir.ts";
import type { Source } from "./source.ts";
import {
  type Doubt,
  type Reference,
  reference,
  type RuleParts,
  type WrittenRule,
} from "./written.ts";

/** Brackets nest no deeper in a real grammar, and the readers recur on them. */
const MAX_NESTING = 100;
const BLANK = /[\s\u200b]+/y;

/** The confidence of a reading that detection takes for none, though it may be asked for. */
export const UNLIKELY = -2;

export interface Notation {
  /** What messages call it. */
  readonly title: string;
  /** The function that loads it. */
  readonly family: "abnf" | "bnf" | "ebnf";
  /** What the head of a rule looks like, even a faulty one. Sticky, with the group `name`. */
  readonly head: RegExp;
  /** A sticky pattern, or the length of the comment at an offset, which is 0 if there is none. */
  readonly comment: RegExp | ((text: string, offset: number) => number);
  /** Whether a second definition of a name adds alternatives. Otherwise it is a mistake. */
  readonly accumulates?: boolean;
  /** The start rule, where that is not the first. */
  readonly start?: string;
  /** Reads one definition, from its head on. */
  readRule(cursor: Cursor): RuleParts;
  /** Amends the rules with what only all of them show. */
  review?(rules: readonly WrittenRule[]): readonly WrittenRule[];
}

/** What readers throw. It is cheap, since detection and extraction expect many. */
export class Misread {
  readonly reason: string;
  readonly offset: number;
  /** Whether the text is in the notation, and plainly means what the notation does not say. */
  readonly refusal: boolean;
  /** What to advise, unless the whole text shows something better. */
  readonly advice: string | undefined;

  constructor(reason: string, offset: number, refusal: boolean, advice?: string) {
    this.reason = reason;
    this.offset = offset;
    this.refusal = refusal;
    this.advice = advice;
  }
}

/** For each text, the head of each rule by its name. */
const heads = /* @__PURE__ */ new WeakMap<Source, Map<string, string>>();

export class Cursor {
  readonly source: Source;
  /** The text of the source, as far as it may be read. */
  readonly text: string;
  /** Where the next token begins. */
  offset: number;
  /** Where the last token ended. */
  end: number;
  /** The name of the rule being read. */
  rule: string | undefined;
  /** How strongly what was read speaks for this notation, against others that can read it too. */
  confidence = 0;
  readonly #notation: Notation;
  #doubts: Doubt[] = [];
  #nesting = 0;

  constructor(source: Source, notation: Notation, start = 0, end: number = source.text.length) {
    this.source = source;
    this.text = source.text.slice(0, end);
    this.#notation = notation;
    this.offset = this.end = start;
    this.#skip();
  }

  get done(): boolean {
    return this.offset === this.text.length;
  }

  /** The blanks and comments before the next token. */
  get gap(): string {
    return this.text.slice(this.end, this.offset);
  }

  readRule(): WrittenRule {
    const { source, offset } = this;
    const doubts: Doubt[] = this.#doubts = [];
    try {
      return { ...this.#notation.readRule(this), source, offset, end: this.end, doubts };
    } catch (error) {
      if (!(error instanceof Misread) || error.refusal || doubts.length === 0) throw error;
      // What was doubtful just before is the likely cause.
      const advice = error.advice ?? `before it, ${doubts.at(-1)!.reason}`;
      throw this.fail(error.reason, error.offset, advice);
    }
  }

  peek(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.offset;
    try {
      return token.exec(this.text);
    } catch {
      // The stack of a regular expression holds some millions of characters.
      throw this.tooLong(this.offset);
    }
  }

  /** Consumes a sticky `token` if it is next, and the blanks and comments after it. */
  take(token: RegExp): RegExpExecArray | null {
    const match = this.peek(token);
    if (match) this.advance(match[0].length);
    return match;
  }

  advance(length: number): void {
    this.end = this.offset += length;
    this.#skip();
  }

  /** Reads what is between `open` and `close`, if `open` is next. */
  bracketed(open: string, close: string, read: () => Expr): Expr | undefined {
    const { offset, text } = this;
    if (!text.startsWith(open, offset)) return undefined;
    if (++this.#nesting > MAX_NESTING) {
      throw this.fail(`brackets nest more than ${MAX_NESTING} deep`);
    }
    this.advance(open.length);
    const body = read();
    this.#nesting--;
    if (!text.startsWith(close, this.offset)) {
      throw this.unexpected(
        `${quote(close)} for the ${quote(open)} on line ${this.source.lineOf(offset)}`,
      );
    }
    this.advance(close.length);
    return body;
  }

  reference(name: string, offset: number, details: Partial<Reference> = {}): Expr {
    return reference({ name, source: this.source, offset, ...details });
  }

  /** The comment before the next token, as the prose that stands in place of any element. */
  commentAsProse(): Expr | undefined {
    const match = /^(\s*)[/(]\*([^]*?)\*[/)]/.exec(this.gap);
    if (!match) return undefined;
    const [offset, words] = [this.end + match[1].length, match[2].trim().replace(/\s+/g, " ")];
    this.end += match[0].length;
    if (/^(?:empty|nothing|epsilon|ε|)$/i.test(words)) return EMPTY;
    return this.reference(words, offset, { prose: true });
  }

  /** The head of the rule of this name, if the text seems to define one anywhere. */
  headOf(name: string): string | undefined {
    if (!heads.has(this.source)) {
      const anywhere = new RegExp(`(?:^|[;.])[^\\S\\r\\n]*(${this.#notation.head.source})`, "gmu");
      const found = [...this.source.text.matchAll(anywhere)];
      heads.set(this.source, new Map(found.map((match) => [match.groups!.name, match[1]])));
    }
    return heads.get(this.source)!.get(name);
  }

  vouch(confidence: number): void {
    this.confidence = Math.max(this.confidence, confidence);
  }

  /** Notes a reading that someone could mean, and that many do not. */
  doubt(reason: string, offset: number = this.offset): void {
    this.#doubts.push({ reason, offset });
  }

  /** The error for a reading that no one could mean. */
  refuse(reason: string, offset: number = this.offset): Misread {
    return new Misread(reason, offset, true);
  }

  /** The error for text that is not in the notation. */
  fail(reason: string, offset: number = this.offset, advice?: string): Misread {
    return new Misread(reason, offset, false, advice);
  }

  tooLong(offset: number): Misread {
    return this.fail("what begins here is too long to be part of a grammar", offset);
  }

  unexpected(expected: string): Misread {
    const char = this.peek(/./suy)?.[0];
    if (char === undefined) return this.fail(`expected ${expected}, found the end of the grammar`);
    if (/[‘-‟«»]/.test(char)) {
      return this.fail(`${char} is a curly quote; replace it with a straight one`);
    }
    if (/["']/.test(char) && !this.peek(/"[^"\r\n]*"|'[^'\r\n]*'/y)) {
      const curly = this.peek(/[^\r\n]*[‘-‟]/y) ? "; a curly quote does not close it" : "";
      return this.fail(`the string is not closed on its line${curly}`);
    }
    const directive = this.peek(/<\?\w+\?>/y)?.[0];
    if (directive) {
      return this.fail(`${directive} is a directive of a parser generator, which is not read`);
    }
    if (this.peek(/\/\*(?![^]*\*\/)/y)) return this.fail('the comment is not closed by "*/"');
    return this.fail(`expected ${expected}, found ${quote(char)}`);
  }

  #skip(): void {
    const { comment } = this.#notation;
    for (let length = 1; length > 0; this.offset += length) {
      length = this.peek(BLANK)?.[0].length ??
        (comment instanceof RegExp
          ? this.peek(comment)?.[0].length ?? 0
          : comment(this.text, this.offset));
    }
  }
}
