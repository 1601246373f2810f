/**
 * Finds the errors in input that is known not to match, and builds what is good in it.
 *
 * A `recover` rule that fails is no sign of a mistake: a loop ends that way, and a later alternative
 * may match. So the parse first fails as a whole. Only then is one repair made at the farthest
 * failure, and the parse goes on from there. Either the rule that was at work becomes an error node,
 * or, at the end of the input, a missing delimiter is taken as read. A repair holds for every
 * alternative that reads the same text again.
 */

import type { Expr, Failure, Slot } from "../_core/ir.ts";
import { limitError, Reporter } from "../_core/report.ts";
import type { ParseError } from "../errors.ts";
import type { RuleNode } from "../types.ts";
import { Discarder } from "./discarder.ts";
import {
  BUILD,
  type Checkpoint,
  type Frame,
  type Match,
  type Repairer,
  TRACK,
  type Watcher,
} from "./frame.ts";
import { Machine } from "./machine.ts";
import { Scout } from "./scout.ts";
import type { Context } from "./slots.ts";
import type { Step, Steps } from "./steps.ts";
import { unclosedComment } from "./unclosed.ts";

/**
 * The steps, in all and for each unit of text, that may go into trying the alternatives around
 * errors. Past them, a `recover` rule that fails next to an error is taken for the next one at once.
 */
const PATIENCE = 1_000_000;
const PATIENCE_PER_UNIT = 50;

/**
 * Values are built on the way, and so each list around an error is built once more for it. After
 * this many errors the rest are sought without values, which one last pass then builds.
 */
const MAX_BUILT = 16;

type ErrorNode = RuleNode<"error", ParseError>;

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

export class Recovery implements Repairer {
  /** Where the parse ended, if it did, with the trail if the watcher asked for one. */
  match: Match | undefined;
  readonly #steps: Steps;
  readonly #text: string;
  readonly #watcher: Watcher | undefined;
  readonly #reporter: Reporter;
  readonly #discarder: Discarder;
  readonly #nodes = new Map<number, ErrorNode>();
  /** The latest error at each start, and the steps that were under way around its node. */
  readonly #repairs = new Map<number, { error: ParseError; around: Set<Step> }>();
  readonly #emptyNodes = new Set<number>();
  /** The sequences that may end early. */
  readonly #completed = new Set<number>();
  #failed: Candidate | undefined;
  #matched: Candidate | undefined;
  #incomplete: Checkpoint | undefined;
  /** The rule that would have become an error node, in case a completion leads nowhere. */
  #spared: Checkpoint | undefined;
  /** A rule whose recovery discarded nothing, because `until` matched at the error itself. */
  #stalled: Checkpoint | undefined;
  /** The error node that the last repair made, and its rule. */
  #latest: { checkpoint: Checkpoint; node: ErrorNode } | undefined;
  /** Whether the rest of the text was discarded, and with it whatever closed the rules around. */
  #exhausted = false;
  #lastUnclosed: { skip: Step; at: number; failure: Failure | undefined } | undefined;

  /** `reporter` may be that of a longer text, of which `text` is the front. */
  constructor(steps: Steps, text: string, watcher?: Watcher, reporter = new Reporter(text)) {
    this.#steps = steps;
    this.#text = text;
    this.#watcher = watcher;
    this.#reporter = reporter;
    this.#discarder = new Discarder(steps, text);
  }

  /** With `scouts`, generated code reads the good parts, of which a watcher then hears nothing. */
  diagnose(entry: Expr, start: number, scouts = false): Diagnosis {
    const errors: ParseError[] = [];
    try {
      return this.#findErrors(entry, start, scouts, errors);
    } catch (thrown) {
      return { errors: [...errors, limitError(this.#text, thrown)] };
    }
  }

  #findErrors(entry: Expr, start: number, scouts: boolean, errors: ParseError[]): Diagnosis {
    const { plan, recovers } = this.#steps;
    let machine!: Machine;
    let building = false;
    /** Reads from the start, with the repairs so far. */
    const read = (build: boolean): number => {
      building = build;
      this.#failed =
        this.#matched =
        this.#incomplete =
        this.#latest =
          undefined;
      const scout = scouts
        ? new Scout(this.#steps, this.#text, start, errors.at(-1)?.offset ?? -1)
        : undefined;
      machine = new Machine(plan, this.#text, this, this.#watcher, scout);
      const mode = build ? TRACK | BUILD : TRACK;
      return machine.run(this.#steps.get(entry), start, mode, plan.slots.empty);
    };
    let end: number | undefined = read(recovers);
    while (end !== undefined && end < 0) {
      const failure = machine.farthest.failure();
      const belongs = this.#belongsToLatest(failure);
      const isNew = failure.offset > (errors.at(-1)?.offset ?? -1) && !this.#exhausted && !belongs;
      if (isNew) {
        errors.push(this.#reporter.mismatch(failure));
        this.#stalled = undefined;
      }
      if (!recovers || this.#watcher?.satisfied) return { errors };
      const [error, atEnd] = [errors.at(-1)!, failure.offset === this.#text.length];
      if (atEnd && failure.opened !== undefined) {
        return this.#diagnoseBefore(failure.opened, error, entry, start, scouts);
      }
      const build = atEnd || errors.length <= MAX_BUILT;
      if (belongs) end = this.#extendLatest(machine, failure.offset);
      else if (isNew && build !== building) end = read(build);
      else end = this.#repair(machine, error, failure.offset);
      if (end !== undefined && end >= 0 && !building) end = read(true);
    }
    if (end === undefined) return { errors };
    this.match = { end, value: machine.value, trail: machine.trail };
    return { errors, partial: machine.value };
  }

  replacement(step: Step, start: number): ErrorNode | undefined {
    return this.#nodes.get(this.#key(step, start));
  }

  offer(checkpoint: Checkpoint, end: number, farthest: number): ErrorNode | undefined {
    const candidate = { checkpoint, end, reach: Math.max(end, farthest) };
    // Another alternative may have a `recover` of its own for a mistake that is known already.
    const known = this.#repairs.get(checkpoint.frame.start);
    if (known && !known.around.has(checkpoint.frame.step)) {
      const { error } = known;
      if (this.#stoppedAt(candidate, error.offset)) return this.#replace(checkpoint, error);
    }
    // Inner rules end first, so the innermost one wins a tie.
    if (end < 0 && candidate.reach > (this.#failed?.reach ?? -1)) this.#failed = candidate;
    if (end >= 0 && candidate.reach > (this.#matched?.reach ?? -1)) this.#matched = candidate;
  }

  complete(checkpoint: Checkpoint): { value: unknown } | undefined {
    const { step, start, index, mark } = checkpoint.frame;
    if (!this.#steps.recovers || isInText(checkpoint.frame)) return;
    const item = step.parts[index].expr;
    const skip = item.kind === "spaced" ? item.skip : undefined;
    if (this.#discarder.afterSkip(skip, mark, checkpoint.context) < this.#text.length) return;
    const captured = (slot: Slot): string =>
      checkpoint.context[this.#steps.plan.slots.indexOf(slot)]!.text;
    const supplied = step.places[index] < 0 ? { value: undefined } : fixedValue(item, captured);
    if (!supplied || this.#completed.has(this.#key(step, start))) return supplied;
    // The outermost sequence that got this far makes up the least: `[f` is not `[f()]`.
    if (start < (this.#incomplete?.frame.start ?? Infinity)) this.#incomplete = checkpoint;
  }

  hasEmptyNode(offset: number): boolean {
    return this.#emptyNodes.has(offset);
  }

  givesUp(farthest: number, wasted: number): boolean {
    if (wasted <= PATIENCE + PATIENCE_PER_UNIT * this.#text.length) return false;
    const completing = this.#completed.size > 0 && this.#incomplete !== undefined;
    return completing || this.#failed?.reach === farthest;
  }

  unclosed(skip: Step, at: number, context: Context): Failure | undefined {
    if (this.#lastUnclosed?.at !== at || this.#lastUnclosed.skip !== skip) {
      const failure = unclosedComment(this.#steps.plan, skip, this.#text, at, context);
      this.#lastUnclosed = { skip, at, failure };
    }
    return this.#lastUnclosed.failure;
  }

  /** An unclosed comment runs to the end, so the text before it is all that there is to read. */
  #diagnoseBefore(
    end: number,
    unclosed: ParseError,
    entry: Expr,
    start: number,
    scouts: boolean,
  ): Diagnosis {
    const front = new Recovery(
      this.#steps,
      this.#text.slice(0, end),
      this.#watcher,
      this.#reporter,
    );
    const diagnosis = front.diagnose(entry, start, scouts);
    this.match = front.match;
    return { ...diagnosis, errors: [...diagnosis.errors.filter((e) => e.offset < end), unclosed] };
  }

  /** Makes one repair and goes on. Returns the result of that, unless no repair is possible. */
  #repair(machine: Machine, error: ParseError, offset: number): number | undefined {
    const incomplete = this.#incomplete;
    const culprit = this.#culprit(offset)?.checkpoint ?? this.#spared;
    this.#spared = incomplete && culprit;
    this.#failed = this.#matched = this.#incomplete = undefined;
    if (incomplete) {
      this.#completed.add(this.#key(incomplete.frame.step, incomplete.frame.start));
      return machine.resumeIn(incomplete);
    }
    // If no rule around it takes the delimiter either, the delimiter itself is the mistake.
    const checkpoint = culprit ?? (error.offset < this.#text.length ? this.#stalled : undefined);
    if (!checkpoint) return undefined;
    const node = this.#replace(
      checkpoint,
      error,
      error.offset + (culprit ? 0 : error.found!.length),
    );
    this.#stalled = node.end === error.offset ? checkpoint : undefined;
    this.#latest = { checkpoint, node };
    return machine.resumeAfter(checkpoint, node);
  }

  /** The deeper lines under a bad line are its body, and no mistake of their own. */
  #belongsToLatest({ offset, line }: Failure): boolean {
    if (line !== "deeper" || !this.#latest) return false;
    const { checkpoint: { frame, context }, node } = this.#latest;
    const { skip } = frame.step.expr as Expr<"recover">;
    return node.end <= offset && this.#discarder.isGap(skip, node.end, offset, context);
  }

  /** Discards the line at `offset` too, and goes on. */
  #extendLatest(machine: Machine, offset: number): number {
    const { checkpoint, node: { value: error } } = this.#latest!;
    const node = this.#replace(checkpoint, error, offset + 1, offset);
    this.#failed =
      this.#matched =
      this.#incomplete =
      this.#stalled =
        undefined;
    this.#latest = { checkpoint, node };
    return machine.resumeAfter(checkpoint, node);
  }

  /** Makes an error node. `until` is sought after `from`, and what hides it after `since`. */
  #replace(
    { frame, context }: Checkpoint,
    error: ParseError,
    from = error.offset,
    since = frame.start,
  ): ErrorNode {
    const { step, start } = frame;
    const rule = step.expr as Expr<"recover">;
    const found = this.#exhausted ? -1 : this.#discarder.discard(rule, since, from, context);
    this.#exhausted = found < 0;
    const end = found < 0 ? this.#text.length : found;
    const node: ErrorNode = { rule: "error", value: error, start, end };
    this.#nodes.set(this.#key(step, start), node);
    if (end === start) this.#emptyNodes.add(start);
    const earlier = this.#repairs.get(start);
    const around = earlier?.error === error ? earlier.around : new Set<Step>();
    for (let each: Frame | undefined = frame; each?.start === start; each = each.parent) {
      around.add(each.step);
    }
    this.#repairs.set(start, { error, around });
    return node;
  }

  /** The rule that failed at `offset`, or the one that matched just before it, as in `[1 2]`. */
  #culprit(offset: number): Candidate | undefined {
    const failed = this.#failed?.reach === offset ? this.#failed : undefined;
    const matched = this.#matched;
    if (!matched || (failed && failed.checkpoint.frame.start >= matched.end)) return failed;
    return this.#stoppedAt(matched, offset) ? matched : failed;
  }

  #stoppedAt({ checkpoint, end, reach }: Candidate, offset: number): boolean {
    if (reach === offset || end < 0) return reach === offset;
    const { skip } = checkpoint.frame.step.expr as Expr<"recover">;
    const next = this.#discarder.afterSkip(skip, end, checkpoint.context);
    return next <= offset && this.#text.slice(next, offset).trim() === "";
  }

  #key(step: Step, start: number): number {
    return start * this.#steps.plan.exprs.length + step.id;
  }
}

/** Whether a frame is a part of a `text`, whose value would lack what is taken as read. */
function isInText(frame: Frame): boolean {
  while (frame.parent && !(frame.mode & BUILD)) frame = frame.parent;
  const { expr } = frame.step;
  return expr.kind === "action" && expr.action.kind === "text";
}

/** The value of a literal, a keyword or a captured text. */
function fixedValue(expr: Expr, captured: (slot: Slot) => string): { value: unknown } | undefined {
  switch (expr.kind) {
    case "literal":
      return { value: expr.text };
    case "label":
    case "spaced":
      return fixedValue(expr.item, captured);
    case "scanner":
      return expr.scanner.slot?.literal ? { value: captured(expr.scanner.slot) } : undefined;
    case "action":
      return expr.action.kind === "constant" ? expr.action : undefined;
    case "sequence": {
      const keyword = typeof expr.keep === "number" && expr.items.at(-1)!.kind === "lookahead";
      return keyword ? fixedValue(expr.items[expr.keep], captured) : undefined;
    }
  }
}
