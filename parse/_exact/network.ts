/**
 * Grammar text as a network of states, which every engine for it reads. Rules are written out in
 * place where they can be, and called where they cannot. No path returns to a state without
 * consuming a character or passing through a call.
 */

import type { CharSet } from "../_core/char_set.ts";

/** Consumes a code point of `sets[arg]`. */
export const CHAR = 0;
/** Goes to one of `targets[next]` up to `targets[arg]`, of which the first is preferred. */
export const SPLIT = 1;
/** Opens the node `names[arg]`, or closes one if `arg` is `CLOSE`. */
export const MARK = 2;
/** Runs the states from `arg`. Goes on at `next`, or at `nextIfEmpty` if nothing was consumed. */
export const CALL = 3;
/** Ends a run of the states from `arg`. */
export const RETURN = 4;

export const CLOSE = -1;

export interface Network {
  readonly ops: Uint8Array;
  readonly args: Int32Array;
  readonly next: Int32Array;
  readonly nextIfEmpty: Int32Array;
  readonly targets: Int32Array;
  readonly sets: readonly CharSet[];
  /** What errors say of each `CHAR` state. */
  readonly expected: readonly (readonly string[] | undefined)[];
  readonly names: readonly string[];
  readonly entry: number;
  /** The `RETURN` of the whole grammar. */
  readonly accept: number;
  /** Whether there is no `CALL`, so that the language is regular. */
  readonly regular: boolean;
}
