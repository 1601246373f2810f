/** Builds parsers from typed rules. */

import { checkCount, checkOffset, checkPattern, checkString } from "./_core/arguments.ts";
import { limitError } from "./_core/report.ts";
import { canCompile, compile, type Engine, type Outcome } from "./_peg/compile.ts";
import { PLANS } from "./_peg/inspection.ts";
import { plainEngine } from "./_peg/plain_engine.ts";
import { Plan } from "./_peg/plan.ts";
import { Recovery } from "./_peg/recovery.ts";
import { Steps } from "./_peg/steps.ts";
import { checkGrammar } from "./_rules/checks.ts";
import { placeEmptySpans } from "./_rules/empty_spans.ts";
import { removeLeftRecursion } from "./_rules/left_recursion.ts";
import { lower } from "./_rules/lower.ts";
import { lowerRegExp } from "./_rules/lower_regexp.ts";
import type { Infer, Parser, ParseResult, Pattern, PrefixParser, PrefixResult } from "./types.ts";

/** Options for {@linkcode parser}. */
export interface ParserOptions {
  /** Whitespace and comments: skipped any number of times between items, and at both ends. */
  readonly skip?: Pattern;
  /**
   * Whether literals and sets match in any case, by simple Unicode case folding. A `RegExp` gets the
   * `i` flag, and folds in that way if it has `u` or `v`. The default is `false`.
   */
  readonly ignoreCase?: boolean;
  /** What may not follow a `keyword`. The default is a letter, digit or `_` of any script. */
  readonly wordChar?: Pattern;
  /** How deeply rules may recur, at most. The default is 10,000. Any value is safe for the stack. */
  readonly maxDepth?: number;
  /** Whether to generate code where that is allowed. The default is `true`. */
  readonly compile?: boolean;
}

/** A parser for typed rules. */
export interface RuleParser<T> extends Parser<T> {
  /** Whether it runs generated code. The plain engine gives the same results, more slowly. */
  readonly compiled: boolean;
}

/**
 * Checks a grammar, and builds a parser for it.
 *
 * @example
 * ```ts
 * import { map, parser, separated } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const numbers = parser(separated(map(/\d+/, Number), ","), { skip: /\s+/ });
 * assert.deepEqual(numbers.parse("1, 2, 3"), { ok: true, value: [1, 2, 3] });
 * ```
 *
 * @throws {GrammarError} For a loop over something that can be empty, an unsupported left-recursive
 * cycle, or a literal that an earlier alternative hides.
 */
export function parser<const P extends Pattern>(
  start: P,
  options: ParserOptions = {},
): RuleParser<Infer<P>> & PrefixParser<Infer<P>> {
  const plan = planFor(start, options);
  const compiled = (options.compile ?? true) && canCompile();

  /** A function that runs one of the entries of the plan. Its code is generated on first use. */
  function runner(entry: "root" | "prefix", build: boolean): (text: string, at: number) => Outcome {
    let engine: Engine | undefined;
    return (text, at) => {
      const plain = plainEngine(plan, text);
      if (!compiled) return plain(plan[entry], at, build, 0, plan.slots.empty);
      return (engine ??= compile(plan, plan[entry], build))(text, at, plain);
    };
  }
  const builders = { root: runner("root", true), prefix: runner("prefix", true) };
  const matcher = runner("root", false);

  function read(entry: "root" | "prefix", text: string, at: number): PrefixResult<Infer<P>> {
    try {
      const { end, value } = builders[entry](text, at);
      if (end >= 0) return { ok: true, value: value as Infer<P>, end };
    } catch (thrown) {
      const error = limitError(text, thrown);
      return { ok: false, error, errors: [error] };
    }
    const diagnosis = new Recovery(Steps.of(plan), text).diagnose(plan[entry], at, compiled);
    return { ok: false, error: diagnosis.errors[0], ...diagnosis } as PrefixResult<Infer<P>>;
  }

  function parse(text: string): ParseResult<Infer<P>> {
    const result = read("root", checkString("parse", text), 0);
    return result.ok ? { ok: true, value: result.value } : result;
  }

  function parseAt(text: string, offset: number): PrefixResult<Infer<P>> {
    return read("prefix", checkString("parse", text), checkOffset("parse", text, offset));
  }

  function matches(text: string): boolean {
    checkString("match", text);
    try {
      return matcher(text, 0).end >= 0;
    } catch (thrown) {
      throw limitError(text, thrown);
    }
  }

  PLANS.set(parse, plan);
  return { parse, parseAt, matches, compiled };
}

function planFor(start: Pattern, options: ParserOptions): Plan {
  const action = "build parser";
  const maxDepth = checkCount(action, "maxDepth", options.maxDepth ?? 10_000, 0);
  const { root, prefix, crossings, origins } = lower(checkPattern(action, start), {
    ignoreCase: options.ignoreCase ?? false,
    skip: options.skip === undefined ? undefined : checkPattern(action, options.skip),
    wordChar: checkPattern(action, options.wordChar ?? /\p{ID_Continue}/u),
    lowerRegExp,
  });
  const analysis = removeLeftRecursion(root, crossings, origins);
  checkGrammar(root, analysis);
  return new Plan(root, prefix, placeEmptySpans(root, analysis), maxDepth);
}
