/** The types that rules and parsers share. */

import type { ParseError } from "./errors.ts";

/** A rule whose matches have values of type `T`. Rules are inert until a parser is built. */
export interface Rule<T> {
  /** Carries the type of the value. It is absent at run time. */
  readonly "~value"?: { readonly type: T };
  /** Marks a rule whose value a sequence keeps. */
  readonly "~kept": true;
}

/** A rule that adds nothing to the tuple of a sequence. Elsewhere its value is `undefined`. */
export interface Dropped {
  /** Marks a rule whose value a sequence leaves out. */
  readonly "~kept": false;
}

/** Whatever can stand for a rule. A string is a literal, and a `RegExp` yields its match. */
export type Pattern = string | RegExp | Rule<unknown> | Dropped;

/** The value of a pattern: `Infer<"a" | RegExp | Rule<number>>` is `string | number`. */
export type Infer<P> = P extends string ? P
  : P extends RegExp ? string
  : P extends Rule<infer T> ? T
  : undefined;

/**
 * The value of a sequence: `Values<["a", Dropped, Rule<number>]>` is `["a", number]`.
 *
 * @internal
 */
export type Values<P extends readonly unknown[], Done extends unknown[] = []> = P extends
  readonly [infer Head, ...infer Tail]
  ? Values<Tail, Head extends Dropped ? Done : [...Done, Infer<Head>]>
  : P extends readonly [] ? Done
  : [...Done, ...Infer<Exclude<P[number], Dropped>>[]];

/**
 * Any value at all. As a constraint it keeps the literal types of strings in an object, so that
 * `() => ({ kind: "call" })` can yield a member of a discriminated union.
 *
 * @internal
 */
export type Mapped =
  | { readonly [key: string]: "" | NonNullable<unknown> | null | undefined }
  | NonNullable<unknown>
  | null
  | undefined
  | void;

/** A part of the input: `text.slice(start, end)`. It has no skipped text at either end. */
export interface Span {
  /** The offset of the first UTF-16 unit. */
  readonly start: number;
  /** The offset after the last one. */
  readonly end: number;
}

/** The value of a named rule. */
export interface RuleNode<Name extends string = string, T = unknown> extends Span {
  /** The name of the rule. A `switch` on it narrows a union of nodes. */
  readonly rule: Name;
  /** The value of the body of the rule. */
  readonly value: T;
}

/** The value of a parse, or why there is none. */
export type ParseResult<T> =
  | { readonly ok: true; readonly value: T }
  | {
    readonly ok: false;
    /** The first error. */
    readonly error: ParseError;
    /** Every error, in the order of the input. Only `recover` gives more than one. */
    readonly errors: readonly ParseError[];
    /** The value with error nodes in it, if `recover` got past every error. */
    readonly partial?: T;
  };

/** A parser. It keeps nothing between calls, and its functions need no `this`. */
export interface Parser<T> {
  /** Parses all of `text`. Bad input is a result, and never an exception. */
  readonly parse: (text: string) => ParseResult<T>;
  /**
   * Tells whether all of `text` matches, and builds no values.
   *
   * @throws {ParseError} At a limit, since the answer is then unknown.
   */
  readonly matches: (text: string) => boolean;
}

/** The value of a part of a text with the offset after it, or why there is none. */
export type PrefixResult<T> =
  | { readonly ok: true; readonly value: T; readonly end: number }
  | Extract<ParseResult<T>, { readonly ok: false }>;

/** A parser that can also read a part of a text. */
export interface PrefixParser<T> extends Parser<T> {
  /**
   * Parses what begins at `offset`, and leaves the rest. Spans and errors count from the start of
   * `text`.
   */
  readonly parseAt: (text: string, offset: number) => PrefixResult<T>;
}
