/** Test input that is drawn from a grammar text. */

import { checkString, wrongType } from "./_core/arguments.ts";
import { scopeOf } from "./_notation/registry.ts";
import { octetsOf, Sampler } from "./_samples/sampler.ts";
import type { Grammar } from "./grammar.ts";

/** Options for {@linkcode samples}. */
export interface SampleOptions {
  /** The rule. The default is the first, or in GBNF `root`. */
  readonly rule?: string;
  /** Any whole number. The same seed gives the same samples. The default is 0. */
  readonly seed?: number;
  /**
   * The longest sample, in UTF-16 units or in bytes. Without it, a sample has some 200 more than
   * the alternatives that it takes need, at the most, and never over 100,000.
   */
  readonly maxLength?: number;
  /** Whether to give near misses: samples with one small change, which the rule rejects. */
  readonly nearMisses?: boolean;
  /** Whether terminals are octets, and each sample is a `Uint8Array`. */
  readonly bytes?: boolean;
  /** The most states in the grammar, as for {@linkcode Grammar.parser}. */
  readonly maxSize?: number;
}

/**
 * Draws `count` strings that a rule derives, or that it just fails to. The rule's parser has judged
 * each. The first ones seek the alternatives that none has taken yet, and a larger count only adds
 * to the list.
 *
 * @example
 * ```ts
 * import { abnf, samples } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const grammar = abnf(`time = 2DIGIT ":" 2DIGIT [ "am" / "pm" ]`);
 * const { matches } = grammar.parser();
 * assert(samples(grammar, 50, { seed: 7 }).every(matches));
 * assert(!samples(grammar, 50, { nearMisses: true }).some(matches));
 * ```
 *
 * @throws {GrammarError} If the rule has no parser, or if nothing that fits can be drawn from it.
 */
export function samples(
  grammar: Grammar,
  count: number,
  options?: SampleOptions & { readonly bytes?: false },
): string[];
/** Draws `count` arrays of bytes, for a grammar whose terminals are octets. */
export function samples(
  grammar: Grammar,
  count: number,
  options: SampleOptions & { readonly bytes: true },
): Uint8Array[];
/** Draws `count` strings, or arrays of bytes, as `bytes` says. */
export function samples(
  grammar: Grammar,
  count: number,
  options?: SampleOptions,
): (string | Uint8Array)[];
export function samples(
  grammar: Grammar,
  count: number,
  options: SampleOptions = {},
): (string | Uint8Array)[] {
  const action = "draw samples";
  const scope = scopeOf(action, grammar);
  if (typeof options !== "object") throw wrongType(action, "an object of options", options);
  const { rule: name, seed = 0, maxLength, nearMisses, bytes = false, maxSize } = options;
  for (const [what, value] of Object.entries({ count, seed, maxLength: maxLength ?? 0 })) {
    if (typeof value !== "number") throw wrongType(action, `a number for ${what}`, value);
    if (Number.isSafeInteger(value) && (value >= 0 || what === "seed")) continue;
    throw new RangeError(`Cannot ${action}: ${what} must be a whole number, got ${value}`);
  }
  const rule = name === undefined ? scope.start : scope.require(checkString(action, name));
  const parser = grammar.parser(name, { keep: [], maxSize });
  const sampler = new Sampler(rule, parser, { seed, maxLength, bytes });
  return Array.from({ length: count }, () => {
    const text = nearMisses ? sampler.nearMiss() : sampler.sample();
    return bytes ? octetsOf(text) : text;
  });
}
