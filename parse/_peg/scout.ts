/**
 * Carries the plain engine over the good part of failed input.
 *
 * An error tells only of the farthest failure. So once a later round of a loop has matched past all
 * that the earlier rounds looked at, those can add nothing to it, and the engine need not read them.
 * A variant of the generated code runs ahead and finds such rounds, in the loops inside them too.
 * What is left for the engine is the first and the last round of each list around a mistake.
 *
 * Running ahead makes no values. They are made each time a shortcut is taken, because a `map`
 * function may change what it is given.
 */

import type { Expr } from "../_core/ir.ts";
import {
  compileRounds,
  compileRoundsBuilder,
  type Findings,
  type RoundsBuilder,
  type RoundsEngine,
  type TrackedDeep,
} from "./compile.ts";
import { BUILD, type Guide, type Repairer, type Shortcut, TRACK } from "./frame.ts";
import { Machine } from "./machine.ts";
import type { Plan } from "./plan.ts";
import { plainEngine } from "./plain_engine.ts";
import { type Context, keyIn } from "./slots.ts";
import type { Steps } from "./steps.ts";
import { unclosedComment } from "./unclosed.ts";

/** The plain engine reads this much alone, so that a short parse generates no more code. */
const HEAD_START = 1024;

/**
 * The generated code of each plan. V8 would discard its optimized form whenever the last scout is
 * collected, so an idle one stays with it.
 */
const compiled = new WeakMap<
  Plan,
  { engine: RoundsEngine; builder?: RoundsBuilder; idle: Scout }
>();

/** Serves one reading of one text. */
export class Scout implements Guide, Findings {
  readonly #steps: Steps;
  readonly #text: string;
  readonly #shortcuts = new Map<number | string, Shortcut>();
  /** Where it begins to help. */
  readonly #from: number;
  /** How far the generated code has looked. It never sets out from before there, so reads once. */
  #seen = 0;

  /** The reading begins at `start`, and has no repair after `repaired`. */
  constructor(steps: Steps, text: string, start: number, repaired: number) {
    this.#steps = steps;
    this.#text = text;
    this.#from = Math.max(start + HEAD_START, repaired + 1);
  }

  shortcut(
    round: Expr,
    at: number,
    build: boolean,
    depth: number,
    context: Context,
  ): Shortcut | undefined {
    if (at < this.#from) return undefined;
    const [{ plan }, text] = [this.#steps, this.#text];
    if (at >= this.#seen) {
      if (!compiled.has(plan)) {
        compiled.set(plan, { engine: compileRounds(plan), idle: new Scout(this.#steps, "", 0, 0) });
      }
      this.#seen = compiled.get(plan)!.engine(round, text, at, depth, context, this.#deep, this);
    }
    const shortcut = this.#shortcuts.get(this.#key(round, at, context));
    if (!shortcut || !build) return shortcut;
    const builder = compiled.get(plan)!.builder ??= compileRoundsBuilder(plan);
    const values = builder(
      round,
      shortcut.rounds,
      text,
      at,
      depth,
      context,
      plainEngine(plan, text),
    );
    return { ...shortcut, values };
  }

  found(round: Expr, at: number, context: Context, shortcut: Shortcut): void {
    this.#shortcuts.set(this.#key(round, at, context), shortcut);
  }

  unclosed(skip: Expr, at: number, context: Context): number {
    const steps = this.#steps;
    return unclosedComment(steps.plan, steps.get(skip), this.#text, at, context)?.offset ?? at;
  }

  /** Reads what nests too deeply for generated code, and keeps the same two positions of it. */
  readonly #deep: TrackedDeep = (call, start, build, depth, context) => {
    const { plan } = this.#steps;
    let [far, guarded] = [-1, -1];
    const onlooker: Repairer = {
      replacement: () => undefined,
      offer(_, end, farthest) {
        [far, guarded] = [Math.max(far, end, farthest), Math.max(guarded, end)];
        return undefined;
      },
      complete: () => undefined,
      hasEmptyNode: () => false,
      givesUp: () => false,
      unclosed: (skip, at, context) => unclosedComment(plan, skip, this.#text, at, context),
    };
    const machine = new Machine(plan, this.#text, onlooker);
    const mode = build ? TRACK | BUILD : TRACK;
    const end = machine.run(this.#steps.get(call), start, mode, context, depth);
    return { end, value: machine.value, far: Math.max(far, machine.farthest.offset), guarded };
  };

  #key(round: Expr, at: number, context: Context): number | string {
    const { ids, slots } = this.#steps.plan;
    const place = at * ids.size + ids.get(round)!;
    const read = slots.readBy(round);
    return read ? keyIn(context, read, place) : place;
  }
}
