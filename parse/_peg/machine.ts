/**
 * The plain engine. It keeps its stack on the heap, so it runs where code generation is forbidden,
 * takes over from compiled code at great depths, and finds what failed input should have held.
 */

import type { Action, Expr } from "../_core/ir.ts";
import { exceeded } from "../_core/limit.ts";
import { Farthest, type Wanted } from "./farthest_failure.ts";
import { type Plan, remember, WORTH_REMEMBERING } from "./plan.ts";
import type { Step } from "./steps.ts";

/** The bits of a mode: whether to build values, and whether to track failures. */
export const BUILD = 1;
export const TRACK = 2;

/** A step that waits for one of its parts. */
export class Frame {
  readonly parent: Frame | undefined;
  readonly step: Step;
  readonly start: number;
  readonly mode: number;
  readonly epoch: number;
  /** The number of parts or rounds that are finished. */
  index = 0;
  /** A position or a counter that the step needs again. */
  mark = 0;
  /** The values so far, or an outer seed. */
  held: unknown = undefined;
  /** The farthest failure before the step began, for steps that look at their own apart. */
  outerOffset = -1;
  outerWanted: Wanted = undefined;

  constructor(parent: Frame | undefined, step: Step, start: number, mode: number, epoch: number) {
    this.parent = parent;
    this.step = step;
    this.start = start;
    this.mode = mode;
    this.epoch = epoch;
  }
}

/** The state just after a `recover` step, from which a parse can go on as if it had matched. */
export interface Checkpoint {
  readonly frame: Frame;
  readonly depth: number;
  readonly seedEnd: number;
}

/** Decides what `recover` steps do. Without one, they only match their item. */
export interface Recoverer {
  /** The error node that stands for the step at `start`, if there is one. */
  replacement(step: Step, start: number): { readonly end: number } | undefined;
  /** Reports that a step ended at `end`, or failed with -1, and how far its item looked. */
  offer(checkpoint: Checkpoint, end: number, farthest: number): void;
  /** Whether a step has failed after looking as far as `offset`. */
  failedAt(offset: number): boolean;
}

interface Remembered {
  readonly end: number;
  readonly value: unknown;
  readonly offset: number;
  readonly wanted: Wanted;
}

/**
 * V8 discards the optimized code for a class when its last instance is collected, which would make
 * the first parse after every full collection several times slower. One idle machine prevents that.
 */
const idle: unknown[] = [];

/** One parse of one text. */
export class Machine {
  /** The value of the last match. */
  value: unknown = undefined;
  readonly farthest = new Farthest();
  readonly #plan: Plan;
  readonly #text: string;
  readonly #recoverer: Recoverer | undefined;
  readonly #memo = new Map<number, Remembered>();
  #lastRemembered = -1;
  #work = 0;
  #top: Frame | undefined = undefined;
  /** The position, or -1 while a failure passes up the stack. */
  #at = 0;
  #mode = 0;
  /** First sets know nothing of error nodes, so they cannot be trusted when building those. */
  #guarded = true;
  #depth = 0;
  #seedEnd = 0;
  #seedValue: unknown = undefined;
  /** Frames of an earlier epoch belong to a checkpoint, and are copied before they change. */
  #epoch = 0;
  /** Where the parse last went on after an error. */
  #resumedAt = -1;

  constructor(plan: Plan, text: string, recoverer?: Recoverer) {
    this.#plan = plan;
    this.#text = text;
    this.#recoverer = recoverer;
  }

  /** Returns the end of the match of `step` at `start`, or -1. */
  run(step: Step, start: number, mode: number, depth = 0): number {
    if (idle.length === 0) {
      idle.push(new Machine(this.#plan, ""), new Frame(undefined, step, 0, 0, 0));
    }
    this.#top = undefined;
    this.#mode = mode;
    this.#guarded = !(this.#recoverer && mode & BUILD);
    this.#depth = depth;
    return this.#loop(step, start);
  }

  /** Goes on from a checkpoint, with its step ending at `end`. */
  resume({ frame, depth, seedEnd }: Checkpoint, end: number): number {
    this.#memo.clear();
    this.farthest.reset();
    this.#top = frame.parent;
    this.#depth = depth;
    this.#seedEnd = seedEnd;
    this.#resumedAt = end;
    return this.#loop(undefined, end);
  }

  #loop(step: Step | undefined, at: number): number {
    this.#at = at;
    while (true) {
      while (step !== undefined) step = this.#enter(step);
      let frame = this.#top;
      if (frame === undefined) return this.#at;
      if (frame.start < this.#resumedAt && this.#isNextError(frame)) return -1;
      if (frame.epoch !== this.#epoch) {
        const copy = new Frame(frame.parent, frame.step, frame.start, frame.mode, this.#epoch);
        frame = this.#top = Object.assign(copy, frame, { epoch: this.#epoch });
      }
      this.#mode = frame.mode;
      step = this.#advance(frame);
      if (step === undefined) this.#top = frame.parent;
    }
  }

  /**
   * Whether a sequence that holds an error now fails at a `recover` step. Trying the alternatives
   * around it would read all of it again for each error.
   */
  #isNextError({ step }: Frame): boolean {
    return this.#at < 0 && step.kind === "sequence" &&
      this.#recoverer!.failedAt(this.farthest.offset);
  }

  #push(step: Step): Frame {
    return this.#top = new Frame(this.#top, step, this.#at, this.#mode, this.#epoch);
  }

  /** Pushes a frame that tracks failures apart from those before it. */
  #pushApart(step: Step): Frame {
    const frame = this.#push(step);
    frame.outerOffset = this.farthest.offset;
    frame.outerWanted = this.farthest.wanted;
    this.farthest.reset();
    return frame;
  }

  #rejoin(frame: Frame): undefined {
    this.farthest.note(frame.outerOffset, frame.outerWanted);
  }

  #fail(step: Step): undefined {
    if (this.#mode & TRACK) this.farthest.note(this.#at, step);
    this.#at = -1;
  }

  #succeed(end: number, value: unknown): undefined {
    this.#at = end;
    this.value = value;
  }

  #cannotStart(step: Step): boolean {
    return step.guard !== undefined && step.guard.match(this.#text, this.#at, true) < 0;
  }

  /** Begins a step. Returns the part to begin next, or nothing when the step has its result. */
  #enter(step: Step): Step | undefined {
    const text = this.#text;
    const at = this.#at;
    const mode = this.#mode;
    if (!(mode & TRACK) && this.#guarded && this.#cannotStart(step)) return this.#fail(step);
    switch (step.kind) {
      case "literal": {
        const literal = (step.expr as Expr<"literal">).text;
        return text.startsWith(literal, at)
          ? this.#succeed(at + literal.length, literal)
          : this.#fail(step);
      }
      case "set": {
        const end = step.chars!.match(text, at, step.units);
        return end < 0 ? this.#fail(step) : this.#succeed(end, mode & BUILD && text.slice(at, end));
      }
      case "sequence": {
        const frame = this.#push(step);
        if (mode & BUILD) frame.held = [];
        return this.#nextItem(frame) ?? void (this.#top = frame.parent);
      }
      case "repeat": {
        if (step.onlyRun && mode === 0) {
          if (this.#consumeRun(step) < (step.expr as Expr<"repeat">).min) this.#at = -1;
          return;
        }
        const frame = this.#push(step);
        if (mode & BUILD) frame.held = [];
        return this.#nextRound(frame) ?? void (this.#top = frame.parent);
      }
      case "choice":
        if (step.parts.length === 0) return this.#fail(step);
        this.#push(step);
        break;
      case "action":
        if (!(mode & BUILD)) break;
        this.#push(step);
        if (!needsValue((step.expr as Expr<"action">).action)) this.#mode &= ~BUILD;
        break;
      case "label":
        if (!(mode & TRACK)) break;
        if (this.#cannotStart(step) && (step.expr as Expr<"label">).atomic) return this.#fail(step);
        this.#pushApart(step);
        if ((step.expr as Expr<"label">).atomic) this.#mode &= ~TRACK;
        break;
      case "spaced": {
        const [skip, item] = step.parts;
        // An item that cannot be empty gives nothing back, so plain whitespace needs no frame.
        if (skip.onlyRun && item.guard !== undefined) {
          this.#consumeRun(skip);
          return item;
        }
        this.#push(step);
        this.#mode = 0;
        break;
      }
      case "call":
        if (!(step.expr as Expr<"call">).nested) break;
        if (++this.#depth > this.#plan.maxDepth && !this.#cannotStart(step)) {
          throw exceeded(at, "nesting exceeds the depth", "maxDepth", this.#plan.maxDepth);
        }
        this.#push(step);
        break;
      case "memo": {
        const known = at > this.#lastRemembered ? undefined : this.#memo.get(this.#key(step, at));
        if (known === undefined) {
          this.#pushApart(step).mark = this.#work++;
          break;
        }
        this.farthest.note(known.offset, known.wanted);
        return this.#succeed(known.end, known.value);
      }
      case "lookahead":
        this.#pushApart(step);
        this.#mode &= (step.expr as Expr<"lookahead">).negative ? 0 : TRACK;
        break;
      case "grow": {
        const frame = this.#push(step);
        frame.mark = this.#seedEnd;
        frame.held = this.#seedValue;
        break;
      }
      case "seed":
        return this.#succeed(this.#seedEnd, this.#seedValue);
      case "scanner":
        return this.#scan(step);
      case "recover": {
        const node = this.#recoverer?.replacement(step, at);
        if (node) return this.#succeed(node.end, node);
        if (this.#recoverer && mode & TRACK) this.#pushApart(step);
        break;
      }
    }
    return step.parts[0];
  }

  /** Takes the result of a part. Returns the next part, or nothing when the step has its result. */
  #advance(frame: Frame): Step | undefined {
    const { step, start, mode } = frame;
    const at = this.#at;
    switch (step.kind) {
      case "sequence":
        if (at < 0) return;
        if (mode & BUILD && step.keeps[frame.index]) (frame.held as unknown[]).push(this.value);
        frame.index++;
        return this.#nextItem(frame);
      case "repeat": {
        const { item, next, min, max } = step.expr as Expr<"repeat">;
        const stalled = at === frame.mark && max === Infinity && (frame.index > 0 || item === next);
        if (at < 0 || stalled) {
          return this.#succeed(frame.index < min ? -1 : frame.mark, frame.held);
        }
        if (mode & BUILD) (frame.held as unknown[]).push(this.value);
        frame.index++;
        return this.#nextRound(frame);
      }
      case "choice":
        if (at >= 0 || ++frame.index === step.parts.length) return;
        this.#at = start;
        return step.parts[frame.index];
      case "action":
        if (at >= 0) this.value = this.#apply((step.expr as Expr<"action">).action, start, at);
        return;
      case "label":
        if (this.farthest.offset <= start && (at < 0 || this.farthest.offset === start)) {
          this.farthest.reset();
          this.farthest.note(start, step);
        }
        return this.#rejoin(frame);
      case "spaced":
        if (frame.index++ === 0) {
          frame.mark = at;
          return step.parts[1];
        }
        if (at !== frame.mark || at === start) return;
        this.#at = start;
        return mode & BUILD ? step.parts[2] : undefined;
      case "call":
        this.#depth--;
        return;
      case "memo":
        if (this.#work - frame.mark > WORTH_REMEMBERING) {
          const { offset, wanted } = this.farthest;
          remember(this.#memo, this.#key(step, start), {
            end: at,
            value: this.value,
            offset,
            wanted,
          });
          this.#lastRemembered = Math.max(this.#lastRemembered, start);
          this.#work = frame.mark + 1;
        }
        return this.#rejoin(frame);
      case "lookahead": {
        const { negative } = step.expr as Expr<"lookahead">;
        if (at >= 0) this.farthest.reset();
        this.#rejoin(frame);
        this.#succeed((at < 0) === negative ? start : -1, undefined);
        if (at >= 0 && negative && mode & TRACK) this.farthest.note(start, step);
        return;
      }
      case "grow":
        return this.#grow(frame);
      case "recover": {
        const checkpoint = { frame, depth: this.#depth, seedEnd: this.#seedEnd };
        this.#recoverer!.offer(checkpoint, at, this.farthest.offset);
        this.#epoch++;
        return this.#rejoin(frame);
      }
    }
  }

  #nextItem({ step, index, held, mode }: Frame): Step | undefined {
    if (index < step.parts.length) {
      if (!step.keeps[index]) this.#mode &= ~BUILD;
      return step.parts[index];
    }
    if (!(mode & BUILD)) return;
    this.value = typeof (step.expr as Expr<"sequence">).keep === "number"
      ? (held as unknown[])[0]
      : held;
  }

  #nextRound(frame: Frame): Step | undefined {
    const { parts, chars, expr } = frame.step;
    if (chars !== undefined && !(frame.mode & BUILD)) frame.index += this.#consumeRun(frame.step);
    frame.mark = this.#at;
    if (frame.index === (expr as Expr<"repeat">).max) return this.#succeed(this.#at, frame.held);
    return parts[frame.index === 0 ? 0 : parts.length - 1];
  }

  /** Consumes what a loop can without running its item, and returns the number of characters. */
  #consumeRun({ chars, units }: Step): number {
    let count = 0;
    for (let end; (end = chars!.match(this.#text, this.#at, units)) >= 0; count++) this.#at = end;
    return count;
  }

  #grow(frame: Frame): Step | undefined {
    if (this.#at > (frame.index === 0 ? -1 : this.#seedEnd)) {
      frame.index++;
      this.#seedEnd = this.#at;
      this.#seedValue = this.value;
      this.#at = frame.start;
      return frame.step.parts[1];
    }
    if (frame.index > 0) this.#succeed(this.#seedEnd, this.#seedValue);
    this.#seedEnd = frame.mark;
    this.#seedValue = frame.held;
  }

  #scan(step: Step): undefined {
    const { scanner } = step.expr as Expr<"scanner">;
    const [text, start] = [this.#text, this.#at];
    const end = this.#at = scanner.scan(text, start);
    if (this.#mode & TRACK) {
      const failure = scanner.explain(text, start);
      if (end < 0 || failure.offset > end) this.farthest.note(failure.offset, failure);
    }
    if (end >= 0 && this.#mode & BUILD) {
      this.value = scanner.build ? scanner.build(text, start, end) : text.slice(start, end);
    }
  }

  #apply(action: Action, start: number, end: number): unknown {
    switch (action.kind) {
      case "text":
        return this.#text.slice(start, end);
      case "constant":
        return action.value;
      case "node":
        return { rule: action.name, value: this.value, start, end };
      case "map": {
        const { fn, spread } = action;
        return spread
          ? fn(...this.value as unknown[], { start, end })
          : fn(this.value, { start, end });
      }
    }
  }

  #key(step: Step, at: number): number {
    return (at * this.#plan.memoPoints.size + step.id) * 4 + this.#mode;
  }
}

function needsValue(action: Action): boolean {
  return action.kind === "node" || action.kind === "map";
}
