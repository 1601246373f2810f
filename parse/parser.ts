/** Builds parsers from typed rules. */

import { checkCount, checkPattern, checkString } from "./_core/arguments.ts";
import type { Expr } from "./_core/ir.ts";
import { limitError } from "./_core/report.ts";
import { canCompile, compile, type Deep, type Engine, type Outcome } from "./_peg/compile.ts";
import { BUILD, Machine } from "./_peg/machine.ts";
import { Plan } from "./_peg/plan.ts";
import { Recovery } from "./_peg/recovery.ts";
import { type Step, stepsOf } from "./_peg/steps.ts";
import { checkGrammar } from "./_rules/checks.ts";
import { placeEmptySpans } from "./_rules/empty_spans.ts";
import { removeLeftRecursion } from "./_rules/left_recursion.ts";
import { lower } from "./_rules/lower.ts";
import { lowerRegExp } from "./_rules/lower_regexp.ts";
import type { Infer, Parser, ParseResult, Pattern } from "./types.ts";

/** Options for {@linkcode parser}. */
export interface ParserOptions {
  /** Whitespace and comments: skipped any number of times between items, and at both ends. */
  readonly skip?: Pattern;
  /** Whether literals, sets and regular expressions match in any case. The default is `false`. */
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
): RuleParser<Infer<P>> {
  const plan = planFor(start, options);
  const compiled = (options.compile ?? true) && canCompile();
  const engines: (Engine | undefined)[] = [];
  let cachedSteps: Map<Expr, Step> | undefined;
  const steps = (): Map<Expr, Step> => cachedSteps ??= stepsOf(plan);

  function run(text: string, build: boolean): Outcome {
    let machine: Machine | undefined;
    const plain: Deep = (expr, offset, building, depth) => {
      machine ??= new Machine(plan, text);
      const end = machine.run(steps().get(expr)!, offset, building ? BUILD : 0, depth);
      return { end, value: machine.value };
    };
    if (!compiled) return plain(plan.root, 0, build, 0);
    return (engines[Number(build)] ??= compile(plan, build))(text, plain);
  }

  function parse(text: string): ParseResult<Infer<P>> {
    checkString("parse", text);
    try {
      const { end, value } = run(text, true);
      if (end >= 0) return { ok: true, value: value as Infer<P> };
    } catch (thrown) {
      const error = limitError(text, thrown);
      return { ok: false, error, errors: [error] };
    }
    const diagnosis = new Recovery(plan, steps(), text).diagnose();
    return { ok: false, error: diagnosis.errors[0], ...diagnosis } as ParseResult<Infer<P>>;
  }

  function matches(text: string): boolean {
    checkString("match", text);
    try {
      return run(text, false).end >= 0;
    } catch (thrown) {
      throw limitError(text, thrown);
    }
  }

  return { parse, matches, compiled };
}

function planFor(start: Pattern, options: ParserOptions): Plan {
  const action = "build parser";
  const maxDepth = checkCount(action, "maxDepth", options.maxDepth ?? 10_000, 0);
  const { root, skip } = lower(checkPattern(action, start), {
    ignoreCase: options.ignoreCase ?? false,
    skip: options.skip === undefined ? undefined : checkPattern(action, options.skip),
    wordChar: checkPattern(action, options.wordChar ?? /\p{ID_Continue}/u),
    lowerRegExp,
  });
  const analysis = removeLeftRecursion(root);
  checkGrammar(root, analysis, skip);
  return new Plan(root, placeEmptySpans(root, analysis), maxDepth);
}
