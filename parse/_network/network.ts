/**
 * Grammar text as a network of states, which every engine for it reads. Rules are written out in
 * place where they can be, and called where they cannot. No path returns to a state without
 * consuming a character or passing through a call.
 */

import type { CharSet } from "../_core/char_set.ts";
import type { Expr } from "../_core/ir.ts";

/** Consumes a code point of `sets[arg]`. */
export const CHAR = 0;
/** Goes to one of `targets[next]` up to `targets[arg]`, of which the first is preferred. */
export const SPLIT = 1;
/** Leaves the mark `arg`, as marks.ts defines it. */
export const MARK = 2;
/** Runs the states from `arg`. Goes on at `next`, or at `nextIfEmpty` if nothing was consumed. */
export const CALL = 3;
/** Ends a run of the states from `arg`. */
export const RETURN = 4;
/** Ends a token: goes on unless more of the input would lead `guards[arg]` to a longer match. */
export const GUARD = 5;

/** A state with no way out. */
export const DEAD = 0;

/** A state of a deterministic automaton. A character for which it has no move ends all matches. */
export interface DfaState {
  readonly accepting: boolean;
  readonly moves: readonly { readonly set: CharSet; readonly to: DfaState }[];
}

/**
 * What a call must satisfy on its return, where that could not be built into the states: its text
 * is no match of `rival`, or with `longer`, the start of no longer match.
 */
export interface Check {
  readonly rival: Expr;
  readonly longer: boolean;
}

export interface Network {
  readonly ops: Uint8Array;
  readonly args: Int32Array;
  readonly next: Int32Array;
  readonly nextIfEmpty: Int32Array;
  readonly targets: Int32Array;
  readonly sets: readonly CharSet[];
  readonly guards: readonly DfaState[];
  /** By the entry state of the call. */
  readonly checks: ReadonlyMap<number, Check>;
  /** What errors say of each `CHAR` state. */
  readonly expected: readonly (readonly string[] | undefined)[];
  readonly entry: number;
  /** The `RETURN` of the whole grammar. */
  readonly accept: number;
  /** Whether there is no `CALL`, so that the language is regular. */
  readonly regular: boolean;
  /** Whether it marks the chains into which left recursion was rewritten. */
  readonly chains: boolean;
}
