/**
 * The plain engine. It keeps its stack on the heap, so it runs where code generation is forbidden,
 * takes over from compiled code at great depths, and finds what failed input should have held.
 *
 * `#enter` begins a step, and `#advance` gives it the result of a part. Each returns the part to
 * begin next, or nothing when the step has its own result in `#at` and `value`.
 */

import type { Action, Expr } from "../_core/ir.ts";
import { exceeded } from "../_core/limit.ts";
import { Farthest, type Wanted } from "./farthest_failure.ts";
import {
  BUILD,
  type Checkpoint,
  Frame,
  type Guide,
  type Match,
  type Repairer,
  TRACK,
  type Trail,
  type Watcher,
} from "./frame.ts";
import { type Plan, remember, WORTH_REMEMBERING } from "./plan.ts";
import { bindIn, type Context, keyIn } from "./slots.ts";
import type { Step } from "./steps.ts";

interface Remembered extends Match {
  readonly offset: number;
  readonly wanted: Wanted;
  readonly epoch: number;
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
  /** What was skipped on the way to the position, if the watcher asks for it. */
  trail: Trail | undefined = undefined;
  readonly farthest = new Farthest();
  readonly #plan: Plan;
  readonly #text: string;
  readonly #repairer: Repairer | undefined;
  readonly #watcher: Watcher | undefined;
  readonly #guide: Guide | undefined;
  readonly #keepsTrail: boolean;
  readonly #memo = new Map<number | string, Remembered>();
  #lastRemembered = -1;
  #work = 0;
  #top: Frame | undefined = undefined;
  /** The position, or -1 while a failure passes up the stack. */
  #at = 0;
  #mode = 0;
  #depth = 0;
  #context: Context = [];
  /** The match so far of the innermost `grow`, and the best one of the innermost `longest`. */
  #seed: Match | undefined = undefined;
  #best: Match | undefined = undefined;
  /** The number of checkpoints taken. */
  #epoch = 0;
  /** Where and when the parse last went on after an error. */
  #resumedAt = -1;
  #resumedEpoch = 0;
  /** The work done, after errors, on input that came before them. */
  #wasted = 0;

  constructor(plan: Plan, text: string, repairer?: Repairer, watcher?: Watcher, guide?: Guide) {
    this.#plan = plan;
    this.#text = text;
    this.#repairer = repairer;
    this.#watcher = watcher;
    this.#guide = guide;
    this.#keepsTrail = watcher?.keepsTrail ?? false;
  }

  /** Returns the end of the match of `step` at `start`, or -1. */
  run(step: Step, start: number, mode: number, context: Context, depth = 0): number {
    if (idle.length === 0) {
      idle.push(new Machine(this.#plan, ""), new Frame(undefined, step, 0, 0, 0));
    }
    this.#top = undefined;
    this.#mode = mode;
    this.#context = context;
    this.#depth = depth;
    this.#at = start;
    return this.#loop(step);
  }

  /** Goes on from the checkpoint of a `recover` step, which yields `node`. */
  resumeAfter(checkpoint: Checkpoint, node: { readonly end: number }): number {
    this.#restore(checkpoint, node.end);
    this.#memo.clear();
    this.#top = checkpoint.frame.parent;
    this.#rewindTrail(checkpoint.frame.start);
    this.#succeed(node.end, node);
    return this.#loop(undefined);
  }

  /** Goes on from the checkpoint of a sequence, whose repairer will now complete it. */
  resumeIn(checkpoint: Checkpoint): number {
    this.#restore(checkpoint, checkpoint.frame.mark);
    this.#top = checkpoint.frame;
    this.farthest.note(this.#text.length, undefined);
    this.#at = -1;
    return this.#loop(undefined);
  }

  #checkpoint(frame: Frame): Checkpoint {
    this.#epoch++;
    return {
      frame,
      depth: this.#depth,
      seed: this.#seed,
      best: this.#best,
      context: this.#context,
      trail: this.trail,
    };
  }

  #restore(checkpoint: Checkpoint, at: number): void {
    this.farthest.reset();
    this.#depth = checkpoint.depth;
    this.#seed = checkpoint.seed;
    this.#best = checkpoint.best;
    this.#context = checkpoint.context;
    this.trail = checkpoint.trail;
    this.#resumedAt = at;
    this.#resumedEpoch = ++this.#epoch;
  }

  #loop(step: Step | undefined): number {
    while (true) {
      while (step !== undefined) step = this.#enter(step);
      let frame = this.#top;
      if (frame === undefined) return this.#at;
      if (frame.epoch !== this.#epoch) frame = this.#top = copyOf(frame, this.#epoch);
      this.#mode = frame.mode;
      step = this.#advance(frame);
      if (step === undefined) this.#top = frame.parent;
      if (frame.start < this.#resumedAt && this.#givesUp(frame)) return -1;
      if (this.trail !== undefined && this.#at >= 0) this.#rewindTrail(this.#at);
    }
  }

  /** Asks the repairer when a sequence that holds the last error fails at an item after it. */
  #givesUp({ step, born, mark }: Frame): boolean {
    if (this.#at < this.#resumedAt) this.#wasted++;
    return this.#at < 0 && step.kind === "sequence" && born < this.#resumedEpoch &&
      mark >= this.#resumedAt && this.#repairer!.givesUp(this.farthest.offset, this.#wasted);
  }

  #rewindTrail(to: number): void {
    while (this.trail !== undefined && this.trail.end > to) this.trail = this.trail.earlier;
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
    const { offset, wanted } = this.farthest;
    this.farthest.offset = frame.outerOffset;
    this.farthest.wanted = frame.outerWanted;
    this.farthest.note(offset, wanted);
  }

  #fail(step: Step): undefined {
    if (this.#mode & TRACK) this.farthest.note(this.#at, step);
    this.#at = -1;
  }

  #succeed(end: number, value: unknown): undefined {
    this.#at = end;
    this.value = value;
  }

  #match(): Match {
    return { end: this.#at, value: this.value, trail: this.trail };
  }

  #returnTo(match: Match | undefined): undefined {
    if (match === undefined) this.#at = -1;
    else {
      this.#succeed(match.end, match.value);
      this.trail = match.trail;
    }
  }

  #cannotStart(step: Step): boolean {
    return step.guard !== undefined && step.guard.match(this.#text, this.#at, true) < 0;
  }

  #enter(step: Step): Step | undefined {
    const text = this.#text;
    const at = this.#at;
    const mode = this.#mode;
    if (!(mode & TRACK) && this.#cannotStart(step)) return this.#fail(step);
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
      case "sequence":
      case "bind": {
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
        if (skip.onlyRun && item.guard !== undefined && !this.#keepsTrail) {
          this.#consumeRun(skip);
          return item;
        }
        this.#push(step);
        this.#mode = 0;
        break;
      }
      case "call":
        if (!(step.expr as Expr<"call">).nested) break;
        if (this.#repairer?.hasEmptyNode(at) && this.#isOpen(step)) return this.#fail(step);
        if (++this.#depth > this.#plan.maxDepth && !this.#cannotStart(step)) {
          throw exceeded(at, "nesting exceeds the depth", "maxDepth", this.#plan.maxDepth);
        }
        this.#push(step);
        break;
      case "memo": {
        const known = at > this.#lastRemembered ? undefined : this.#memo.get(this.#key(step, at));
        // No completion can improve on a match that reaches the last token already.
        if (known && (known.epoch >= this.#resumedEpoch || known.end >= this.#resumedAt)) {
          return this.#recall(known);
        }
        this.#pushApart(step).mark = this.#work++;
        break;
      }
      case "lookahead":
        this.#pushApart(step);
        this.#mode &= (step.expr as Expr<"lookahead">).negative ? 0 : TRACK;
        break;
      case "grow":
        if (this.#plan.judged.has(step.expr)) this.#mode |= BUILD;
        this.#push(step).held = this.#seed;
        break;
      case "seed":
        return this.#returnTo(this.#seed);
      case "longest":
        this.#push(step).held = this.#best;
        this.#best = undefined;
        break;
      case "mark":
      case "unrivaled":
        this.#push(step);
        break;
      case "refine":
      case "counted":
        this.#pushApart(step);
        this.#mode |= BUILD;
        break;
      case "scanner":
        return this.#scan(step);
      case "recover": {
        const node = this.#repairer?.replacement(step, at);
        if (node) return this.#succeed(node.end, node);
        if (this.#repairer && mode & TRACK) this.#pushApart(step);
        break;
      }
      case "watch":
        if (!(mode & TRACK) || this.#watcher === undefined) break;
        this.#push(step);
        this.#watcher.enter?.(step, at);
        break;
    }
    return step.parts[0];
  }

  #advance(frame: Frame): Step | undefined {
    const { step, start, mode } = frame;
    const at = this.#at;
    switch (step.kind) {
      case "sequence":
        return at < 0 ? this.#complete(frame) : this.#takeItem(frame);
      case "bind":
        if (frame.index === 1) {
          const [slot] = step.slots!;
          this.#context = this.#context.with(slot, this.#context[slot]!.outer);
        } else if (at >= 0) {
          const bound = (step.expr as Expr<"bind">).read(this.#text, start, at);
          this.#context = bindIn(this.#context, step.slots![0], bound);
        }
        return at < 0 ? undefined : this.#takeItem(frame);
      case "repeat": {
        const { item, next, min, max } = step.expr as Expr<"repeat">;
        const stalled = at === frame.mark && max === Infinity && (frame.index > 0 || item === next);
        if (at < 0 || stalled) {
          return this.#succeed(frame.index < min ? -1 : frame.mark, this.#list(frame, frame.index));
        }
        if (mode & BUILD) (frame.held as unknown[])[frame.index] = this.value;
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
          if (this.#repairer !== undefined) this.#noteSkip(frame);
          return step.parts[1];
        }
        if (at !== frame.mark || at === start) return;
        this.#at = start;
        return mode & BUILD ? step.parts[2] : undefined;
      case "call":
        this.#depth--;
        return;
      case "memo":
        if (this.#work - frame.mark > WORTH_REMEMBERING) this.#remember(frame);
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
      case "longest":
        this.#returnTo(this.#best);
        this.#best = frame.held as Match | undefined;
        return;
      case "mark":
        if (at > (this.#best?.end ?? -1)) this.#best = this.#match();
        return;
      case "unrivaled":
        return this.#nextRival(frame);
      case "refine":
        if (at >= 0 && !(0, (step.expr as Expr<"refine">).test)(this.value, { start, end: at })) {
          this.farthest.reset();
          this.#at = -1;
        }
        return this.#rejoin(frame);
      case "counted":
        return this.#count(frame);
      case "recover": {
        const node = this.#repairer!.offer(this.#checkpoint(frame), at, this.farthest.offset);
        if (node) {
          this.#succeed(node.end, node);
          this.farthest.reset();
        }
        return this.#rejoin(frame);
      }
      case "watch":
        this.#watcher!.leave?.(step, start, at, this.#context);
        return;
    }
  }

  /**
   * The first `length` values of a frame. They are stored by index, and a repaired parse hands out
   * copies, so that the frames of checkpoints can share the array with those that go on.
   */
  #list({ held }: Frame, length: number): unknown {
    return this.#repairer === undefined ? held : (held as unknown[] | undefined)?.slice(0, length);
  }

  #takeItem(frame: Frame): Step | undefined {
    const place = frame.step.places[frame.index++];
    if (frame.mode & BUILD && place >= 0) (frame.held as unknown[])[place] = this.value;
    return this.#nextItem(frame);
  }

  #nextItem(frame: Frame): Step | undefined {
    const { step, index, held, mode } = frame;
    if (index < step.parts.length) {
      frame.mark = this.#at;
      if (step.places[index] < 0) this.#mode &= ~BUILD;
      return step.parts[index];
    }
    if (!(mode & BUILD)) return;
    const { keep } = step.expr as Expr<"sequence">;
    this.value = typeof keep === "number" ? (held as unknown[])[0] : this.#list(frame, keep.length);
  }

  /** Goes on with a sequence that lacks an item at the end of the input, if the repairer has one. */
  #complete(frame: Frame): Step | undefined {
    if (this.#repairer === undefined || this.farthest.offset < this.#text.length) return;
    if (!(frame.mode & TRACK) || frame.mark === frame.start) return;
    const supplied = this.#repairer.complete(this.#checkpoint(frame));
    if (!supplied) return;
    this.#succeed(frame.mark, supplied.value);
    return this.#takeItem(frame);
  }

  #nextRound(frame: Frame): Step | undefined {
    const { parts, chars, expr } = frame.step;
    if (chars !== undefined && !(frame.mode & BUILD)) frame.index += this.#consumeRun(frame.step);
    else if (this.#guide !== undefined && frame.mode & TRACK) this.#takeShortcut(frame);
    frame.mark = this.#at;
    if (frame.index < (expr as Expr<"repeat">).max) {
      return parts[frame.index === 0 ? 0 : parts.length - 1];
    }
    this.value = this.#list(frame, frame.index);
  }

  #takeShortcut(frame: Frame): void {
    const loop = frame.step.expr as Expr<"repeat">;
    if (frame.index === 0 && loop.item !== loop.next) return;
    // The guide knows nothing of repairs.
    if (this.#at <= this.#resumedAt || !this.#plan.isOpenEnded(loop)) return;
    const build = (frame.mode & BUILD) !== 0;
    const shortcut = this.#guide!.shortcut(loop.next, this.#at, build, this.#depth, this.#context);
    if (shortcut === undefined) return;
    shortcut.values?.forEach((value, i) => (frame.held as unknown[])[frame.index + i] = value);
    frame.index += shortcut.rounds;
    this.#at = shortcut.end;
    this.#work += WORTH_REMEMBERING;
  }

  /** Consumes what a loop can without running its item, and returns the number of characters. */
  #consumeRun({ chars, units }: Step): number {
    let count = 0;
    for (let end; (end = chars!.match(this.#text, this.#at, units)) >= 0; count++) this.#at = end;
    return count;
  }

  #count(frame: Frame): Step | undefined {
    const at = this.#at;
    if (at < 0) return this.#rejoin(frame);
    if (frame.index === 0) {
      if (!Number.isInteger(this.value) || (this.value as number) < 0) {
        this.farthest.reset();
        this.#at = frame.start;
        this.#fail(frame.step);
        return this.#rejoin(frame);
      }
      frame.held = [this.value];
    } else if (frame.mode & BUILD) (frame.held as unknown[])[frame.index] = this.value;
    // Only an error node can be empty, and it then stands for all the items that are missing.
    const stalled = frame.index > 0 && at === frame.mark;
    const held = frame.held as unknown[];
    frame.mark = at;
    if (frame.index++ < (held[0] as number) && !stalled) return frame.step.parts[1];
    this.value = held.slice(1, frame.index);
    return this.#rejoin(frame);
  }

  #grow(frame: Frame): Step | undefined {
    if (this.#at > (frame.index === 0 ? -1 : this.#seed!.end)) {
      frame.index++;
      this.#seed = this.#match();
      this.#at = frame.start;
      return frame.step.parts[1];
    }
    if (frame.index > 0) this.#returnTo(this.#seed);
    this.#seed = frame.held as Match | undefined;
  }

  #nextRival(frame: Frame): Step | undefined {
    if (frame.index === 0) frame.held = this.#match();
    const own = frame.held as Match;
    if (own.end < 0 || this.#at > own.end) return this.#returnTo(undefined);
    if (++frame.index === frame.step.parts.length) return this.#returnTo(own);
    this.#at = frame.start;
    this.#mode = 0;
    return frame.step.parts[frame.index];
  }

  /** Whether a call is already under way here, which only an empty error node can bring about. */
  #isOpen(call: Step): boolean {
    for (let frame = this.#top; frame?.start === this.#at; frame = frame.parent) {
      if (frame.step === call) return true;
    }
    return false;
  }

  /** Looks at the text that a `spaced` step has just skipped, and at what stopped it. */
  #noteSkip({ step, start, mark: end, mode }: Frame): void {
    const [text, skip, context] = [this.#text, step.parts[0], this.#context];
    if (this.#keepsTrail && /\S/.test(text.slice(start, end))) {
      this.#rewindTrail(start);
      this.trail = { start, end, skip, context, earlier: this.trail };
    }
    if (mode & TRACK && end > start) this.#watcher?.skipped?.(skip, start, end, context);
    if (!(mode & TRACK) || step.chars!.match(text, end, true) < 0) return;
    const failure = this.#repairer!.unclosed(skip, end, context);
    if (!failure) return;
    this.farthest.note(failure.offset, failure);
    this.#watcher?.unclosed?.(failure.offset);
  }

  #remember(frame: Frame): void {
    const { offset, wanted } = this.farthest;
    const [end, epoch] = [this.#at, this.#epoch];
    const entry = { end, value: this.value, trail: this.trail, offset, wanted, epoch };
    remember(this.#memo, this.#key(frame.step, frame.start), entry);
    this.#lastRemembered = Math.max(this.#lastRemembered, frame.start);
    this.#work = frame.mark + 1;
  }

  #recall(known: Remembered): undefined {
    this.farthest.note(known.offset, known.wanted);
    if (known.trail !== undefined && known.end >= 0) {
      const inside: Trail[] = [];
      for (
        let run: Trail | undefined = known.trail;
        run && run.start >= this.#at;
        run = run.earlier
      ) {
        inside.push(run);
      }
      this.trail = inside.reduceRight((earlier, run) => ({ ...run, earlier }), this.trail);
    }
    return this.#succeed(known.end, known.value);
  }

  #scan(step: Step): undefined {
    const { scanner } = step.expr as Expr<"scanner">;
    const [text, start] = [this.#text, this.#at];
    const binding = step.slots && this.#context[step.slots[0]];
    const end = this.#at = scanner.scan(text, start, binding);
    if (this.#mode & TRACK) {
      const failure = scanner.explain(text, start, binding);
      if (end < 0 || failure.offset > end || failure.line) {
        this.farthest.note(failure.offset, failure);
      }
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

  #key(step: Step, at: number): number | string {
    const place = (at * this.#plan.memoPoints.size + step.id) * 4 + this.#mode;
    return step.slots ? keyIn(this.#context, step.slots, place) : place;
  }
}

function copyOf(frame: Frame, epoch: number): Frame {
  const copy = new Frame(frame.parent, frame.step, frame.start, frame.mode, epoch);
  copy.born = frame.born;
  copy.index = frame.index;
  copy.mark = frame.mark;
  copy.held = frame.held;
  copy.outerOffset = frame.outerOffset;
  copy.outerWanted = frame.outerWanted;
  return copy;
}

function needsValue(action: Action): boolean {
  return action.kind === "node" || action.kind === "map";
}
