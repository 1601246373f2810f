/** The state of the plain engine, and the ways for others to take part in a parse. */

import type { Expr, Failure } from "../_core/ir.ts";
import type { Wanted } from "./farthest_failure.ts";
import type { Context } from "./slots.ts";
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
  /** A frame of an earlier epoch belongs to a checkpoint, and is copied before it changes. */
  readonly epoch: number;
  /** The epoch in which the step began. */
  born: number;
  /** The number of parts or rounds that are finished. */
  index = 0;
  /** A position or a counter that the step needs again. */
  mark = 0;
  /** The values so far, or the outer value of a register. */
  held: unknown = undefined;
  /** The farthest failure before the step began, for steps that look at their own apart. */
  outerOffset = -1;
  outerWanted: Wanted = undefined;

  constructor(parent: Frame | undefined, step: Step, start: number, mode: number, epoch: number) {
    this.parent = parent;
    this.step = step;
    this.start = start;
    this.mode = mode;
    this.epoch = this.born = epoch;
  }
}

/** The runs of skipped text that are not blank, from the latest back. */
export interface Trail {
  readonly start: number;
  readonly end: number;
  readonly skip: Step;
  readonly context: Context;
  readonly earlier: Trail | undefined;
}

/** A match that the parse may come back to. */
export interface Match {
  readonly end: number;
  readonly value: unknown;
  readonly trail: Trail | undefined;
}

/** A state from which a parse can go on, as if a part of `frame`, or all of it, had matched. */
export interface Checkpoint {
  readonly frame: Frame;
  readonly depth: number;
  readonly seed: Match | undefined;
  readonly best: Match | undefined;
  readonly context: Context;
  readonly trail: Trail | undefined;
}

/** Repairs bad input. Without one, a `recover` step only matches its item. */
export interface Repairer {
  /** The error node that stands for a `recover` step at `start`, if there is one. */
  replacement(step: Step, start: number): { readonly end: number } | undefined;
  /**
   * Hears that a `recover` step ended at `end`, or failed with -1, and how far its item looked. It
   * may answer with an error node.
   */
  offer(
    checkpoint: Checkpoint,
    end: number,
    farthest: number,
  ): { readonly end: number } | undefined;
  /** Hears that an item of a sequence failed at the end of the input, and may supply its value. */
  complete(checkpoint: Checkpoint): { readonly value: unknown } | undefined;
  /** Whether an error node that covers nothing stands at `offset`. */
  hasEmptyNode(offset: number): boolean;
  /** Whether to stop at a failure, and leave the alternatives around the last error untried. */
  givesUp(farthest: number, wasted: number): boolean;
  /** What is missing, if a comment begins where a skip loop stopped. */
  unclosed(skip: Step, at: number, context: Context): Failure | undefined;
}

/** Some rounds of a loop, which hold nothing that an error or a repair depends on. */
export interface Shortcut {
  readonly end: number;
  readonly rounds: number;
  readonly values?: readonly unknown[];
}

/** Spares a parse that tracks failures the reading of good input. */
export interface Guide {
  /** A way past some matches of `round` in a row, from `at` on. With `build`, it has values. */
  shortcut(
    round: Expr,
    at: number,
    build: boolean,
    depth: number,
    context: Context,
  ): Shortcut | undefined;
}

/** Follows a parse. It hears of the watched steps, except inside terminals, skips and negations. */
export interface Watcher {
  /** Whether to keep a trail. */
  readonly keepsTrail?: boolean;
  /** Whether it has no use for the input after the next error. */
  readonly satisfied?: boolean;
  /** Hears that a skip loop took some text. */
  skipped?(skip: Step, start: number, end: number, context: Context): void;
  /** Hears of a comment whose end is missing at `offset`. */
  unclosed?(offset: number): void;
  enter?(step: Step, start: number): void;
  /** `end` is -1 for a failure. */
  leave?(step: Step, start: number, end: number, context: Context): void;
}
