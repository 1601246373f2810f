/** The conditions in a network that depend on more of the input than the next character. */

import { unitCount } from "../_core/char_set.ts";
import { move } from "../_network/dfa.ts";
import type { Check, DfaState } from "../_network/network.ts";
import { Budget, type Limits } from "./budget.ts";

/** One input, and the limits on reading it. */
export interface Input {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly budget: Budget;
}

/** The text from `start` to its end, with a fresh budget. */
export function inputFrom(text: string, start: number, limits: Limits): Input {
  return { text, start, end: text.length, budget: new Budget(limits, start) };
}

/** Whether the match of a call from `from` to `to` passes a check. */
export type Checker = (check: Check, input: Input, from: number, to: number) => boolean;

/** The code point at `at`, of which a part of the text may hold only the first half. */
export function codeAt({ text, end }: Input, at: number): number {
  return at + 1 < end ? text.codePointAt(at)! : text.charCodeAt(at);
}

/** Whether the input from `from` on leads a guard to no match. */
export function guardHolds(guard: DfaState, input: Input, from: number): boolean {
  let state: DfaState | undefined = guard;
  let at = from;
  do {
    if (at === input.end) state = undefined;
    else {
      const code = codeAt(input, at);
      state = move(state, code);
      at += unitCount(code);
    }
  } while (state && !state.accepting);
  input.budget.spend(at - from, at);
  return !state;
}
