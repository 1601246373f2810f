/**
 * Unbounded lookahead. A backward pass over the input finds, for each position, the states from
 * which the rest of the input can be accepted, supposing that a call may return to any caller.
 *
 * A state that it rules out is truly dead. In a regular grammar the converse holds too, so the pass
 * alone decides a match. The pass is a DFA whose states, here called views, are made on first use.
 */

import { has, MAX_CODE_POINT } from "../_core/char_set.ts";
import { CALL, CHAR, MARK, type Network, RETURN, SPLIT } from "./network.ts";

/** The view in which nothing is live. It also stands between the halves of a surrogate pair. */
export const NO_VIEW = 0;
const END_VIEW = 1;
const UNKNOWN = 0xffff;
const DECISIONS = 4096;

/** The bytes that the views of one grammar may take. */
const MAX_BYTES = 16_000_000;

/** The states that one pass may visit in making views, beyond which pruning does not pay. */
const BASE_EFFORT = 1_000_000;
const EFFORT_PER_UNIT = 50;

export const REJECTED = 0;
export const POSSIBLE = 1;
/** The input needs more new views than there is room or time for. */
export const UNAVAILABLE = 2;

export class Lookahead {
  /** A bit for each state in each view. */
  #live: Int32Array = new Int32Array(0);
  /** The length of one view in `#live`. */
  readonly #words: number;
  readonly #network: Network;
  /** The first code point of each class. No set of the grammar tells two of a class apart. */
  readonly #bounds: Int32Array;
  readonly #asciiClasses: Uint8Array;
  /** For each state, those that lead to it by consuming, and without. */
  readonly #charSources: number[][];
  readonly #freeSources: number[][];
  readonly #maxViews: number;
  readonly #views = new Map<string, number>();
  #moves: Uint16Array = new Uint16Array(0);
  #effort = 0;
  readonly #precede: Int32Array[] = [];
  /** A cache of (state, view, result) for `decide`. */
  readonly #decisions = new Int32Array(3 * DECISIONS);

  constructor(network: Network) {
    const { ops, args, next, nextIfEmpty, targets, sets } = this.#network = network;
    const bounds = new Set([0, ...sets.flatMap((set) => set.map((bound, i) => bound + i % 2))]);
    this.#bounds = Int32Array.from(bounds).filter((bound) => bound <= MAX_CODE_POINT).sort();
    this.#asciiClasses = Uint8Array.from({ length: 128 }, (_, code) => this.#classOf(code));
    this.#words = (ops.length + 31) >> 5;
    this.#maxViews = Math.max(
      4,
      Math.min(UNKNOWN, MAX_BYTES / (8 * this.#words + 2 * bounds.size)),
    );

    const chars = this.#charSources = Array.from(ops, (): number[] => []);
    const free = this.#freeSources = Array.from(ops, (): number[] => []);
    const exits = new Map<number, number>();
    ops.forEach((op, state) => op === RETURN && exits.set(args[state], state));
    ops.forEach((op, state) => {
      if (op === CHAR) chars[next[state]].push(state);
      if (op === MARK) free[next[state]].push(state);
      if (op === SPLIT) {
        for (let i = next[state]; i < args[state]; i++) free[targets[i]].push(state);
      }
      if (op !== CALL) return;
      free[args[state]].push(state);
      for (const after of new Set([next[state], nextIfEmpty[state]])) {
        free[after].push(exits.get(args[state])!);
      }
    });
    this.#reset();
  }

  isLive(view: number, state: number): boolean {
    return (this.#live[view * this.#words + (state >> 5)] >>> state & 1) === 1;
  }

  /**
   * Follows `SPLIT` states for as long as one target alone is live, or in a regular grammar, where
   * the first live target cannot fail, to the end of them.
   */
  decide(view: number, state: number): number {
    const slot = ((state * 31 + view * 577) & (DECISIONS - 1)) * 3;
    const decisions = this.#decisions;
    if (decisions[slot] !== state || decisions[slot + 1] !== view) {
      decisions[slot] = state;
      decisions[slot + 1] = view;
      decisions[slot + 2] = this.#follow(view, state);
    }
    return decisions[slot + 2];
  }

  /** Whether the next character to be consumed after `state` can be the ASCII `code`. */
  canPrecede(state: number, code: number): boolean {
    const bits = this.#precede[code] ??= this.#reach(
      this.#charSources.flat().filter((each) => this.#takes(each, code)),
    );
    return (bits[state >> 5] >>> state & 1) === 1;
  }

  /** The first live target of a `SPLIT` from index `from` on, or -1. */
  liveTarget(view: number, split: number, from: number): number {
    const { args, targets } = this.#network;
    for (let i = from; i < args[split]; i++) if (this.isLive(view, targets[i])) return i;
    return -1;
  }

  #follow(view: number, state: number): number {
    const { ops, next, targets, regular } = this.#network;
    while (ops[state] === SPLIT) {
      const first = this.liveTarget(view, state, next[state]);
      if (!regular && this.liveTarget(view, state, first + 1) >= 0) break;
      state = targets[first];
    }
    return state;
  }

  /** Reads `text` from `end` back to `start`, and puts the view at `start + i` in `views[i]`. */
  scan(
    text: string,
    start: number,
    end: number,
    views: Uint16Array | undefined,
  ): number {
    if (this.#views.size >= this.#maxViews) this.#reset();
    this.#effort = 0;
    const ascii = this.#asciiClasses;
    const classes = this.#bounds.length;
    let moves = this.#moves;
    let view = END_VIEW;
    if (views) views[end - start] = view;
    for (let at = end - 1; at >= start; at--) {
      let code = text.charCodeAt(at);
      if (
        (code & 0xfc00) === 0xdc00 && at > start && (text.charCodeAt(at - 1) & 0xfc00) === 0xd800
      ) {
        if (views) views[at - start] = NO_VIEW;
        code = text.codePointAt(--at)!;
      }
      const move = view * classes + (code < 128 ? ascii[code] : this.#classOf(code));
      let earlier = moves[move];
      if (earlier === UNKNOWN) {
        const tired = this.#effort > BASE_EFFORT + EFFORT_PER_UNIT * (end - start);
        if (tired || this.#views.size >= this.#maxViews) return UNAVAILABLE;
        earlier = this.#step(view, code);
        (moves = this.#moves)[move] = earlier;
      }
      if (earlier === NO_VIEW) return REJECTED;
      view = earlier;
      if (views) views[at - start] = view;
    }
    return this.isLive(view, this.#network.entry) ? POSSIBLE : REJECTED;
  }

  #classOf(code: number): number {
    const bounds = this.#bounds;
    let [low, high] = [0, bounds.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (bounds[middle] <= code) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #reset(): void {
    this.#views.clear();
    this.#decisions.fill(0);
    this.#live = new Int32Array(0);
    this.#moves = new Uint16Array(0);
    this.#viewOf([]);
    this.#viewOf([this.#network.accept]);
  }

  #step(view: number, code: number): number {
    const states: number[] = [];
    for (let word = 0; word < this.#words; word++) {
      for (let bits = this.#live[view * this.#words + word]; bits !== 0; bits &= bits - 1) {
        const state = word * 32 + 31 - Math.clz32(bits & -bits);
        for (const source of this.#charSources[state]) {
          if (this.#takes(source, code)) states.push(source);
        }
      }
    }
    return this.#viewOf(states);
  }

  #takes(state: number, code: number): boolean {
    return has(this.#network.sets[this.#network.args[state]], code);
  }

  /** The bits of `states` and of all that lead to them without consuming. */
  #reach(states: number[]): Int32Array {
    const bits = new Int32Array(this.#words);
    this.#effort += this.#words;
    for (let state; (state = states.pop()) !== undefined; this.#effort++) {
      if (bits[state >> 5] >>> state & 1) continue;
      bits[state >> 5] |= 1 << state;
      for (const source of this.#freeSources[state]) states.push(source);
    }
    return bits;
  }

  #viewOf(states: number[]): number {
    const bits = this.#reach(states);
    const key = bits.join();
    const known = this.#views.get(key);
    if (known !== undefined) return known;
    const view = this.#views.size;
    this.#views.set(key, view);
    if (view * this.#words === this.#live.length) {
      const [live, moves] = [this.#live, this.#moves];
      const room = Math.max(16, 2 * view);
      (this.#live = new Int32Array(room * this.#words)).set(live);
      (this.#moves = new Uint16Array(room * this.#bounds.length).fill(UNKNOWN)).set(moves);
    }
    this.#live.set(bits, view * this.#words);
    return view;
  }
}
