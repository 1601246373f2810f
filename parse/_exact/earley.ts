/**
 * The general engine for grammar text: Earley's algorithm on the network. It follows every
 * possibility at once, one character at a time, in at most cubic time for any grammar.
 */

import { has, unitCount } from "../_core/char_set.ts";
import { END_OF_INPUT } from "../_core/display.ts";
import type { Failure } from "../_core/ir.ts";
import type { Lookahead } from "./backward_dfa.ts";
import type { Budget } from "./budget.ts";
import { Invocation, Twins } from "./earley_calls.ts";
import type { Chart } from "./earley_chart.ts";
import { ANY, Closures } from "./earley_closures.ts";
import { IntList } from "./int_list.ts";
import { CALL, CHAR, MARK, type Network, RETURN, SPLIT } from "./network.ts";

const NONE = -1;

/** A stack of items: a state, the invocation that it is part of, and its number in the chart. */
class Items {
  readonly states: number[] = [];
  readonly invocations: (Invocation | undefined)[] = [];
  readonly numbers: number[] = [];
  length = 0;

  push(state: number, invocation: Invocation, item: number): void {
    const index = this.length++;
    this.states[index] = state;
    this.invocations[index] = invocation;
    this.numbers[index] = item;
  }
}

export interface Recognition {
  /** The end of the longest match, or -1. */
  readonly longest: number;
  /** The item of that match in the chart. */
  readonly item: number;
  /** Where the last possibility died. It is complete only without pruning. */
  readonly failure: Failure;
}

export interface RecognizeOptions {
  /** Prunes states that cannot reach the end. */
  readonly pruning?: { readonly lookahead: Lookahead; readonly views: Uint16Array };
  /** Skips returns that the next character rules out, and so misses matches of a prefix. */
  readonly follows?: Lookahead;
  /** Records how each item was reached. */
  readonly chart?: Chart;
}

export class Recognizer {
  readonly #network: Network;
  /** Counts positions across runs, so that the tables below are never cleared. */
  #stamp = 0;
  #serials = 0;
  /** For each state, the stamp, invocation and item of its first visit at this position. */
  readonly #seenAt: Float64Array;
  readonly #seenIn: Float64Array;
  readonly #seenAs: Int32Array;
  /** The items whose state was first visited in another invocation. */
  #others: Map<number, number> | undefined = undefined;
  /** By entry state, the newest invocation. */
  #newest: (Invocation | undefined)[] = [];
  /** The returns at this position after which the next character cannot come. */
  #deferred = new Items();
  /** The invocations that began, and the `SPLIT` states that were passed, at this position. */
  readonly #begun: Invocation[] = [];
  readonly #splits = new IntList();
  readonly #closures: Closures;
  #pending = new Items();
  #options: RecognizeOptions = {};
  #at = 0;
  #view = 0;
  #steps = 0;

  constructor(network: Network) {
    this.#network = network;
    this.#closures = new Closures(network);
    this.#seenAt = new Float64Array(network.ops.length);
    this.#seenIn = new Float64Array(network.ops.length);
    this.#seenAs = new Int32Array(network.ops.length);
  }

  run(
    text: string,
    start: number,
    end: number,
    budget: Budget,
    options: RecognizeOptions = {},
  ): Recognition {
    const { args, next, sets, entry } = this.#network;
    const { pruning, chart, follows } = this.#options = options;
    const root = new Invocation(this.#serials = 0, entry, start);
    const [waiting, twins] = [new Items(), new Twins()];
    let longest = NONE, item = NONE;
    try {
      this.#moveTo(start, pruning?.views[0]);
      this.#add(entry, root, NONE, NONE);
      while (true) {
        const at = this.#at;
        const code = at === end ? ANY : at + 1 < end ? text.codePointAt(at)! : text.charCodeAt(at);
        let accepted = this.#close(root, waiting, Math.min(code, ANY), follows, budget);
        let first = at === end ? waiting.length : 0;
        while (first < waiting.length && !has(sets[args[waiting.states[first]]], code)) first++;
        const stuck = first === waiting.length;
        if (stuck && this.#deferred.length > 0) {
          // The error must say what could have followed them.
          [this.#pending, this.#deferred] = [this.#deferred, this.#pending];
          accepted = this.#close(root, waiting, ANY, undefined, budget) ?? accepted;
        }
        if (accepted !== undefined) {
          longest = at;
          item = accepted;
        }
        if (stuck) break;
        if (chart) budget.checkRecords(chart.size, at);
        while (this.#begun.length > 0) {
          const fresh = this.#begun.pop()!;
          if (!chart) twins.find(fresh);
        }
        const after = at + unitCount(code);
        this.#moveTo(after, pruning?.views[after - start]);
        for (let i = first; i < waiting.length; i++) {
          const state = waiting.states[i];
          if (i === first || has(sets[args[state]], code)) {
            this.#add(next[state], waiting.invocations[i]!.twin, waiting.numbers[i], NONE);
          }
        }
        waiting.length = 0;
      }
      const wanted = this.#wanted(waiting);
      if (longest === this.#at) wanted.push(END_OF_INPUT);
      return { longest, item, failure: { offset: this.#at, expected: wanted } };
    } finally {
      this.#pending = new Items();
      this.#deferred = new Items();
      this.#options = {};
      this.#newest = [];
      this.#begun.length = 0;
      this.#moveTo(0, 0);
    }
  }

  #moveTo(at: number, view: number | undefined): void {
    this.#at = at;
    this.#view = view ?? 0;
    this.#stamp++;
    this.#others = undefined;
    this.#splits.length = this.#deferred.length = 0;
  }

  /** What the items of the last position could have consumed. */
  #wanted(waiting: Items): string[] {
    const splits = new Set(this.#splits.data.subarray(0, this.#splits.length));
    const states = new Set(waiting.states.slice(0, waiting.length));
    for (const split of splits) {
      for (const state of this.#closures.of(split, ANY)) states.add(state);
    }
    return [...states].flatMap((state) => this.#network.expected[state] ?? []);
  }

  /** Adds an item that is reached from item `from`, and through the return in item `through`. */
  #add(state: number, invocation: Invocation, from: number, through: number): void {
    const { pruning, chart } = this.#options;
    this.#steps++;
    if (pruning !== undefined && !pruning.lookahead.isLive(this.#view, state)) return;
    const first = this.#seenAt[state] !== this.#stamp;
    const key = invocation.serial * this.#seenAt.length + state;
    let item = first
      ? undefined
      : this.#seenIn[state] === invocation.serial
      ? this.#seenAs[state]
      : this.#others?.get(key);
    if (item === undefined) {
      item = chart === undefined ? 0 : chart.addItem(state, this.#at);
      if (first) {
        this.#seenAt[state] = this.#stamp;
        this.#seenIn[state] = invocation.serial;
        this.#seenAs[state] = item;
      } else (this.#others ??= new Map()).set(key, item);
      this.#pending.push(state, invocation, item);
    }
    if (chart !== undefined && from !== NONE) chart.addLink(item, from, through);
  }

  /** Follows all that consumes nothing. Returns the item that accepts here, if any does. */
  #close(
    root: Invocation,
    waiting: Items,
    code: number,
    follows: Lookahead | undefined,
    budget: Budget,
  ): number | undefined {
    const { ops, args, next, nextIfEmpty, targets } = this.#network;
    const pending = this.#pending;
    let accepted: number | undefined;
    while (pending.length > 0) {
      const index = --pending.length;
      const state = pending.states[index];
      const invocation = pending.invocations[index]!;
      const item = pending.numbers[index];
      switch (ops[state]) {
        case CHAR:
          waiting.push(state, invocation, item);
          break;
        case SPLIT:
          if (this.#options.chart === undefined) {
            this.#splits.push(state);
            const behind = this.#closures.of(state, code);
            this.#steps += behind.length;
            for (let i = 0; i < behind.length; i++) {
              if (ops[behind[i]] === CHAR) waiting.push(behind[i], invocation, item);
              else this.#add(behind[i], invocation, item, NONE);
            }
            break;
          }
          for (let i = args[state] - 1; i >= next[state]; i--) {
            this.#add(targets[i], invocation, item, NONE);
          }
          break;
        case MARK:
          this.#add(next[state], invocation, item, NONE);
          break;
        case CALL:
          this.#call(state, invocation, item);
          break;
        case RETURN: {
          if (follows !== undefined && code !== ANY && !follows.canPrecede(state, code)) {
            this.#deferred.push(state, invocation, item);
            break;
          }
          if (invocation === root) accepted = item;
          const empty = invocation.start === this.#at;
          if (empty) invocation.emptyReturn = item;
          const { sites, callers, items } = invocation;
          const after = empty ? nextIfEmpty : next;
          for (let i = 0; i < sites.length; i++) {
            this.#add(after[sites[i]], callers[i], items[i], item);
          }
        }
      }
    }
    budget.spend(this.#steps, this.#at);
    this.#steps = 0;
    return accepted;
  }

  #call(site: number, caller: Invocation, item: number): void {
    const { ops, args, next, nextIfEmpty } = this.#network;
    const entry = args[site];
    // A call in last place is a jump, which makes right recursion a loop.
    if (
      this.#options.chart === undefined && ops[next[site]] === RETURN &&
      next[site] === nextIfEmpty[site]
    ) {
      return this.#add(entry, caller, NONE, NONE);
    }
    let callee = this.#newest[entry];
    if (callee?.start !== this.#at) {
      this.#begun.push(
        callee = this.#newest[entry] = new Invocation(++this.#serials, entry, this.#at),
      );
      this.#add(entry, callee, NONE, NONE);
    }
    callee.sites.push(site);
    callee.callers.push(caller);
    callee.items.push(item);
    if (callee.emptyReturn !== undefined) {
      this.#add(nextIfEmpty[site], caller, item, callee.emptyReturn);
    }
  }
}
