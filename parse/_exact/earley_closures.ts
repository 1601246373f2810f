/** The states that a `SPLIT` leads to, so that the recognizer can step over a run of them at once. */

import { has } from "../_core/char_set.ts";
import { CHAR, type Network, SPLIT } from "./network.ts";

/** Stands for any next character that is not ASCII, and for the end. */
export const ANY = 128;

/** A walk stops expanding at this many states, or a chain of options would take quadratic room. */
const MAX_WALK = 64;

export class Closures {
  readonly #network: Network;
  readonly #cache: (number[] | undefined)[][];

  constructor(network: Network) {
    this.#network = network;
    this.#cache = new Array(network.ops.length).fill(undefined);
  }

  /** The states behind `split`, without the `CHAR` states that refuse the ASCII `code`. */
  of(split: number, code: number): readonly number[] {
    return (this.#cache[split] ??= [])[code] ??= this.#walk(split, code);
  }

  #walk(split: number, code: number): number[] {
    const { ops, args, next, targets, sets } = this.#network;
    const found: number[] = [];
    const seen = new Set([split]);
    for (const state of seen) {
      if (ops[state] === SPLIT && seen.size <= MAX_WALK) {
        for (let i = next[state]; i < args[state]; i++) seen.add(targets[i]);
      } else if (ops[state] !== CHAR || code === ANY || has(sets[args[state]], code)) {
        found.push(state);
      }
    }
    return found;
  }
}
