/**
 * Earley's algorithm on the network, recording every derivation in a chart. It takes at most cubic
 * time for any grammar, and serves where the search cannot find the preferred tree.
 */

import { has, unitCount } from "../_core/char_set.ts";
import { CALL, CHAR, GUARD, MARK, type Network, SPLIT } from "../_network/network.ts";
import type { BackwardDfa } from "./backward_dfa.ts";
import { Chart } from "./chart.ts";
import { type Checker, codeAt, guardHolds, type Input } from "./conditions.ts";
import type { IntList } from "./int_list.ts";

const NONE = -1;

/** A state, the call that it is part of, and its number in the chart. */
interface Item {
  readonly state: number;
  readonly call: Call;
  readonly number: number;
}

/** All the calls of one rule at one position. */
interface Call {
  readonly serial: number;
  readonly start: number;
  readonly callers: Item[];
  /** The item in which it returned without consuming, for callers that come later. */
  emptyReturn: number;
}

/** Rules out the states that cannot reach the end. */
export interface Pruning {
  readonly dfa: BackwardDfa;
  readonly views: Uint16Array;
}

export class ChartBuilder {
  readonly #network: Network;
  readonly #input: Input;
  readonly #passes: Checker;
  readonly #pruning: Pruning | undefined;
  readonly #chart = new Chart();
  /** For each state, the position plus one, the call and the item of its latest first visit. */
  readonly #seenAt: Int32Array;
  readonly #seenIn: Int32Array;
  readonly #seenAs: Int32Array;
  /** The items at this position whose state was first visited in another call. */
  readonly #others = new Map<number, number>();
  /** By entry state, the newest call. */
  readonly #newest = new Map<number, Call>();
  readonly #pending: Item[] = [];
  #serials = 0;
  #at: number;
  #steps = 0;

  constructor(network: Network, input: Input, passes: Checker, pruning: Pruning | undefined) {
    this.#network = network;
    this.#input = input;
    this.#passes = passes;
    this.#pruning = pruning;
    this.#at = input.start;
    [this.#seenAt, this.#seenIn, this.#seenAs] = [0, 1, 2].map(() =>
      new Int32Array(network.ops.length)
    );
  }

  /** Adds the preferred derivation to `marks`. The input must be known to match. */
  run(marks: IntList): void {
    const { args, next, sets, entry, accept } = this.#network;
    const { end, budget } = this.#input;
    this.#begin(entry);
    for (let waiting = this.#close(); this.#at < end; waiting = this.#close()) {
      budget.checkRecords(this.#chart.size, this.#at);
      const code = codeAt(this.#input, this.#at);
      this.#at += unitCount(code);
      if (this.#others.size > 0) this.#others.clear();
      for (const { state, call, number } of waiting) {
        if (has(sets[args[state]], code)) this.#add(next[state], call, number, NONE);
      }
    }
    this.#chart.extract(this.#network, this.#seenAs[accept], marks, budget);
  }

  #begin(entry: number): Call {
    const call = { serial: this.#serials++, start: this.#at, callers: [], emptyReturn: NONE };
    this.#newest.set(entry, call);
    this.#add(entry, call, NONE, NONE);
    return call;
  }

  /** Adds an item that is reached from item `from`, and through the return in item `through`. */
  #add(state: number, call: Call, from: number, through: number): void {
    const pruning = this.#pruning;
    this.#steps++;
    if (pruning && !pruning.dfa.isLive(pruning.views[this.#at - this.#input.start], state)) return;
    const first = this.#seenAt[state] !== this.#at + 1;
    const key = call.serial * this.#seenAt.length + state;
    let number = first
      ? undefined
      : this.#seenIn[state] === call.serial
      ? this.#seenAs[state]
      : this.#others.get(key);
    if (number === undefined) {
      number = this.#chart.addItem(state, this.#at);
      if (first) {
        this.#seenAt[state] = this.#at + 1;
        this.#seenIn[state] = call.serial;
        this.#seenAs[state] = number;
      } else this.#others.set(key, number);
      this.#pending.push({ state, call, number });
    }
    if (from !== NONE) this.#chart.addLink(number, from, through);
  }

  /** Follows all that consumes nothing, and returns the items that wait for a character. */
  #close(): Item[] {
    const { ops, args, next, nextIfEmpty, targets, guards, checks } = this.#network;
    const input = this.#input, at = this.#at;
    const waiting: Item[] = [];
    for (let item; (item = this.#pending.pop());) {
      const { state, call, number } = item;
      const op = ops[state];
      if (op === CHAR) waiting.push(item);
      else if (op === SPLIT) {
        for (let i = args[state] - 1; i >= next[state]; i--) {
          this.#add(targets[i], call, number, NONE);
        }
      } else if (op === MARK || op === GUARD) {
        // Pruning has tested the guard.
        if (op === MARK || this.#pruning || guardHolds(guards[args[state]], input, at)) {
          this.#add(next[state], call, number, NONE);
        }
      } else if (op === CALL) {
        const newest = this.#newest.get(args[state]);
        const callee = newest?.start === at ? newest : this.#begin(args[state]);
        callee.callers.push(item);
        if (callee.emptyReturn !== NONE) {
          this.#add(nextIfEmpty[state], call, number, callee.emptyReturn);
        }
      } else {
        const check = checks.get(args[state]);
        if (check && !this.#passes(check, input, call.start, at)) continue;
        if (call.start === at) call.emptyReturn = number;
        const after = call.start === at ? nextIfEmpty : next;
        for (const caller of call.callers) {
          this.#add(after[caller.state], caller.call, caller.number, number);
        }
      }
    }
    input.budget.spend(this.#steps, at);
    this.#steps = 0;
    return waiting;
  }
}
