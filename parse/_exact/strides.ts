/**
 * What the search does from a state in a view, for as long as it has no choice: the marks that it
 * leaves, up to the next character, call, return or open choice. Each is worked out once.
 */

import { CHAIN_END, CHAIN_START, CLOSE, SKIP_END, SKIP_START } from "../_network/marks.ts";
import { CHAR, GUARD, MARK, type Network, SPLIT } from "../_network/network.ts";
import { type BackwardDfa, NO_VIEW } from "./backward_dfa.ts";
import type { IntList } from "./int_list.ts";

/** A stride is a state, a view, where it ends, and twice its run of marks, plus 1 if it consumes. */
const FROM = 0, VIEW = 1, TO = 2, EFFECT = 3, STRIDE_SIZE = 4;

/** The table is sparse, so that nearly every stride is at its own slot. */
const SLOTS_PER_STRIDE = 12;
const MIN_SLOTS = 256;
const MAX_SLOTS = 1 << 20;

/** Marks that stand at one position. */
export interface Run {
  readonly marks: readonly number[];
  readonly nodes: number;
  /** The chains that it starts, less those that it ends. */
  readonly chains: number;
}

function slotOf(state: number, view: number, table: Int32Array): number {
  return (state + Math.imul(view, 2477)) << 2 & table.length - 1;
}

/** Where a search stands. */
export interface Place {
  state: number;
  at: number;
  /** The last event of its trail. */
  path: number;
  /** How many chains it is inside of. */
  depth: number;
}

export class Strides {
  /** A hash table, in which a stride stands at its slot or soon after. No stride is from state 0. */
  #table: Int32Array = new Int32Array(0);
  /** The first has no marks. */
  runs: Run[] = [];
  readonly #network: Network;
  readonly #dfa: BackwardDfa;
  readonly #runIndexes = new Map<string, number>();
  #generation = 0;
  #count = 0;

  constructor(network: Network, dfa: BackwardDfa) {
    this.#network = network;
    this.#dfa = dfa;
  }

  /** Drops the strides if their views are gone. Call it after a scan. */
  refresh(): void {
    if (this.#generation === this.#dfa.generation) return;
    this.#generation = this.#dfa.generation;
    this.#table = new Int32Array(MIN_SLOTS * STRIDE_SIZE);
    this.#count = 0;
    this.runs = [];
    this.#runIndexes.clear();
    this.#runOf([]);
  }

  /**
   * Moves `place` on to a call, a return or an open choice, and adds its marks to `events`. It stops
   * short and gives `false` once it has left marks past `limit`.
   */
  advance(place: Place, views: Uint16Array, events: IntList, limit: number): boolean {
    const { chains } = this.#network;
    let { state, at, path } = place;
    let table = this.#table;
    let arrived: boolean;
    while (true) {
      const view = views[at];
      let slot = slotOf(state, view, table);
      if (table[slot + FROM] !== state || table[slot + VIEW] !== view) {
        slot = this.#find(state, view);
        table = this.#table;
      }
      const from = state, effect = table[slot + EFFECT];
      state = table[slot + TO];
      if (effect === 1) {
        at++;
        if (state === from) { while (views[at] === view) at++; }
        continue;
      }
      if (effect !== 0) path = events.add3(effect >> 1, at, path);
      if (chains) place.depth += this.runs[effect >> 1].chains;
      if ((arrived = (effect & 1) === 0) || ++at > limit) break;
    }
    place.state = state;
    place.at = at;
    place.path = path;
    return arrived;
  }

  /** The slot of a stride. The table may change. */
  #find(state: number, view: number): number {
    let slot = this.#probe(state, view);
    if (this.#table[slot + FROM] !== 0) return slot;
    if (++this.#count * SLOTS_PER_STRIDE * STRIDE_SIZE > this.#table.length) {
      this.#grow();
      slot = this.#probe(state, view);
    }
    this.#table.set(this.#walk(state, view), slot);
    return slot;
  }

  /** The first live target of a `SPLIT` from index `from` on, or -1. */
  liveTarget(view: number, split: number, from: number): number {
    const { args, targets } = this.#network;
    for (let i = from; i < args[split]; i++) if (this.#dfa.isLive(view, targets[i])) return i;
    return -1;
  }

  #probe(state: number, view: number): number {
    const table = this.#table;
    let slot = slotOf(state, view, table);
    while (
      table[slot + FROM] !== 0 && (table[slot + FROM] !== state || table[slot + VIEW] !== view)
    ) {
      slot = slot + STRIDE_SIZE & table.length - 1;
    }
    return slot;
  }

  #grow(): void {
    const old = this.#table;
    const full = old.length === MAX_SLOTS * STRIDE_SIZE;
    this.#table = new Int32Array(full ? old.length : 2 * old.length);
    if (full) return void (this.#count = 1);
    for (let slot = 0; slot < old.length; slot += STRIDE_SIZE) {
      if (old[slot + FROM] === 0) continue;
      const stride = old.subarray(slot, slot + STRIDE_SIZE);
      this.#table.set(stride, this.#probe(stride[FROM], stride[VIEW]));
    }
  }

  #walk(from: number, view: number): number[] {
    const { ops, args, next, targets } = this.#network;
    const marks: number[] = [];
    // The second half of a surrogate pair is passed over.
    if (view === NO_VIEW) return [from, view, from, 1];
    for (let state = from;;) {
      const op = ops[state];
      if (op === SPLIT) {
        const first = this.liveTarget(view, state, next[state]);
        if (!this.#isSure() && this.liveTarget(view, state, first + 1) >= 0) {
          return [from, view, state, 2 * this.#runOf(marks)];
        }
        state = targets[first];
        continue;
      }
      if (op === CHAR) return [from, view, next[state], 2 * this.#runOf(marks) + 1];
      if (op !== MARK && op !== GUARD) return [from, view, state, 2 * this.#runOf(marks)];
      if (op === MARK) {
        if (args[state] === SKIP_END && marks.at(-1) === SKIP_START) marks.pop();
        else marks.push(args[state]);
      }
      state = next[state];
    }
  }

  /** In a regular grammar the first live target cannot fail. With chains, the others still matter. */
  #isSure(): boolean {
    return this.#network.regular && !this.#network.chains;
  }

  #runOf(marks: number[]): number {
    const key = marks.join();
    if (!this.#runIndexes.has(key)) {
      const count = (wanted: number): number => marks.filter((mark) => mark === wanted).length;
      const run = { marks, nodes: count(CLOSE), chains: count(CHAIN_START) - count(CHAIN_END) };
      this.#runIndexes.set(key, this.runs.push(run) - 1);
    }
    return this.#runIndexes.get(key)!;
  }
}
