/**
 * Finds the errors in input that is known not to match.
 *
 * A `recover` rule that fails is no sign of a mistake: a loop ends that way, and a later alternative
 * may match. So the parse first fails as a whole. Only then is the rule that was at work at the
 * farthest failure declared to be an error, and the parse goes on from just after it.
 */

import { unitCount } from "../_core/char_set.ts";
import type { Expr } from "../_core/ir.ts";
import { limitError, Reporter } from "../_core/report.ts";
import type { ParseError } from "../errors.ts";
import type { RuleNode } from "../types.ts";
import { BUILD, type Checkpoint, Machine, type Recoverer, TRACK } from "./machine.ts";
import type { Plan } from "./plan.ts";
import type { Step } from "./steps.ts";

interface Candidate {
  readonly checkpoint: Checkpoint;
  readonly end: number;
  /** How far the rule got, in a match or in a failure. */
  readonly reach: number;
}

/** The errors of a text, and its value with error nodes if the parse got to the end. */
export interface Diagnosis {
  readonly errors: readonly ParseError[];
  readonly partial?: unknown;
}

export class Recovery implements Recoverer {
  readonly #plan: Plan;
  readonly #steps: Map<Expr, Step>;
  readonly #text: string;
  readonly #nodes = new Map<number, RuleNode<"error", ParseError>>();
  #failed: Candidate | undefined;
  #matched: Candidate | undefined;
  #building = false;

  constructor(plan: Plan, steps: Map<Expr, Step>, text: string) {
    this.#plan = plan;
    this.#steps = steps;
    this.#text = text;
  }

  diagnose(): Diagnosis {
    const errors: ParseError[] = [];
    const root = this.#steps.get(this.#plan.root)!;
    try {
      if (!this.#findErrors(root, errors)) return { errors };
      this.#building = true;
      const machine = new Machine(this.#plan, this.#text, this);
      return machine.run(root, 0, BUILD) < 0 ? { errors } : { errors, partial: machine.value };
    } catch (thrown) {
      return { errors: [...errors, limitError(this.#text, thrown)] };
    }
  }

  replacement(step: Step, start: number): RuleNode | undefined {
    const key = this.#key(step, start);
    const node = this.#nodes.get(key);
    if (node?.end !== start) return node;
    // An empty node is used once in a pass, or a recursive rule could take it for ever.
    if (this.#building && this.#nodes.delete(key)) return node;
  }

  offer(checkpoint: Checkpoint, end: number, farthest: number): void {
    if (this.#nodes.has(this.#key(checkpoint.frame.step, checkpoint.frame.start))) return;
    const candidate = { checkpoint, end, reach: Math.max(end, farthest) };
    // Inner rules end first, so the innermost one wins a tie.
    if (end < 0 && candidate.reach > (this.#failed?.reach ?? -1)) this.#failed = candidate;
    if (end >= 0 && candidate.reach > (this.#matched?.reach ?? -1)) this.#matched = candidate;
  }

  failedAt(offset: number): boolean {
    return this.#failed?.reach === offset;
  }

  /** Returns whether the parse got past every error. */
  #findErrors(root: Step, errors: ParseError[]): boolean {
    const reporter = new Reporter(this.#text);
    const machine = new Machine(this.#plan, this.#text, this);
    /** A rule whose recovery discarded nothing, because `until` matched at the error itself. */
    let stalled: Checkpoint | undefined;
    for (let result = machine.run(root, 0, TRACK); result < 0;) {
      const failure = machine.farthest.failure();
      if (failure.offset > (errors.at(-1)?.offset ?? -1)) {
        errors.push(reporter.mismatch(failure));
        stalled = undefined;
      }
      const error = errors.at(-1)!;
      const culprit = this.#culprit(failure.offset)?.checkpoint;
      // If no rule around it takes the delimiter either, the delimiter itself is the mistake.
      const checkpoint: Checkpoint | undefined = culprit ?? (error.found ? stalled : undefined);
      if (!checkpoint) return false;
      const { step, start } = checkpoint.frame;
      const end = this.#synchronize(
        step.parts[1],
        error.offset + (culprit ? 0 : error.found!.length),
      );
      stalled = end === error.offset ? checkpoint : undefined;
      this.#nodes.set(this.#key(step, start), { rule: "error", value: error, start, end });
      this.#failed = this.#matched = undefined;
      result = machine.resume(checkpoint, end);
    }
    return true;
  }

  /** The rule that failed at `offset`, or the one that matched just before it, as in `[1 2]`. */
  #culprit(offset: number): Candidate | undefined {
    const failed = this.#failed?.reach === offset ? this.#failed : undefined;
    const matched = this.#matched;
    if (!matched || (failed && failed.checkpoint.frame.start >= matched.end)) return failed;
    const { skip } = matched.checkpoint.frame.step.expr as Expr<"recover">;
    const step = skip && this.#steps.get(skip);
    const next = step ? new Machine(this.#plan, this.#text).run(step, matched.end, 0) : matched.end;
    return matched.reach === offset || next === offset ? matched : failed;
  }

  /** The end of the first match of `until` from `at` on, or else the end of the text. */
  #synchronize(until: Step, at: number): number {
    const machine = new Machine(this.#plan, this.#text);
    for (; at < this.#text.length; at += unitCount(this.#text.codePointAt(at)!)) {
      const end = machine.run(until, at, 0);
      if (end >= 0) return end;
    }
    return at;
  }

  #key(step: Step, start: number): number {
    return start * this.#plan.exprs.length + step.id;
  }
}
